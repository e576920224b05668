"""The structural analysis in the note."""

from planbuilder.chapters.common.composition import NoteWriter, Retelling
from planbuilder.chapters.common.groups import subject_key
from planbuilder.chapters.common.study import Study
from planbuilder.construction.text import Script
from planbuilder.core.wording import Message


def write_note(study: Study, note: NoteWriter, sheet: Retelling) -> None:
    say, found = study.notation.say, study.mechanism.structure
    scheme, *replacements = (each for each in sheet.exhibits if each.topic == "scheme")
    note.subheading(say("structure.note_links_and_pairs"))
    note.figure(scheme, "structure.note_scheme_in")
    note.tables(sheet.tables, "structure.note_links_in")
    note.subheading(say(subject_key(study, "structure.note_mobility")))
    counts = {"n": found.moving_links, "lower": found.lower_pairs, "higher": found.higher_pairs}
    symbols = {"n_": Script("n"), "p5": Script("p", "5"), "p4": Script("p", "4")}
    note.tell(Message("structure.note_counts", **counts, **symbols))
    note.lines(sheet.composition.summary)
    note.subheading(say("documents.groups"))
    for replacement in replacements:
        note.figure(replacement, "structure.note_replacement_in")
    groups = [each for each in sheet.exhibits if each.topic == "group"]
    note.gallery(groups, "structure.note_groups_in", say("documents.groups"))
