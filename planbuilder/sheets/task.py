"""A student's task on A4: the scheme, the data and what to do. It gives no answer away."""

from collections.abc import Iterator, Sequence

from planbuilder.construction.formulas import Scales
from planbuilder.drawing.paragraphs import headed
from planbuilder.drawing.shapes import Block
from planbuilder.notation.table import Cell, Table
from planbuilder.notation.text import Rich, Script
from planbuilder.results.conditions import friction_conditions, load_conditions
from planbuilder.results.forces_scope import chosen_positions
from planbuilder.results.given import given_table
from planbuilder.results.study import Study
from planbuilder.sheets.catalogue import frame_for, lay_out, sheet_tables
from planbuilder.sheets.composition import Composition, Sheet, table_panels, text_panels
from planbuilder.sheets.layout import Panel
from planbuilder.sheets.scales import ScaleRange
from planbuilder.views.mechanism import scene_span, task_view


def task_sheet(study: Study, number: str, sheets: Sequence[str]) -> Sheet:
    """`sheets` names the parts of the work that the student is to do."""
    model, notation, frame = study.model, study.notation, frame_for(study, "A4")
    subject = notation.word("classroom.task", number=number)
    panels, ranges = [], []
    if model.has_links:
        scene = study.mechanism.scene()
        span = scene_span(scene)
        ranges.append(ScaleRange("scheme", max(span.real, span.imag), 45, 80, 120))

        def scheme(scales: Scales) -> Block:
            return headed(task_view(model, scene, notation, scales["scheme"]), [subject], 5.0)

        panels.append(Panel(scheme, ("scheme",)))
    is_loaded = any(name not in ("structure", "kinematics", "cam", "gears") for name in sheets)
    for table in _tables(study, is_loaded, sheets):
        panels += table_panels(table, notation, frame)
    lines = [
        *_cycle(study),
        *(_conditions(study, sheets) if is_loaded else ()),
        notation.say("classroom.to_do"),
    ]
    for order, name in enumerate(sheets, 1):
        key = "cycle" if name == "kinematics" and model.cycle else name
        count = study.course.count if model.cycle else 1
        lines.append((f"{order}. ", notation.say(f"classroom.do_{key}", count=count)))
    panels += text_panels(lambda _: lines, [], series="text")
    return lay_out(
        study, "task", Composition(panels, ranges, lambda _: [], lambda _: []), frame, subject
    )


def _tables(study: Study, is_loaded: bool, sheets: Sequence[str]) -> Iterator[Table]:
    model, notation = study.model, study.notation
    if model.has_links:
        yield given_table(study)
    masses: list[list[Cell]] = [
        [link.id, link.mass, link.inertia]
        for link in model.links.values()
        if link.mass or link.inertia
    ]
    if is_loaded and masses and "flywheel" not in sheets:
        header = [
            notation.say("results.column_links"),
            notation.heading("m", "kg"),
            notation.heading(Script("J", "S"), "kg·m²"),
        ]
        yield Table("masses", notation.say("classroom.masses"), header, masses)
    for name in sheets:
        if name in ("flywheel", "cam", "gears", "balancing"):
            yield from (table for table in sheet_tables(study, name) if "given" in table.name)


def _conditions(study: Study, sheets: Sequence[str]) -> Iterator[Rich]:
    notation, model = study.notation, study.model
    yield from load_conditions(study)
    if model.cycle and "forces" in sheets:
        numbers = [each.number for each in chosen_positions(study)]
        yield notation.say("classroom.force_positions", numbers=numbers)
    yield from friction_conditions(study) if "forces" in sheets else ()


def _cycle(study: Study) -> Iterator[Rich]:
    if study.model.cycle:
        first, (start, end) = study.course.positions[0].number, study.course.span
        show = study.mechanism.show
        # The angle of an extreme position is an answer, so it is given only roughly.
        is_extreme = (
            study.course.is_turn and study.course.stroke and study.model.cycle.start is None
        )
        key = "from_extreme" if is_extreme else "from_value" if study.course.is_turn else "range"
        yield study.notation.say(
            f"classroom.cycle_{key}",
            first=first,
            start=show(round(start, -1) if is_extreme else start),
            end=show(end),
            link=study.course.output.link,
        )
