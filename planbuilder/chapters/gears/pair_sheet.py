"""The pair's part of the gear sheet."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from planbuilder.chapters.common.composition import Composition, Exhibit, table_panels
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.gears.analysis import PairDesign
from planbuilder.chapters.gears.checks import checks_record, sliding_record
from planbuilder.chapters.gears.marks_view import marks_view, span_of
from planbuilder.chapters.gears.mesh import Mesh
from planbuilder.chapters.gears.mesh_view import mesh_view, wheels_span, wheels_view
from planbuilder.chapters.gears.pair import Pair
from planbuilder.chapters.gears.report import pair_tables
from planbuilder.chapters.gears.section import Gears
from planbuilder.chapters.gears.sizing import sizing_record
from planbuilder.chapters.gears.sliding_view import SlidingDiagram
from planbuilder.chapters.gears.unwinding import unwinding_record
from planbuilder.construction.formulas import Scales
from planbuilder.construction.notation import Notation
from planbuilder.construction.record import Construction
from planbuilder.construction.table import Table
from planbuilder.construction.text import Rich
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.layout.packing import Size
from planbuilder.drawing.layout.pages import Panel
from planbuilder.drawing.layout.scales import ScaleRange, fitting_mu
from planbuilder.drawing.paragraphs import headed
from planbuilder.drawing.shapes import Block, stacked
from planbuilder.drawing.views.tables import table_views

_LEAST_MESH = {"A1": 220.0, "A2": 170.0, "A3": 130.0, "A4": 130.0}
_LEAST_MODULE = 0.035
"""As a share of the page's height: on A1 a tooth is then 40 mm deep."""
_MARGINS = complex(7, 11)
"""Letter heights that lettering and a heading add to a figure."""


def _scale_text(notation: Notation, mu: float) -> Rich:
    """A drawing's scale as GOST 2.302 writes it."""
    times = mu * 1000
    ratio = f"1:{notation.number(times)}" if times >= 1 else f"{notation.number(1 / times)}:1"
    return notation.say("gears.scale", ratio=ratio)


@dataclass(frozen=True, eq=False)
class _Drawing:
    """A figure of the wheels at the scale named `scale`. `draw` takes μ, a reveal and `size`."""

    notation: Notation
    size: float
    scale: str
    topic: str
    heading: Rich
    draw: Callable[..., Block]
    span: complex
    record: Construction | None = None

    def range(self, sizes: Sequence[float], fixed: float | None = None) -> ScaleRange:
        least, wanted, most = sizes
        extent = max(self.span.real, self.span.imag)
        return ScaleRange(self.scale, extent, least, wanted, most, fixed)

    def panel(self) -> Panel:
        return Panel(self._build, (self.scale,), self._estimate)

    def _build(self, scales: Scales) -> Block:
        mu = scales[self.scale]
        remarks = map(self.notation.rich, self.record.remarks if self.record else ())
        lines = [self.heading, _scale_text(self.notation, mu), *remarks]
        return headed(self.draw(mu, None, self.size), lines, self.size)

    def _estimate(self, scales: Scales) -> Size:
        size = self.span / scales[self.scale] + _MARGINS * self.size
        return max(size.real, 90), size.imag

    def exhibit(self, scales: Scales) -> Exhibit:
        mu, mu_text = scales[self.scale], partial(self.notation.mu, "mechanism")
        return Exhibit(
            self.topic,
            self.heading,
            self.record,
            {},
            self.draw,
            mu,
            self.span,
            mu_text,
            is_dense=self.topic == "mesh",
        )


