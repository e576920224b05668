"""The kinds of sheet: each a module here with ``applies(study)`` and ``compose(study, frame)``."""

from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from planbuilder.drawing.shapes import Page
from planbuilder.errors import InputError
from planbuilder.model.names import latinised, nearest
from planbuilder.model.sheet import PAPERS
from planbuilder.notation.table import Table
from planbuilder.results.study import Study
from planbuilder.sheets.composition import Composition, Sheet
from planbuilder.sheets.frames import Frame
from planbuilder.sheets.layout import Layout
from planbuilder.wording import Message

SHEETS = ("structure", "kinematics", "forces", "truss", "balancing", "flywheel", "cam", "gears")


def _module(name: str) -> ModuleType:
    return import_module(f"planbuilder.sheets.{name}")


def sheet_names(study: Study, asked: Sequence[str] = ()) -> list[str]:
    """The sheets asked for, or all that the file has data for."""
    # A structure without a drive has its forces on the truss sheet.
    is_truss = study.model.has_links and not study.model.drives
    asked = ["truss" if name == "forces" and is_truss else name for name in asked]
    for name in asked:
        if name not in SHEETS:
            message = Message(
                "sheets.unknown", name=name, nearest=nearest(name, SHEETS), known=SHEETS
            )
            raise InputError(message, "--sheet")
        if not _module(name).applies(study):
            raise InputError(Message(f"sheets.no_data_{name}"), "--sheet")
    return list(dict.fromkeys(asked)) or [name for name in SHEETS if _module(name).applies(study)]


def frame_for(study: Study, paper: str | None = None) -> Frame:
    chosen = latinised(paper or study.model.sheet.paper).upper()
    if chosen not in PAPERS:
        raise InputError(Message("model.bad_choice", value=paper, options=list(PAPERS)), "--paper")
    return Frame(study.model.sheet.frame, chosen, study.model.language)


def make_sheet(study: Study, name: str, paper: str | None = None) -> Sheet:
    frame = frame_for(study, paper)
    return lay_out(
        study,
        name,
        _module(name).compose(study, frame),
        frame,
        study.notation.word(f"sheets.{name}"),
    )


def sheet_tables(study: Study, name: str) -> list[Table]:
    """A sheet's tables, without the cost of laying it out."""
    composition = _module(name).compose(study, frame_for(study))
    return composition.tables({each.name: each.candidates()[0] for each in composition.ranges})


def lay_out(study: Study, name: str, composition: Composition, frame: Frame, subject: str) -> Sheet:
    """Choose the scales, pack the pages and frame them. `subject` goes into the title block."""
    contents, scales = Layout(composition.panels, composition.ranges, frame).arrange(
        study.notation.mu_number
    )
    fields = {**study.model.sheet.title_block, "subject": subject}
    fields["title"] = fields["title"] or study.model.title
    if "length" in scales:
        times = scales["length"] * 1000
        number = study.notation.number
        fields["scale"] = f"1:{number(times)}" if times >= 1 else f"{number(1 / times)}:1"
    pages = [
        Page(
            frame.width,
            frame.height,
            (
                *frame.draw(index, len(contents), fields),
                *(g for block in blocks for g in block.groups),
            ),
            ". ".join(filter(None, (fields["title"], subject))),
        )
        for index, blocks in enumerate(contents)
    ]
    return Sheet(name, pages, scales, composition)
