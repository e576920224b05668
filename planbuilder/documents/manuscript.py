"""The whole note as parts, before it is set in either format."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from planbuilder.documents.chapters import write_chapter
from planbuilder.documents.conclusions import write_conclusion, write_introduction
from planbuilder.documents.parts import Part
from planbuilder.documents.prose import Prose
from planbuilder.notation.style import Notation
from planbuilder.results.study import Study
from planbuilder.sheets.composition import Sheet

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


def write_manuscript(study: Study, sheets: Sequence[Sheet]) -> Manuscript:
    prose = Prose(study)
    write_introduction(prose, sheets)
    for sheet in sheets:
        write_chapter(prose, sheet)
    write_conclusion(prose, sheets)
    word, fields = study.notation.word, dict(study.model.sheet.title_block)
    fields["title"] = fields["title"] or study.model.title
    fields["subject"] = word("documents.note")
    if fields["designation"]:
        fields["designation"] += " " + word("documents.note_code")
    return Manuscript(study.notation, fields, prose.parts)
