"""The run's graphs."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from planbuilder.chapters.common.diagrams import Axis, Diagram
from planbuilder.chapters.common.reduction_formulas import Terms, center_of
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.transient.law import run_of
from planbuilder.chapters.transient.positions import stations
from planbuilder.chapters.transient.report import (
    Series,
    inertia_series,
    moment_series,
    working_shares,
)
from planbuilder.chapters.transient.symbols import MOTOR_MOMENT, MOTOR_RPM, TIME, WORK, Named, Names
from planbuilder.chapters.transient.views import run_graph_view
from planbuilder.construction.symbols import LinkRef, Symbol
from planbuilder.construction.text import Rich
from planbuilder.drawing.shapes import Pen
from planbuilder.drawing.views.graphs import Curve, Graph
from planbuilder.linkage.forces.reduction import analogues
from planbuilder.linkage.kinematics.mechanism import TURN

_LEAST_TERM = 0.03
"""A term below this share of the largest curve would merge with the axis."""
_SMALL_PART = 0.25
_MOST_CURVES = 5
_NUMBER_ROOM = 0.03
"""The share of an axis that a position's number needs."""


def axis_of(named: Named) -> Axis:
    return Axis(str(named.symbol.base), named.unit)


def analogue_series(study: Study, gone: np.ndarray) -> tuple[list[Series], list[Series]]:
    """Those that the loads and masses are multiplied by: of the points, and of the links."""
    run, model = run_of(study), study.model
    motion, drive = analogues(study.cycle, run.machine.values(gone)), model.drives[0]
    terms, gaps = Terms(model, motion), np.where(motion.singular, np.nan, 0.0)
    shares = [share for own in working_shares(run).values() for share in own]
    turning = [each.link for each in shares if each.turning]
    turning += [load.link for load in model.loads if not load.point]
    with np.errstate(all="ignore"):
        points = {
            center_of(link): motion.body(link.id).point(link.center)[1]
            for link in (model.links[each.link] for each in shares if not each.turning)
        }
    points |= {(load.point,): motion.velocity(load.point) for load in model.loads if load.point}
    if run.settings.thrust and drive.actuator:
        points = {(LinkRef(drive.actuator),): run.machine.at(gone).arm, **points}
    quantities = (
        [terms.velocity(index, np.abs(values)) for index, values in points.items()],
        [terms.spin(k) for k in dict.fromkeys(turning) if drive.is_linear or k != drive.link],
    )
    of_points, of_links = (
        [
            (Named(each.symbol, each.unit), np.real(each.value) + gaps)
            for each in kind
            if np.nanmax(np.abs(each.value + gaps), initial=0) > 1e-9
        ]
        for kind in quantities
    )
    return of_points, of_links


