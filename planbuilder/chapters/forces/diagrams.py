"""The force sheet's diagrams: loads against the stroke, and reactions over the cycle."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from planbuilder.chapters.common.composition import Exhibit
from planbuilder.chapters.common.diagrams import Axis, DiagramPanel, cycle_axis, cycle_graph
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.forces.graphs_view import (
    KEY_ROOM,
    Numbered,
    hodograph_view,
    keyed_graph_view,
    load_diagram_view,
)
from planbuilder.chapters.forces.over_cycle import CycleForces, chosen_reaction, fine_steps
from planbuilder.construction.formulas import Scales
from planbuilder.construction.geometry import dot
from planbuilder.construction.symbols import LinkRef, Styled, Symbol
from planbuilder.construction.text import Rich, joined
from planbuilder.core.names import natural
from planbuilder.drawing.layout.packing import Size
from planbuilder.drawing.layout.pages import Panel
from planbuilder.drawing.layout.scales import ScaleRange, fitting_mu
from planbuilder.drawing.paragraphs import headed
from planbuilder.drawing.shapes import Block, Pen, bounds
from planbuilder.drawing.views.graphs import Curve, Graph
from planbuilder.linkage.forces.equilibrium import Links
from planbuilder.linkage.forces.joints import Reaction
from planbuilder.linkage.forces.loads import external_loads
from planbuilder.linkage.forces.polygons import subject

_PENS = (Pen.THICK, Pen.DASHED, Pen.MEDIUM, Pen.AXIS)
_ALIKE = 0.015
"""Curves nearer to each other than this share of the highest are drawn as one."""
_NOISE = 1e-6


@dataclass(frozen=True, eq=False)
class LoadDiagram(DiagramPanel):
    positions: Numbered = ()

    def draw(self, mu_x: float, mu_y: float) -> Block:
        return load_diagram_view(
            self.graph, self.positions, self.notation, (mu_x, mu_y), self.x.unit
        )

    def mus(self, mu_x: float, mu_y: float) -> Rich:
        mus = ((self.y, mu_y), (self.x, mu_x))
        return joined((self.notation.mu(axis.index, mu, axis.unit) for axis, mu in mus), ";  ")

    def build(self, scales: Scales) -> Block:
        mus = scales[self.x.scale], scales[self.y.scale]
        return headed(self.draw(*mus), [self.heading, self.mus(*mus)], 3.5)

    def estimate(self, scales: Scales) -> Size:
        width, height = super().estimate(scales)
        return width + 8, height + 14

    def ranges(self) -> list[ScaleRange]:
        return [
            ScaleRange(self.x.scale, self.graph.span.real, 60, 100, 130),
            self.y_range(22, 35, 60),
        ]

    def exhibit(self, scales: Scales) -> Exhibit:
        mu_x = fitting_mu(self.graph.span.real, 130)
        return replace(
            super().exhibit(scales),
            draw=lambda mu, _: self.draw(mu_x, mu),
            mu_text=partial(self.mus, mu_x),
        )


class ReactionDiagram(DiagramPanel):
    def draw(self, mu_x: float, mu_y: float) -> Block:
        return keyed_graph_view(self.graph, self.notation, mu_x, mu_y, self.y.scale)

    def build(self, scales: Scales) -> Block:
        mus = scales[self.x.scale], scales[self.y.scale]
        return headed(self.draw(*mus), [self.heading, self._mus(*mus)], 3.5)

    def estimate(self, scales: Scales) -> Size:
        width, height = super().estimate(scales)
        return width, height + KEY_ROOM

    def exhibit(self, scales: Scales) -> Exhibit:
        mu_x = fitting_mu(self.graph.span.real, 145)
        return replace(super().exhibit(scales), draw=lambda mu, _: self.draw(mu_x, mu))


def load_diagrams(study: Study) -> list[LoadDiagram]:
    """One for each link and direction whose load varies; the two strokes' loads share theirs."""
    model, cycle, notation = study.model, study.cycle, study.notation
    varying = [n for n, x in enumerate(model.loads) if x.table or x.working_only or x.idle_only]
    if not varying or not (cycle.is_turn or any(load.table for load in model.loads)):
        return []
    progress = fine_steps(study)
    motion = study.mechanism.analogues(cycle.span[0] + np.sign(np.diff(cycle.span)) * progress)
    loads = external_loads(cycle, motion)
    series: dict[tuple[str, str | None, complex], np.ndarray] = {}
    for number in varying:
        given, load = model.loads[number], loads[number]
        way = given.force / (abs(given.force) or 1)
        earlier = (w for link, _, w in series if link == load.link)
        way = next((w for w in earlier if abs(abs(dot(w, way)) - 1) < 1e-9), way)
        key = (load.link, load.point, way)
        series[key] = series.get(key, 0.0) + (dot(load.force, way) if load.point else load.moment)
    rows = [int(np.argmin(np.abs(progress - cycle.turned(p.value)))) for p in cycle.positions]
    diagrams = []
    for number, ((link, point, _), values) in enumerate(series.items()):
        own = cycle.travel_of(link)
        if cycle.is_turn and own.stroke is None:
            x, letter, unit, index = progress, "φ", "°", model.drives[0].link
        else:
            x, index = own.displacement(motion), own.output.link
            letter, unit = ("s", "m") if own.output.slides else ("ψ", "°")
        y = Axis(f"load{number}", *(("F", "N") if point else ("M", "N·m")))
        graph = Graph(
            [Curve(x, values)],
            notation.heading(Symbol(letter, (LinkRef(index),)), unit),
            notation.heading(Symbol(y.index, (LinkRef(link),)), y.unit),
        )
        places = [
            (position.number, complex(x[row], values[row]))
            for position, row in zip(cycle.positions, rows, strict=True)
        ]
        heading = notation.say("forces.load_diagram", link=LinkRef(link))
        x_axis = Axis(f"stroke{number}", letter, unit)
        if min(graph.span.real, graph.span.imag) > _NOISE:
            diagrams.append(LoadDiagram(graph, heading, x_axis, y, notation, places))
    return diagrams


