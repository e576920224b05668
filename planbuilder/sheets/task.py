"""A student's task on A4: the scheme, the data and what to do. It gives no answer away."""

import cmath
import math
from collections.abc import Iterator, Sequence

from planbuilder.construction.formulas import Scales
from planbuilder.construction.symbols import PointName
from planbuilder.drawing.paragraphs import headed, paragraph
from planbuilder.drawing.shapes import Block
from planbuilder.notation.table import Cell, Table
from planbuilder.notation.text import Rich, Script
from planbuilder.results.given import given_table
from planbuilder.results.study import Study
from planbuilder.sheets.catalogue import frame_for, lay_out, sheet_tables
from planbuilder.sheets.composition import Composition, Sheet, table_panels
from planbuilder.sheets.layout import Panel, fixed_panel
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
    lines = [*(_loads(study) if is_loaded else ()), notation.say("classroom.to_do")]
    for order, name in enumerate(sheets, 1):
        key = "cycle" if name == "kinematics" and model.cycle else name
        count = model.cycle.positions if model.cycle else 1
        lines.append((f"{order}. ", notation.say(f"classroom.do_{key}", count=count)))
    panels += [
        fixed_panel(paragraph(lines[start : start + 8], 3.5)) for start in range(0, len(lines), 8)
    ]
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
    if is_loaded and masses:
        header = [
            notation.say("results.column_links"),
            notation.heading("m", "kg"),
            notation.heading(Script("J", "S"), "kg·m²"),
        ]
        yield Table("masses", notation.say("classroom.masses"), header, masses)
    for name in sheets:
        if name in ("flywheel", "cam", "gears", "balancing"):
            yield from (
                table for table in sheet_tables(study, name) if table.name.endswith("given")
            )


def _loads(study: Study) -> Iterator[Rich]:
    notation = study.notation
    for load in study.model.loads:
        when = notation.say("classroom.working_only") if load.working_only else ""
        unit = "N" if load.point else "N·m"
        size: Rich = notation.amount(abs(load.force) if load.point else load.moment, unit)
        if load.table:
            argument = "°" if load.over == "turn" else "m"
            size = "; ".join(
                f"{notation.amount(x, argument)}: {notation.amount(y, unit)}"
                for x, y in load.table[:40]
            )
        if load.point is None:
            yield notation.say("classroom.moment", link=load.link, size=size, when=when)
        else:
            angle = notation.degrees(math.degrees(cmath.phase(load.force)) % 360)
            yield notation.say(
                "classroom.force",
                link=load.link,
                point=PointName(load.point),
                size=size,
                angle=angle,
                when=when,
            )