class Graphs:
    """Each method gives its graphs, but for those that would be zero throughout."""

    def __init__(self, study: Study) -> None:
        self.study, self.notation, self.run = study, study.notation, run_of(study)
        self.names, self.fine = Names(study.model), self.run.fine
        self.stations = study.once(stations)
        self.way = (self.names.way, self.fine.sample.gone, self.stations.state.sample.gone)

    def drive(self) -> tuple[Named, list[Diagram]]:
        """The driving force over its own way, or the motor's curve; and what lies along x."""
        run, names, sample = self.run, self.names, self.fine.sample
        if motor := run.settings.motor:
            used = [
                motor.rpm(float(each)) for each in (self.fine.speed.min(), self.fine.speed.max())
            ]
            top = max(motor.curve.speeds[1], used[1])
            least = min(motor.curve.speeds[0], used[0])
            rpm = np.linspace(least, top, 401)
            moment = np.array([motor.curve.moment(each) for each in rpm.tolist()])
            x = (MOTOR_RPM, rpm, np.empty(0))
            return MOTOR_RPM, self._diagram("motor", MOTOR_MOMENT, [(MOTOR_MOMENT, moment)], x)
        thrust = run.settings.thrust
        if thrust is None or (thrust.is_constant and not run.machine.drive.actuator):
            return names.way, []
        x = (names.travel, sample.travel, self.stations.state.sample.travel)
        return names.travel, self._diagram(
            "thrust", names.thrust, [(names.thrust, sample.thrust)], x
        )

    def loads(self) -> list[Diagram]:
        """Those that vary."""
        model, found = self.study.model, []
        sense = 1 if self.run.machine.drive.is_linear else self.run.machine.drive.sense
        every = list(zip(model.loads, self.names.efforts, self.fine.sample.loads, strict=False))
        for name, letter, unit in (("forces", "F", "N"), ("couples", "M", "N·m")):
            lines = [
                (Named(symbol, unit), values if load.point else sense * values)
                for load, symbol, values in every
                if bool(load.point) == (letter == "F") and np.ptp(values) > 1e-9
            ]
            found += self._diagram(name, Named(Symbol(letter), unit), lines, leads=len(lines))
        return found

    def analogues(self) -> list[Diagram]:
        length, found = self.run.machine.length, []
        gone = np.linspace(0, length, int(np.clip(length / TURN * 120, 180, 3600)) + 1)
        x = (self.names.way, gone, self.way[2])
        kinds = zip(("velocities", "spins"), analogue_series(self.study, gone), strict=True)
        for name, lines in kinds:
            if lines:
                whole = lines[0][0].indexed("q")
                found += self._diagram(name, whole, lines[:_MOST_CURVES], x, leads=_MOST_CURVES)
        return found

    def works(self) -> list[Diagram]:
        """The sum stands alone, since the chords are constructed on it."""
        moment, fine, kind = self.names.moment, self.fine, self.names.kind
        terms = _seen(moment_series(self.study, fine))
        parts = self._diagram(f"moments_{kind}", moment.indexed(), terms, leads=_MOST_CURVES)
        integral = ("work", self.run.machine.unit)
        return [
            *(parts if len(terms) > 1 else []),
            *self._diagram(f"moment_{kind}", moment, [(moment, fine.moment)], integral=integral),
            *self._diagram("work", WORK, [(WORK, fine.work)]),
        ]

    def inertia(self) -> list[Diagram]:
        """Under a large constant part the terms that vary would not be seen, so they go apart."""
        inertia, whole, kind = self.names.inertia, self.fine.sample.inertia, self.names.kind
        every = inertia_series(self.study, self.fine)
        varying = _seen([each for each in every if np.ptp(each[1]) > 1e-9 * whole.max()])
        terms = [
            (named, values)
            for named, values in _seen(every)
            if np.abs(values - whole).max() > _LEAST_TERM * whole.max()
        ]
        apart = []
        if varying and max(values.max() for _, values in varying) < _SMALL_PART * whole.max():
            name, terms = f"varying_{kind}", []
            apart = self._diagram(name, inertia.indexed(), varying, leads=_MOST_CURVES)
        lines = [(inertia, whole), *terms]
        return [*apart, *self._diagram(f"inertia_{kind}", inertia.indexed(), lines)]

    def law(self) -> list[Diagram]:
        names, fine = self.names, self.fine
        time = np.where(fine.sample.gone <= self.run.timed, fine.time, np.nan)
        return [
            *self._with_peak(f"speed_{names.kind}", names.speed, fine.speed),
            *self._with_peak(f"acceleration_{names.kind}", names.acceleration, fine.acceleration),
            *self._diagram("time", TIME, [(TIME, time)]),
        ]

    def in_time(self) -> list[Diagram]:
        names, fine, numbered = self.names, self.fine, self.stations.state
        # Only the way that is timed: past it the clock stands.
        own = np.append(True, np.diff(fine.time) > 0)
        is_timed = numbered.sample.gone <= self.run.timed + 2e-3 * self.run.machine.length
        x = (TIME, fine.time[own], numbered.time[is_timed])
        return [
            diagram
            for name, named, values in (
                ("way", names.way, fine.sample.gone),
                ("speed", names.speed, fine.speed),
            )
            for diagram in self._diagram(
                f"{name}_in_time_{names.kind}", named, [(named, values[own])], x
            )
        ]

    def _with_peak(self, name: str, named: Named, values: np.ndarray) -> list[Diagram]:
        peak = self.notation.symbol(named.marked("max").symbol)
        return self._diagram(name, named, [(named, values)], peak=peak)

    def _diagram(
        self,
        name: str,
        whole: Named,
        lines: Sequence[Series],
        x: tuple[Named, np.ndarray, np.ndarray] | None = None,
        leads: int = 1,
        integral: tuple[str, float] | None = None,
        peak: Rich = "",
    ) -> list[Diagram]:
        """`x` is the abscissa with its values, in fine steps and at the numbered positions.

        The first `leads` lines are thick. A lone one is named on its axis.
        """
        notation, (along, abscissas, places) = self.notation, x or self.way
        largest = max((float(np.nanmax(np.abs(values))) for _, values in lines), default=0.0)
        if largest < 1e-9:
            return []
        is_alone = len(lines) == 1
        on_axis, factor = (lines[0][0] if is_alone else whole).fitted(largest)
        curves = [
            Curve(
                abscissas,
                values,
                "" if is_alone else notation.symbol(named.symbol),
                Pen.THICK if index < leads else Pen.MEDIUM,
            )
            for index, (named, values) in enumerate(lines)
        ]
        graph = Graph(
            curves,
            notation.heading(*along),
            notation.heading(*on_axis),
            list(self._ticks(places)),
            is_angle=along.unit == "°",
        )
        heading = notation.say(f"transient.diagram_{name}")
        short = name.removesuffix(f"_{self.names.kind}")
        view = partial(run_graph_view, notation, short, factor, peak)
        return [Diagram(short, heading, graph, axis_of(whole), view, integral)]

    def _ticks(self, places: np.ndarray) -> Iterator[tuple[float, str]]:
        """Of positions that crowd together, only the first is numbered."""
        last = -np.inf
        for place, position in zip(places.tolist(), self.stations.positions, strict=False):
            has_room = place - last >= _NUMBER_ROOM * places[-1]
            last = place if has_room else last
            yield place, position.number if has_room else ""


def _seen(terms: list[Series]) -> list[Series]:
    """The largest of them."""
    sizes = [float(np.abs(values).max()) for _, values in terms]
    least = max([_LEAST_TERM * max(sizes, default=0), *sorted(sizes)[-_MOST_CURVES:][:1]])
    return [term for term, size in zip(terms, sizes, strict=True) if size >= least]