def _readable(over_cycle: CycleForces, values: np.ndarray) -> np.ndarray:
    """Without the spikes next to a dead point, which would flatten all the rest."""
    values = over_cycle.curve(np.where(np.abs(values) < _NOISE, 0, values))
    if over_cycle.is_bounded or np.isnan(values).all():
        return values
    with np.errstate(invalid="ignore"):
        sizes = np.abs(values)
        return np.where(sizes > 2 * np.nanpercentile(sizes, 85), np.nan, values)


def _plotted(over_cycle: CycleForces, values: np.ndarray) -> np.ndarray:
    """A jump at either end of the cycle is left out: it would be a spike on the graph's edge."""
    first, last = np.searchsorted(
        over_cycle.progress, over_cycle.progress[-1] * np.array([1e-9, 1 - 1e-9])
    )
    return _readable(over_cycle, values)[np.clip(np.arange(len(values)), first, last - 1)]


def _reaction_curves(study: Study, over_cycle: CycleForces, links: Links) -> list[Curve]:
    """Of the pairs that hold `links`. Reactions that are all but equal share a curve."""
    curves: list[tuple[np.ndarray, list[Rich]]] = []
    for reaction in (each for each in over_cycle.forces.reactions if each.on in links):
        sizes = _plotted(over_cycle, np.abs(reaction.force))
        if (top := np.nanmax(sizes, initial=0)) > 0:
            gaps = (np.nanmax(np.abs(sizes - other), initial=0) for other, _ in curves)
            same = next((n for n, gap in enumerate(gaps) if gap < _ALIKE * top), None)
            if same is None:
                curves.append((sizes, []))
            name = study.notation.symbol(reaction.symbol.size)
            curves[-1 if same is None else same][1].append(name)
    return [Curve(over_cycle.progress, sizes, joined(names, " ≈ ")) for sizes, names in curves]


