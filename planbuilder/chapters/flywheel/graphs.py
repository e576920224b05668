"""The flywheel sheet's graphs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from planbuilder.chapters.common.composition import Exhibit
from planbuilder.chapters.common.diagrams import Axis, DiagramPanel, cycle_axis, cycle_graph
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.flywheel import symbols
from planbuilder.chapters.flywheel.diagrams_view import (
    DIMENSION_ROOM,
    mertsalov_view,
    wittenbauer_view,
)
from planbuilder.chapters.flywheel.law import dynamics_of, state_at
from planbuilder.chapters.flywheel.record import tangent_end, wittenbauer
from planbuilder.chapters.flywheel.report import inertia_series, load_series
from planbuilder.chapters.flywheel.symbols import INERTIA, MOMENT, WORK, of_link
from planbuilder.construction.formulas import Scales
from planbuilder.construction.record import Construction
from planbuilder.construction.symbols import Symbol
from planbuilder.construction.text import Rich
from planbuilder.drawing.layout.packing import Size
from planbuilder.drawing.layout.scales import fitting_mu
from planbuilder.drawing.paragraphs import headed
from planbuilder.drawing.shapes import Block, Pen
from planbuilder.drawing.views.graphs import Curve, Graph
from planbuilder.drawing.views.reveal import Reveal

ENERGY_AXIS = Axis("T", "T", WORK)
_LEAST_TERM = 0.04
"""A term of the reduced inertia below this share of the whole would merge with the axis."""
_EXHIBIT_WIDTH = 145.0
_Line = tuple[Symbol, np.ndarray, Pen]


@dataclass(frozen=True, eq=False)
class ConstructedDiagram(DiagramPanel):
    """A graph with a recorded construction on it."""

    name: str
    record: Callable[[Scales], Construction]
    view: Callable[..., Block]
    extra_width: float = 0.0

    def _draw(self, mu_x: float, mu_y: float, reveal: Reveal | None = None) -> Block:
        record = self.record({self.x.scale: mu_x, self.y.scale: mu_y})
        return self.view(self.graph, record, self.notation, mu_x, mu_y, reveal)

    def build(self, scales: Scales) -> Block:
        mus = scales[self.x.scale], scales[self.y.scale]
        return headed(self._draw(*mus), [self.heading, self._mus(*mus)], 3.5)

    def estimate(self, scales: Scales) -> Size:
        width, height = super().estimate(scales)
        return max(width + self.extra_width, 125), height

    def exhibit(self, scales: Scales) -> Exhibit:
        """Off the sheet the tangents keep their angles, and a graph over the cycle its width."""
        record, span, own = self.record(scales), self.graph.span, scales[self.y.scale]
        has_angles = self.name == "wittenbauer"

        def mu_x(mu: float) -> float:
            if has_angles:
                return scales[self.x.scale] * mu / own
            return fitting_mu(span.real, _EXHIBIT_WIDTH)

        return Exhibit(
            self.name,
            self.heading,
            record,
            scales,
            lambda mu, reveal: self._draw(mu_x(mu), mu, reveal),
            own,
            complex(has_angles * span.real * own / mu_x(own), span.imag),
            lambda mu: self._mus(mu_x(mu), mu),
        )


class Graphs:
    """Each method gives its graphs, but for those that would be zero throughout."""

    def __init__(self, study: Study) -> None:
        self.study, self.notation = study, study.notation
        self.dynamics = dynamics_of(study)
        self.turn = self.dynamics.turn

    def loads(self) -> list[DiagramPanel]:
        turn, found = self.turn, []
        for name, letter, unit in (("forces", "F", "N"), ("couples", "M", MOMENT)):
            lines = [(s, v, Pen.THICK) for s, u, v in load_series(self.study, turn) if u == unit]
            found += self._diagram(name, Symbol(letter), unit, lines)
        loads, shaft = symbols.sides(self.dynamics)
        constant = np.full(turn.load_work.shape, self.dynamics.shaft_moment)
        moments = [
            (loads.moment, turn.reduced.moment, Pen.THICK),
            (shaft.moment, constant, Pen.MEDIUM),
        ]
        works = [(loads.work, turn.load_work, Pen.THICK), (shaft.work, turn.shaft_work, Pen.MEDIUM)]
        return [
            *found,
            *self._diagram("moments", Symbol("M"), MOMENT, moments),
            *self._diagram("works", Symbol("A"), WORK, works),
        ]

    def inertia(self) -> list[DiagramPanel]:
        whole = self.turn.variable_inertia
        if not whole.any():
            return []
        terms = [
            (symbol, values, Pen.THIN)
            for symbol, _, values in inertia_series(self.dynamics, self.turn)
            if values.max() > _LEAST_TERM * whole.max()
        ]
        lines = [(symbols.VARIABLE, whole, Pen.THICK), *terms]
        slope = [(symbols.SLOPE, self.turn.reduced.slope, Pen.THICK)]
        return [
            *self._diagram("inertia", Symbol("J"), INERTIA, lines),
            *self._diagram("slope", Symbol("J′"), INERTIA, slope),
        ]

    def law(self) -> list[DiagramPanel]:
        dynamics, crank = self.dynamics, self.study.model.drives[0].link
        if dynamics.actual_delta < 1e-9:
            return []
        change, epsilon = of_link("Δω", crank), of_link("ε", crank)
        speeds = [(change, dynamics.omega(self.turn) - dynamics.mean_omega, Pen.THICK)]
        names = {"omega": of_link("ω", crank), "mean": symbols.MEAN_OMEGA, "change": change}
        rates = [(epsilon, dynamics.epsilon(self.turn), Pen.THICK)]
        return [
            *self._diagram("omega", Symbol("ω"), "rad/s", speeds, **names),
            *self._diagram("epsilon", Symbol("ε"), "rad/s²", rates),
        ]

    def mertsalov(self, record: Construction) -> ConstructedDiagram:
        turn = self.turn
        lines = [
            (symbols.CONSTANT_ENERGY, turn.constant_energy, Pen.THICK),
            (symbols.VARIABLE_ENERGY, turn.variable_energy, Pen.DASHED),
            (symbols.ENERGY, turn.energy, Pen.MEDIUM),
        ]
        return ConstructedDiagram(
            self._graph(Symbol("T"), WORK, lines),
            self.notation.say("flywheel.mertsalov_diagram"),
            cycle_axis(self.study)[0],
            ENERGY_AXIS,
            self.notation,
            "mertsalov",
            lambda _: record,
            mertsalov_view,
            DIMENSION_ROOM - 8,
        )

    def wittenbauer(self) -> ConstructedDiagram | None:
        """None where the inertia is constant: the curve is then a line, and the methods are one."""
        dynamics, turn, cycle = self.dynamics, self.turn, self.study.cycle
        if not turn.variable_inertia.any():
            return None
        curves = [Curve(turn.variable_inertia, turn.energy)]
        for tangent in dynamics.tangents:
            ends = np.array([1j * tangent.intercept, tangent_end(dynamics, tangent)])
            curves.append(Curve(ends.real, ends.imag, pen=Pen.NONE))
        state = state_at(self.study, cycle.values)
        points = state.variable_inertia + 1j * state.energy
        numbered = [(p.number, complex(at)) for p, at in zip(cycle.positions, points, strict=True)]
        heading = self.notation.heading
        return ConstructedDiagram(
            Graph(curves, heading(symbols.VARIABLE, INERTIA), heading(symbols.ENERGY, WORK)),
            self.notation.say("flywheel.wittenbauer_diagram"),
            Axis("J", "J", INERTIA),
            ENERGY_AXIS,
            self.notation,
            "wittenbauer",
            partial(wittenbauer, dynamics),
            partial(wittenbauer_view, numbered=numbered),
            15.0,
        )

    def _graph(self, symbol: Symbol, unit: str, lines: Sequence[_Line]) -> Graph:
        """A lone curve is named on its axis."""
        curves = [
            Curve(self.dynamics.fine.turned, values, self.notation.symbol(name), pen)
            for name, values, pen in lines
        ]
        if len(lines) == 1:
            symbol, curves = lines[0][0], [replace(curves[0], name="")]
        return cycle_graph(self.study, curves, self.notation.heading(symbol, unit))

    def _diagram(
        self, name: str, symbol: Symbol, unit: str, lines: Sequence[_Line], **words: Symbol
    ) -> list[DiagramPanel]:
        drawn = [line for line in lines if np.abs(line[1]).max() > 1e-9]
        if not drawn:
            return []
        heading: Rich = self.notation.say(f"flywheel.{name}_diagram", **words)
        x, y = cycle_axis(self.study)[0], Axis(name, str(symbol.base), unit)
        return [DiagramPanel(self._graph(symbol, unit, drawn), heading, x, y, self.notation)]