class _Sliding:
    def __init__(self, diagram: SlidingDiagram, table: Table, size: float) -> None:
        self.diagram, self.notation, self.size = diagram, diagram.notation, size
        self.table = stacked(table_views(table, self.notation), 4)
        self.heading = self.notation.say("gears.sliding")
        span = diagram.graph.span
        self.ranges = [
            ScaleRange("sliding_line", span.real, 70, 150, 260),
            ScaleRange("sliding", span.imag, 45, 90, 150),
        ]

    def _mus(self, mu_x: float, mu_y: float) -> Rich:
        return (self.notation.mu("λ", mu_y, ""), ";  ", self.notation.mu("mechanism", mu_x))

    def panel(self) -> Panel:
        names = tuple(each.name for each in self.ranges)

        def build(scales: Scales) -> Block:
            mu_x, mu_y = (scales[name] for name in names)
            view = self.diagram.view(mu_x, mu_y, self.size)
            lines = [self.heading, self._mus(mu_x, mu_y)]
            return stacked([headed(view, lines, self.size), self.table], 5)

        def estimate(scales: Scales) -> Size:
            width, height = self.diagram.graph.estimate(*(scales[name] for name in names))
            return max(
                width + 4 * self.size, self.table.width
            ), height + 8 * self.size + self.table.height

        return Panel(build, names, estimate)

    def exhibit(self, scales: Scales) -> Exhibit:
        span = self.diagram.graph.span
        mu_x = fitting_mu(span.real, 130)
        return Exhibit(
            "diagram",
            self.heading,
            draw=lambda mu, _: self.diagram.view(mu_x, mu),
            mu=scales["sliding"],
            span=1j * span.imag,
            mu_text=partial(self._mus, mu_x),
        )


def _mesh_for(pair: Pair, frame: Frame, size: float) -> Mesh:
    """With both centres in place, unless the teeth would then be too small."""
    room = frame.inner_height - frame.corner[1] - frame.gap - (_MARGINS * size).imag
    room = min(room, frame.block_height) if frame.paper == "A4" else room
    module = pair.module * 1e-3 / fitting_mu(pair.center_distance * 1e-3, room)
    return Mesh(pair, compact=module < _LEAST_MODULE * room)


def compose_pair(design: PairDesign, study: Study, frame: Frame) -> Composition:
    pair, notation, model = design.pair, study.notation, study.model
    smaller = int(pair.teeth[1] < pair.teeth[0])
    string = unwinding_record(pair, smaller)
    has_train = bool(model.section(Gears).train)
    size = 3.5 if has_train else frame.roomy_lettering
    mesh = _mesh_for(pair, frame, size)
    drawing = partial(_Drawing, notation, size)
    main = drawing(
        "length",
        "mesh",
        notation.say("gears.mesh"),
        partial(mesh_view, mesh, notation),
        span_of(mesh.record),
        mesh.record,
    )
    involute = drawing(
        "involute",
        "involute",
        notation.say("gears.involute", wheel=pair.numbers[smaller]),
        partial(marks_view, string, notation),
        span_of(string),
        string,
    )
    # With links in the file, the user's length scale is meant for them.
    fixed = None if model.has_links else model.sheet.scales.get("length")
    ranges = [
        main.range((_LEAST_MESH[frame.paper], 700, 700), fixed),
        involute.range((100, 260, 330)),
    ]
    tables = pair_tables(design, study)
    sliding = _Sliding(SlidingDiagram(pair, notation), tables[0], size)
    figures: list[_Drawing | _Sliding] = [main, involute, sliding]
    if any(side.is_foreshortened for side in mesh.sides) or not has_train:
        whole = drawing(
            "wheels",
            "wheels",
            notation.say("gears.wheels"),
            lambda mu, _, size=3.5: wheels_view(mesh, notation, mu, size),
            wheels_span(pair),
        )
        figures.insert(1, whole)
        ranges.append(whole.range((70, 200, 300)))
    panels = [figure.panel() for figure in figures]
    for table, series in zip(tables[1:], ("sizes", "sizes", None), strict=True):
        parts = table_panels(table, notation, frame, on_title=table is tables[-1])
        panels += [replace(part, series=series) for part in parts]

    def exhibits(scales: Scales) -> list[Exhibit]:
        return [
            Exhibit("gear_sizes", notation.say("gears.sizing"), sizing_record(pair, design.data)),
            Exhibit("gear_checks", notation.say("gears.gear_checks"), checks_record(pair)),
            *(figure.exhibit(scales) for figure in figures[:-1]),
            Exhibit("gear_sliding", notation.say("gears.sliding_working"), sliding_record(pair)),
            sliding.exhibit(scales),
        ]

    return Composition(panels, [*ranges, *sliding.ranges], exhibits, lambda _: tables)
