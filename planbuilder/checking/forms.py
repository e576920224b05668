"""The blank answer form: a row for each thing to measure, a column for each position."""

from planbuilder.chapters.common.study import Study
from planbuilder.checking.pages import HEIGHT, WIDTH, flowed
from planbuilder.checking.positions import column_heading
from planbuilder.checking.questions import Question, questions
from planbuilder.construction.table import Table
from planbuilder.construction.text import Rich
from planbuilder.core.spreadsheets import to_csv, to_xlsx
from planbuilder.drawing.export.pdf import to_pdf
from planbuilder.drawing.lettering import TEXT_SIZE
from planbuilder.drawing.paragraphs import paragraph
from planbuilder.drawing.shapes import Page
from planbuilder.drawing.views.tables import table_views
from planbuilder.linkage.kinematics.cycle import Position

_ROOM_TO_WRITE = "." * 14


def _contents(study: Study) -> tuple[list[str], list[Question]]:
    """The columns' headings, and the rows. Nothing can be measured at a dead point."""
    cycle = study.cycle
    positions: list[Position] = [
        each for each in cycle.positions if not (each.number and study.at(each).singular[0])
    ]
    asked = questions(study, cycle.main_position if study.model.cycle else positions[0])
    return [column_heading(study, each) for each in positions], asked


def form_rows(study: Study) -> list[list[str]]:
    """The header first. Filled in, it is a table of answers."""
    word, (headings, asked) = study.notation.word, _contents(study)
    header = [word(f"checking.column_{name}") for name in ("plan", "quantity", "unit")]
    rows = [[word(f"checking.short_{each.plan}"), each.quantity, each.unit] for each in asked]
    return [header + headings, *(row + [""] * len(headings) for row in rows)]


def form_csv(study: Study) -> bytes:
    return to_csv(form_rows(study), study.model.language)


def form_xlsx(study: Study) -> bytes:
    word = study.notation.word
    sheets = {
        word("checking.answers"): form_rows(study),
        word("checking.how_to"): [[word("checking.how_to")], [word("checking.instructions")]],
    }
    return to_xlsx(sheets, label_columns=3)


def form_pages(study: Study) -> list[Page]:
    notation, (headings, asked) = study.notation, _contents(study)
    title = notation.word("checking.form_title", title=study.model.title).rstrip(": ")
    blocks = [
        paragraph([title], 5, WIDTH),
        paragraph(
            [notation.word(f"checking.{key}") for key in ("signature", "instructions")],
            TEXT_SIZE,
            WIDTH,
        ),
    ]
    for plan in dict.fromkeys(each.plan for each in asked):
        name = notation.word(f"checking.plan_{plan}")
        rows: list[list[Rich]] = [
            [(each.label, f", {each.unit}"), *[_ROOM_TO_WRITE] * len(headings)]
            for each in asked
            if each.plan == plan
        ]
        table = Table(
            plan,
            name[0].upper() + name[1:],
            [notation.word("checking.column_position"), *headings],
            rows,
        )
        blocks += table_views(table, notation, TEXT_SIZE, WIDTH, HEIGHT)
    return flowed(blocks, title)


def form_pdf(study: Study) -> bytes:
    return to_pdf(form_pages(study))
