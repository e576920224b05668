"""The varying loads as a task gives them: forces against strokes, and indicator diagrams."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from planbuilder.chapters.common.composition import Composition
from planbuilder.chapters.common.diagrams import Axis, Diagram, show_diagrams
from planbuilder.chapters.common.study import Study
from planbuilder.construction.symbols import LinkRef, Symbol
from planbuilder.construction.text import Rich
from planbuilder.core.tolerances import UNSEEN
from planbuilder.drawing.layout.blocks import Panel
from planbuilder.drawing.layout.scales import Sizes
from planbuilder.drawing.views.graphs import Curve, Graph
from planbuilder.drawing.views.load_diagram import load_diagram_view
from planbuilder.linkage.forces.indicators import cylinder_of
from planbuilder.linkage.forces.loads import external_loads, point_travel
from planbuilder.linkage.forces.reduction import analogues, sense_of
from planbuilder.linkage.kinematics.motion import Motion
from planbuilder.linkage.model.loads import Load

_STEPS = 720
_HAIR = 1e-7
_MEGA = 1e6


class _Plot(NamedTuple):
    """`places` hold the numbered positions, as abscissa plus i times ordinate."""

    heading: Rich
    link: str
    x: tuple[Symbol, str]
    y: Axis
    curve: Curve
    places: np.ndarray


def load_diagrams(sheet: Composition, width: Sizes, height: Sizes) -> list[Panel]:
    study, notation, panels = sheet.study, sheet.notation, []
    numbers = [position.number for position in study.cycle.positions]
    for number, plot in enumerate((*_indicators(study), *_forces(study))):
        symbol, unit = plot.x
        y_name = notation.heading(Symbol(plot.y.index, (LinkRef(plot.link),)), plot.y.unit)
        graph = Graph([plot.curve], notation.heading(symbol, unit), y_name, is_angle=unit == "°")
        if min(graph.span.real, graph.span.imag) > UNSEEN:
            view = partial(
                load_diagram_view, list(zip(numbers, plot.places, strict=True)), notation
            )
            diagram = Diagram(f"load{number}", plot.heading, graph, plot.y, view)
            scale = sheet.scale(f"stroke{number}", graph.span.real, width)
            panels += show_diagrams(sheet, [diagram], (Axis(str(symbol.base), unit), scale), height)
    return panels


def _indicators(study: Study) -> Iterator[_Plot]:
    """Cylinders that share a diagram have one between them, with the first one's positions."""
    cycle = study.cycle
    for load in study.model.loads:
        if load.indicator and not load.indicator.leader:
            cylinder, motion = cylinder_of(cycle, load), analogues(cycle, cycle.values)
            strokes = (rows[:: (-1) ** n] for n, rows in enumerate(load.indicator.strokes))
            loop = np.concatenate([*strokes, load.indicator.strokes[0][:1]])
            length = cylinder.travel.length
            yield _Plot(
                study.notation.say("loads.indicator_diagram"),
                load.link,
                (Symbol("s", (LinkRef(load.link),)), "m"),
                Axis("p", "MPa"),
                Curve(loop[:, 0] * length, loop[:, 1] / _MEGA),
                cylinder.from_head(motion) * length + 1j * cylinder.pressure(motion) / _MEGA,
            )


def _forces(study: Study) -> Iterator[_Plot]:
    """One for each point and direction whose load varies; the two strokes' loads share theirs."""
    cycle, given = study.cycle, study.model.loads
    varying = [n for n, load in enumerate(given) if load.varies and not load.indicator]
    if not varying or not (cycle.is_turn or any(load.table for load in given)):
        return
    marked = np.asarray(cycle.turned(cycle.values))
    rows = [row[0] for load in given if load.over == "turn" for row in load.table]
    jumps = np.add.outer([*rows, *cycle.extremes], _HAIR * cycle.length * np.array([-1, 1]))
    even = np.linspace(0, cycle.length, _STEPS * cycle.turns + 1)
    progress = np.unique(np.concatenate([even, jumps.ravel(), marked]).clip(0, cycle.length))
    motion = analogues(cycle, cycle.span[0] + sense_of(cycle) * progress)
    loads, firsts = external_loads(cycle, motion), list[Load]()
    series: list[np.ndarray] = []
    for number in varying:
        load = given[number]
        shared = next((n for n, first in enumerate(firsts) if _shares_axes(first, load)), None)
        if shared is None:
            firsts.append(load)
            series.append(loads[number].size)
        else:
            series[shared] = series[shared] + firsts[shared].alignment(load) * loads[number].size
    at = np.abs(progress[:, None] - marked).argmin(axis=0)
    for load, values in zip(firsts, series, strict=True):
        # Steady friction by itself is told in a word, and needs no diagram.
        if any(e.table or not e.opposes for e in given if e.varies and _shares_axes(load, e)):
            x, name = _abscissa(study, load, motion, progress)
            heading = study.notation.say("forces.load_diagram", link=LinkRef(load.link))
            y = Axis("F", "N") if load.point else Axis("M", "N·m")
            yield _Plot(heading, load.link, name, y, Curve(x, values), (x + 1j * values)[at])


def _shares_axes(first: Load, second: Load) -> bool:
    return bool(first.alignment(second)) and (first.over == "travel") == (second.over == "travel")


def _abscissa(
    study: Study, load: Load, motion: Motion, progress: np.ndarray
) -> tuple[np.ndarray, tuple[Symbol, str]]:
    cycle = study.cycle
    if load.over == "travel":
        return point_travel(cycle, motion, load), (Symbol("s", (load.point or "",)), "m")
    own = cycle.travel_of(load.link)
    if cycle.is_turn and own.stroke is None:
        return progress, (Symbol("φ", (LinkRef(study.model.drives[0].link),)), "°")
    letter, unit = ("s", "m") if own.output.slides else ("ψ", "°")
    return own.displacement(motion), (Symbol(letter, (LinkRef(own.output.link),)), unit)
