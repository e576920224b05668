"""The flywheel sheet's graphs."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np

from planbuilder.chapters.common.diagrams import (
    Axis,
    Diagram,
    cycle_graph,
)
from planbuilder.chapters.common.reduction_formulas import (
    of_link,
)
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.flywheel import symbols
from planbuilder.chapters.flywheel.law import dynamics_of
from planbuilder.chapters.flywheel.record import tangent_end
from planbuilder.chapters.flywheel.report import inertia_series, load_series
from planbuilder.chapters.flywheel.symbols import INERTIA, MOMENT, WORK
from planbuilder.construction.symbols import Symbol
from planbuilder.construction.text import Rich
from planbuilder.drawing.shapes import Pen
from planbuilder.drawing.views.graphs import Curve, Graph

_LEAST_TERM = 0.04
"""A term of the reduced inertia below this share of the whole would merge with the axis."""
_PENS = (Pen.THICK, Pen.DASHED, Pen.MEDIUM)
_Line = tuple[Symbol, np.ndarray, Pen]


class Graphs:
    """Each method gives its graphs, but for those that would be zero throughout."""

    def __init__(self, study: Study) -> None:
        self.study, self.notation = study, study.notation
        self.dynamics = dynamics_of(study)
        self.turn = self.dynamics.turn

    def loads(self) -> list[Diagram]:
        turn, found = self.turn, []
        for name, letter, unit in (("forces", "F", "N"), ("couples", "M", MOMENT)):
            own = [each for each in load_series(self.study, turn) if each[1] == unit]
            lines = [(symbol, values, pen) for (symbol, _, values), pen in zip(own, cycle(_PENS))]
            found += self._diagram(name, Symbol(letter), unit, lines)
        return found

    def moments_and_works(self) -> tuple[Graph, Graph] | None:
        """The shaft's are drawn with the opposite sign, so that the gap between is the surplus."""
        turn, (loads, shaft) = self.turn, symbols.sides(self.dynamics)
        if np.abs(turn.reduced.moment).max() < 1e-9:
            return None
        constant = np.full(turn.load_work.shape, -self.dynamics.shaft_moment)
        moments = [(loads.moment, turn.reduced.moment, Pen.THICK)]
        works = [(loads.work, turn.load_work, Pen.THICK)]
        if self.dynamics.cycle_work:
            moments.append((symbols.opposite(shaft.moment), constant, Pen.MEDIUM))
            works.append((symbols.opposite(shaft.work), -turn.shaft_work, Pen.MEDIUM))
        return self._graph(Symbol("M"), MOMENT, moments), self._graph(Symbol("A"), WORK, works)

    def inertia(self) -> list[Diagram]:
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

    def law(self) -> list[Diagram]:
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

    def mertsalov(self) -> Graph:
        lines = [
            (symbols.CONSTANT_ENERGY, self.turn.constant_energy, Pen.THICK),
            (symbols.VARIABLE_ENERGY, self.turn.variable_energy, Pen.DASHED),
            (symbols.ENERGY, self.turn.energy, Pen.MEDIUM),
        ]
        return self._graph(Symbol("T"), WORK, lines)

    def wittenbauer(self) -> Graph | None:
        """None where no inertia is sought, or where it is constant and the methods are one."""
        dynamics, turn, heading = self.dynamics, self.turn, self.notation.heading
        if not turn.variable_inertia.any() or dynamics.is_given:
            return None
        curves = [Curve(turn.variable_inertia, turn.energy)]
        for tangent in dynamics.tangents:
            ends = np.array([1j * tangent.intercept, tangent_end(dynamics, tangent)])
            curves.append(Curve(ends.real, ends.imag, pen=Pen.NONE))
        return Graph(curves, heading(symbols.VARIABLE, INERTIA), heading(symbols.ENERGY, WORK))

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
    ) -> list[Diagram]:
        drawn = [line for line in lines if np.abs(line[1]).max() > 1e-9]
        if not drawn:
            return []
        heading: Rich = self.notation.say(f"flywheel.{name}_diagram", **words)
        graph, axis = self._graph(symbol, unit, drawn), Axis(str(symbol.base), unit)
        return [Diagram(name, heading, graph, axis)]
