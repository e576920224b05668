"""Graphs over the cycle, with the numbered positions along the x axis."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from planbuilder.chapters.common.composition import Exhibit
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.common.values import drive_symbol
from planbuilder.construction.formulas import Scales
from planbuilder.construction.notation import Notation
from planbuilder.construction.text import Rich, plain
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.layout.packing import Size
from planbuilder.drawing.layout.pages import Panel
from planbuilder.drawing.layout.scales import ScaleRange, fitting_mu
from planbuilder.drawing.paragraphs import headed
from planbuilder.drawing.shapes import Block, merged
from planbuilder.drawing.views.graphs import Curve, Graph, graph_view


@dataclass(frozen=True, eq=False)
class Axis:
    """A graph's axis: its scale's name in the layout, the index of its μ, and its unit."""

    scale: str
    index: str
    unit: str


@dataclass(frozen=True, eq=False)
class DiagramPanel:
    graph: Graph
    heading: Rich
    x: Axis
    y: Axis
    notation: Notation

    def panel(self, series: str | None = "diagrams") -> Panel:
        return Panel(self.build, (self.x.scale, self.y.scale), self.estimate, series=series)

    def y_range(self, least: float = 24, wanted: float = 50, most: float = 115) -> ScaleRange:
        return ScaleRange(self.y.scale, self.graph.span.imag, least, wanted, most)

    def _mus(self, mu_x: float, mu_y: float) -> Rich:
        return (
            self.notation.mu(self.y.index, mu_y, self.y.unit),
            ";  ",
            self.notation.mu(self.x.index, mu_x, self.x.unit),
        )

    def build(self, scales: Scales) -> Block:
        mu_x, mu_y = scales[self.x.scale], scales[self.y.scale]
        view = graph_view(self.graph, self.notation, mu_x, mu_y, self.y.scale)
        return headed(view, [self.heading, self._mus(mu_x, mu_y)], 3.5)

    def estimate(self, scales: Scales) -> Size:
        width, height = self.graph.estimate(scales[self.x.scale], scales[self.y.scale])
        return max(width, 100), height + 19

    def exhibit(self, scales: Scales) -> Exhibit:
        """On A4 the graph keeps its width and changes only the scale of its ordinates."""
        mu_x = fitting_mu(self.graph.span.real, 145)
        return Exhibit(
            "diagram",
            self.heading,
            draw=lambda mu, _: graph_view(self.graph, self.notation, mu_x, mu, self.y.scale),
            mu=scales[self.y.scale],
            span=1j * self.graph.span.imag,
            mu_text=lambda mu: self._mus(mu_x, mu),
        )


def stacked_diagrams(diagrams: Sequence[DiagramPanel], frame: Frame) -> list[Panel]:
    """Graphs over one x axis, one under another with their ordinates in line where paper allows."""
    if frame.block_height < 90 * len(diagrams):
        return [diagram.panel() for diagram in diagrams]

    def build(scales: Scales) -> Block:
        blocks, top = [], 0.0
        for block in (diagram.build(scales) for diagram in diagrams):
            blocks.append(block.moved(1j * (top - block.high.imag)))
            top -= block.height + frame.gap
        return merged(blocks)

    def estimate(scales: Scales) -> Size:
        widths, heights = zip(*(diagram.estimate(scales) for diagram in diagrams), strict=True)
        return max(widths), sum(heights) + frame.gap * (len(diagrams) - 1)

    names = dict.fromkeys(axis.scale for diagram in diagrams for axis in (diagram.x, diagram.y))
    return [Panel(build, tuple(names), estimate)]


def cycle_axis(study: Study) -> tuple[Axis, ScaleRange]:
    """The x axis that all graphs over the cycle share."""
    symbol, unit = drive_symbol(study)
    start, end = study.cycle.span
    # A drive's travel is told from the output's by the link's number.
    index = "φ" if study.mechanism.is_rotary else plain(study.notation.symbol(symbol))
    return Axis("cycle", index, unit), ScaleRange("cycle", abs(end - start), 100, 190, 360)


def cycle_graph(study: Study, curves: list[Curve], y_name: Rich) -> Graph:
    cycle = study.cycle
    ticks = [(float(cycle.turned(position.value)), position.number) for position in cycle.positions]
    if cycle.is_turn:
        ticks.append((cycle.length, cycle.positions[0].number))
    return Graph(curves, study.notation.symbol(drive_symbol(study)[0]), y_name, ticks)


def cycle_curve(study: Study, values: np.ndarray, name: Rich = "") -> Curve:
    """`values` at the fine steps of `study.sweep`, with gaps at singular positions."""
    sweep = study.sweep
    return Curve(
        np.abs(sweep.drive - sweep.drive[0]), np.where(sweep.singular, np.nan, values), name
    )
