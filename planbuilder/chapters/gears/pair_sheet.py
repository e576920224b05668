"""The pair's part of the gear sheet."""

from dataclasses import replace
from functools import partial

from planbuilder.chapters.common import sizes
from planbuilder.chapters.common.composition import Composition
from planbuilder.chapters.common.diagrams import Axis, Diagram, show_diagrams
from planbuilder.chapters.common.figures import Exhibit, View
from planbuilder.chapters.gears.analysis import PairDesign
from planbuilder.chapters.gears.checks import checks_record, sliding_record
from planbuilder.chapters.gears.marks_view import marks_view, span_of
from planbuilder.chapters.gears.mesh import Mesh
from planbuilder.chapters.gears.mesh_view import mesh_view, wheels_span, wheels_view
from planbuilder.chapters.gears.report import pair_tables
from planbuilder.chapters.gears.section import Gears
from planbuilder.chapters.gears.sizing import sizing_record
from planbuilder.chapters.gears.sliding_view import SlidingDiagram
from planbuilder.chapters.gears.unwinding import unwinding_record
from planbuilder.construction.record import Construction
from planbuilder.construction.table import Table
from planbuilder.construction.text import Rich
from planbuilder.drawing.layout.blocks import Need, Panel
from planbuilder.drawing.layout.scales import standard_scale

_LEAST_MODULE = 0.035
"""As a share of the page's height: on A1 a tooth is then 40 mm deep."""


def pair_blocks(sheet: Composition, design: PairDesign) -> list[Table]:
    """Returns the pair's tables."""
    pair, notation, say = design.pair, sheet.notation, sheet.notation.say

    def scale_text(mu: float) -> Rich:
        ratio = standard_scale(mu)
        if ratio is None:
            return notation.mu("mechanism", mu)
        return say("gears.scale", ratio=":".join(map(notation.number, ratio)))

    def drawing(
        topic: str, heading: Rich, view: View, span: complex, record: Construction | None
    ) -> Panel:
        is_main = topic == "mesh"
        # With links in the file, the user's length scale is meant for them.
        setting = "length" if is_main and not sheet.study.model.has_links else ""
        usual = sizes.MAIN_FIGURE if is_main else sizes.SIDE_FIGURE
        scale = sheet.scale(
            "length" if is_main else topic, max(span.real, span.imag), usual, setting
        )
        figure = sheet.figure(topic, heading, view, span, scale, record=record, is_dense=is_main)
        remarks = [notation.rich(each) for each in record.remarks] if record else []
        return sheet.show(figure, mu=lambda scales: scale_text(scales[scale.name]), remarks=remarks)

    sheet.tell(Exhibit("gear_sizes", say("gears.sizing"), sizing_record(pair, design.data)))
    sheet.tell(
        Exhibit("gear_checks", say("gears.gear_checks"), checks_record(pair, design.data.demands))
    )
    mesh = Mesh(pair, compact=pair.module < _LEAST_MODULE * pair.center_distance)
    view = partial(mesh_view, mesh, notation)
    main = drawing("mesh", say("gears.mesh"), view, span_of(mesh.record), mesh.record)
    sheet.block("mesh", main.caption, [main])
    if (
        any(side.is_foreshortened for side in mesh.sides)
        or not sheet.study.model.section(Gears).train
    ):
        whole = drawing(
            "wheels",
            say("gears.wheels"),
            lambda mu, _, size: wheels_view(mesh, notation, mu, size),
            wheels_span(pair),
            None,
        )
        sheet.block("wheels", whole.caption, [whole], Need.SECONDARY)
    smaller = int(pair.teeth[1] < pair.teeth[0])
    string, heading = (
        unwinding_record(pair, smaller),
        say("gears.involute", wheel=pair.numbers[smaller]),
    )
    involute = drawing(
        "involute", heading, partial(marks_view, string, notation), span_of(string), string
    )
    sheet.block("involute", heading, [involute], Need.WORKING)
    by_point, *sizes_found, checks = tables = pair_tables(design, sheet.study)
    sheet.tell(Exhibit("gear_sliding", say("gears.sliding_working"), sliding_record(pair)))
    sliding = SlidingDiagram(pair, notation)
    diagram = Diagram(
        "sliding",
        say("gears.sliding"),
        sliding.graph,
        Axis("λ", ""),
        lambda _, x, y, __: sliding.view(x, y),
    )
    line = sheet.scale("sliding_line", sliding.graph.span.real, sizes.SIDE_PLAN)
    panels = show_diagrams(sheet, [diagram], (Axis("l", "m"), line), sizes.SMALL_FIGURE)
    sheet.block("sliding", diagram.heading, [*panels, *sheet.table(by_point)], Need.WORKING)
    sheet.block(
        "sizes", say("gears.sizing"), [p for table in sizes_found for p in sheet.table(table)]
    )
    sheet.block("checks", checks.title, sheet.table(replace(checks, title="")))
    return tables
