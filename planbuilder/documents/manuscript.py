"""The whole note as parts, before it is set in either format."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from planbuilder.chapters.common.composition import Retelling
from planbuilder.chapters.common.groups import subject_key
from planbuilder.chapters.common.study import Study
from planbuilder.construction.notation import Notation
from planbuilder.construction.symbols import LinkRef, PairRef, Styled, Symbol
from planbuilder.construction.text import joined
from planbuilder.core.wording import has_wording
from planbuilder.documents.note_chapter import write_chapter
from planbuilder.documents.parts import Paragraph, Part, with_cited_numbers
from planbuilder.documents.prose import Prose
from planbuilder.linkage.model.links import FRAME
from planbuilder.project.sheets import chapter_named

MARGINS = {"left": 28.0, "right": 12.0, "top": 20.0, "bottom": 20.0}
FRAMED_MARGINS = {"left": 27.5, "right": 12.5, "top": 15.0, "bottom": 28.0}


@dataclass(frozen=True)
class Manuscript:
    """`fields` are those of the title block, with the note's own designation and subject."""

    notation: Notation
    fields: Mapping[str, str]
    parts: Sequence[Part]

    def word(self, name: str) -> str:
        return self.notation.word(f"documents.{name}")

    @property
    def signatures(self) -> list[tuple[str, str]]:
        """The title page's lines to sign: a role, and a name that may be empty."""
        fields, word = self.fields, self.notation.word
        student = "documents.student_of" if fields["group"] else "documents.student"
        return [
            (word(student, group=fields["group"]), fields["author"]),
            (word("documents.teacher"), fields["checker"]),
        ]


def write_manuscript(study: Study, sheets: Sequence[Retelling]) -> Manuscript:
    prose = Prose(study)
    _write_introduction(prose, sheets)
    for sheet in sheets:
        write_chapter(prose, sheet)
    _write_conclusion(prose, sheets)
    sources = _write_sources(prose, sheets)
    body, prose.parts = with_cited_numbers(prose.parts), []
    _write_abstract(prose, sheets, sources)
    word, fields = study.notation.word, dict(study.model.sheet.title_block)
    fields["title"] = fields["title"] or study.model.title
    fields["subject"] = word("documents.note")
    if fields["designation"]:
        fields["designation"] += " " + word("documents.note_code")
    return Manuscript(study.notation, fields, [*prose.parts, *body])


def _write_introduction(prose: Prose, sheets: Sequence[Retelling]) -> None:
    notation, title = prose.notation, prose.study.model.title
    prose.heading(1, notation.say("documents.introduction"), numbered=False)
    prose.say("documents.subject" if title else "documents.no_subject", title=title)
    tasks = (notation.say(subject_key(prose.study, f"{each.name}.note_task")) for each in sheets)
    prose.say("documents.tasks", tasks=joined(tasks, "; "))
    prose.end_paragraph()
    prose.parts += map(Paragraph, prose.study.model.note.description)
    prose.say("documents.method")
    prose.end_paragraph()
    if prose.study.model.drives:
        _write_conventions(prose)


def _write_conventions(prose: Prose) -> None:
    first, second = (LinkRef(each) for each in "21")
    examples = {
        "relative": Symbol("v", ("B", "A")),
        "sliding": Symbol("v", ("A", first, "A", second)),
        "fixed": Symbol("v", ("A", "A", LinkRef(FRAME))),
        "frame": LinkRef(FRAME),
    }
    prose.say("documents.conventions", **examples)
    if prose.study.model.is_loaded:
        prose.say(
            "documents.of_reactions", reaction=Symbol(Styled("reaction"), (PairRef("2", "1"),))
        )
    prose.end_paragraph()


def _write_abstract(prose: Prose, sheets: Sequence[Retelling], sources: int) -> None:
    notation, counts = prose.notation, prose.numbering.counts
    prose.heading(1, notation.say("documents.abstract"), numbered=False)
    prose.say("documents.extent", figures=counts["figure"], tables=counts["table"], sources=sources)
    prose.end_paragraph()
    titles = (notation.word(f"{each.name}.chapter_title") for each in sheets)
    prose.add(", ".join(filter(None, (prose.study.model.title, *titles))).upper())
    prose.end_paragraph()
    prose.say("documents.abstract_text")
    prose.end_paragraph()


def _write_sources(prose: Prose, sheets: Sequence[Retelling]) -> int:
    """The books that every note rests on, those of its chapters, and the user's."""
    keys = ["documents.sources", *(f"{each.name}.note_sources" for each in sheets)]
    own = (
        line for key in filter(has_wording, keys) for line in prose.notation.word(key).split("\n")
    )
    sources = dict.fromkeys([*own, *prose.study.model.note.sources])
    prose.heading(1, prose.notation.say("documents.references"), numbered=False)
    prose.parts += (Paragraph(f"{number}.\xa0{each}") for number, each in enumerate(sources, 1))
    return len(sources)


def _write_conclusion(prose: Prose, sheets: Sequence[Retelling]) -> None:
    prose.heading(1, prose.notation.say("documents.conclusion"), numbered=False)
    for name in (sheet.name for sheet in sheets):
        for found in chapter_named(name).report().conclusion(prose.study, prose.worked.get(name)):
            prose.tell(found)
        prose.end_paragraph()