def _reaction_graphs(study: Study, over_cycle: CycleForces) -> Iterator[tuple[Rich, list[Curve]]]:
    """Neighbouring groups share a graph while there are kinds of line enough."""
    say, batches = study.notation.say, [tuple[str, ...]()]
    for work in sorted(over_cycle.forces.groups, key=lambda work: min(map(natural, work.links))):
        if batches[-1] and len(_reaction_curves(study, over_cycle, batches[-1] + work.links)) > len(
            _PENS
        ):
            batches.append(())
        batches[-1] += work.links
    for links in batches:
        curves = _reaction_curves(study, over_cycle, links)
        key = "forces.reactions_of" if len(batches) > 1 else "forces.reaction_graph"
        heading = say(key, subject=subject(links))
        for start in range(0, len(curves), size := _per_graph(len(curves))):
            drawn = curves[start : start + size]
            names = (": ", joined(curve.name for curve in drawn)) if size < len(curves) else ""
            yield (heading, names), [replace(c, pen=p) for c, p in zip(drawn, _PENS, strict=False)]


def cycle_diagrams(study: Study, over_cycle: CycleForces) -> list[DiagramPanel]:
    """The reactions, a few to a graph, and then each drive's balancing load."""
    notation, forces, x_axis = study.notation, over_cycle.forces, cycle_axis(study)[0]
    diagrams: list[DiagramPanel] = []
    for number, (heading, curves) in enumerate(_reaction_graphs(study, over_cycle)):
        graph = cycle_graph(study, curves, notation.heading(Symbol(Styled("reaction")), "N"))
        y_axis = Axis(f"reactions{number}", "F", "N")
        diagrams.append(ReactionDiagram(graph, heading, x_axis, y_axis, notation))
    for number, (effort, values) in enumerate(zip(forces.efforts, forces.balancing, strict=True)):
        symbol, unit = forces.balancing_symbol(effort)
        curve = Curve(over_cycle.progress, _plotted(over_cycle, values))
        graph = cycle_graph(study, [curve], notation.heading(symbol, unit))
        heading = notation.say("forces.force_graph" if unit == "N" else "forces.moment_graph")
        y_axis = Axis(f"balancing{number}", notation.part(symbol.base), unit)
        diagrams.append(DiagramPanel(graph, heading, x_axis, y_axis, notation))
    return diagrams


def _per_graph(count: int) -> int:
    graphs = -(-count // len(_PENS))
    return -(-count // graphs) if graphs else 1


class Hodograph:
    def __init__(self, study: Study, over_cycle: CycleForces) -> None:
        self.notation, cycle = study.notation, study.cycle
        self.reaction: Reaction = chosen_reaction(over_cycle.forces)
        self.path = _readable(over_cycle, self.reaction.force)
        rows = (
            np.argmin(np.abs(over_cycle.progress - cycle.turned(p.value))) for p in cycle.positions
        )
        self.positions = [
            (position.number, self.path[row])
            for position, row in zip(cycle.positions, rows, strict=True)
            if not np.isnan(self.path[row])
        ]
        low, high = bounds(np.append(self.path, 0))
        self.span = high - low
        self.range = ScaleRange("hodograph", max(self.span.real, self.span.imag), 65, 100, 150)
        self.heading = self.notation.say("forces.hodograph", symbol=self.reaction.symbol)

    def draw(self, mu: float) -> Block:
        return hodograph_view(self.path, self.positions, ("x", "y"), mu)

    def panel(self) -> Panel:
        def build(scales: Scales) -> Block:
            mu = scales["hodograph"]
            return headed(self.draw(mu), [self.heading, self.notation.mu("forces", mu)], 3.5)

        def estimate(scales: Scales) -> tuple[float, float]:
            span = self.span / scales["hodograph"]
            return max(span.real + 28, 75), span.imag + 45

        return Panel(build, ("hodograph",), estimate)

    def exhibit(self, scales: Scales) -> Exhibit:
        return Exhibit(
            "hodograph",
            self.heading,
            draw=lambda mu, _: self.draw(mu),
            mu=scales["hodograph"],
            span=self.span,
            mu_text=partial(self.notation.mu, "forces"),
        )
