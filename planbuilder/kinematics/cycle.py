"""The cycle: the output link, its extreme positions and strokes, and the numbered positions."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from planbuilder.construction.geometry import Values
from planbuilder.errors import InputError
from planbuilder.kinematics.mechanism import TURN, Mechanism
from planbuilder.kinematics.output import Output
from planbuilder.kinematics.telling import telling_position
from planbuilder.kinematics.track import lowest
from planbuilder.kinematics.working_stroke import most_loaded_way, resisted_way, stroke_loads
from planbuilder.model.drives import Cycle
from planbuilder.model.links import FRAME
from planbuilder.wording import Message

_GRID = 721
_NEWTON_STEPS = 3
_SAME_POSITION = 0.05
"""Degrees within which an extreme position needs no number of its own."""
_DEAD_POINT_CLEARANCE = 0.02


@dataclass(frozen=True)
class Stroke:
    """The working stroke runs from the drive's angle `begins` through `working_angle` degrees."""

    begins: float
    ends: float
    working_angle: float
    sign: int
    """The sign of the output link's velocity in the working stroke."""
    origin: float
    length: float
    """With `origin`, the output's coordinate at `begins`: in metres, or in radians."""
    is_driven: bool
    """Whether the loads drive the link, as in an engine."""

    @property
    def idle_angle(self) -> float:
        return TURN - self.working_angle


@dataclass(frozen=True)
class Position:
    number: str
    """As the sheet prints it. An added extreme position has a prime; a lone position, nothing."""
    value: float
    is_extreme: bool = False


class Course:
    """The way that a mechanism goes through one cycle."""

    def __init__(self, mechanism: Mechanism) -> None:
        self.mechanism = mechanism
        self.settings = mechanism.model.cycle or Cycle(start=mechanism.start)
        self.is_engine = False
        """Whether the output's loads are taken to drive it where the file does not say."""

    @cached_property
    def output(self) -> Output:
        """The file's choice, the powering piston, or else the last link paired with the frame,
        one with a load of its strokes by preference."""
        model, chain = self.mechanism.model, self.mechanism.chain
        groups = self.mechanism.structure.groups
        grounded = {
            pair.other(FRAME): pair
            for group in groups
            for pair in group.outer
            if FRAME in pair.links and pair.other(FRAME) in model.links
        }
        last_group = chain.real(groups[-1].links)
        driven = {drive.link for drive in model.drives}
        sliding = {link for pair in chain.slides if FRAME not in pair.links for link in pair.links}
        loaded = {load.link for load in model.loads if load.follows_strokes}
        last = max(
            (link for link in reversed(grounded) if link not in driven),
            key=lambda link: (link in loaded, link in last_group, link not in sliding),
            default=last_group[0],
        )
        actuator = model.drives[0].actuator if model.drives else None
        link = self.settings.output or actuator or last
        is_chosen = link in (self.settings.output, actuator) and link not in grounded
        is_piston = is_chosen and any(
            pair.links[1] == link and (pair.is_straight or link == actuator)
            for pair in chain.slides
        )
        return Output(link, chain.slide_of(link) if is_piston else grounded.get(link))

    @property
    def is_turn(self) -> bool:
        """Whether the cycle is one whole turn, as against a limited range."""
        return self.settings.end is None and self.mechanism.turns_fully

    @cached_property
    def stroke(self) -> Stroke | None:
        """None where the output turns fully, stands still, or is not back after one turn."""
        mechanism = self.mechanism
        if not self.is_turn:
            return None
        grid = mechanism.start + mechanism.sense * np.linspace(0, TURN, _GRID)
        coordinate = self._coordinate(grid)
        span = float(np.ptp(coordinate))
        if span < 1e-9 or abs(coordinate[-1] - coordinate[0]) > 1e-6 * span:
            return None
        (low, least), (high, most) = self._extremes(grid, coordinate)
        rising = (mechanism.sense * (high - low)) % TURN
        resisted = resisted_way(mechanism, self.output, (low, high), most - least)
        marks = [load.driving for load in stroke_loads(mechanism.model, self.output.link)]
        is_driven = True in marks or (self.is_engine and False not in marks)
        sign = (
            self.settings.working
            or (resisted and (-resisted if is_driven else resisted))
            or self._most_loaded(grid, coordinate, (low, high))
            or (1 if rising > 180 + 1e-6 else -1)
        )
        if sign > 0:
            return Stroke(low, high, rising, sign, least, most - least, resisted == -1)
        return Stroke(high, low, TURN - rising, sign, most, most - least, resisted == 1)

    def _coordinate(self, values: np.ndarray) -> Values:
        return self.output.coordinate(self.mechanism.scene(values, is_recorded=False))

    @np.errstate(all="ignore")
    def _extremes(self, grid: np.ndarray, coordinate: np.ndarray) -> list[tuple[float, float]]:
        """The drive's angle and the output's coordinate where that is least, then greatest."""
        mechanism, step = self.mechanism, TURN / (_GRID - 1)

        def height(sign: int, values: np.ndarray) -> np.ndarray:
            return sign * self._coordinate(values)

        nearest = [int(np.argmin(coordinate[:-1])), int(np.argmax(coordinate[:-1]))]
        rough = values = grid[nearest]
        # The zero of the velocity is sharp where the top of the coordinate is flat.
        for _ in range(_NEWTON_STEPS):
            _, speed, acceleration = self.output.state(
                mechanism.analogues(values, is_recorded=False)
            )
            change = np.nan_to_num(np.degrees(speed / acceleration), nan=step)
            values = np.clip(values - change, rough - step, rough + step)
        # At a dwell or a change point Newton's steps do not settle, and the top is searched for.
        for index in np.flatnonzero(np.abs(change) > 1e-7):
            curve = partial(height, (1, -1)[index])
            values[index] = lowest(curve, rough[index] - step, rough[index] + step)[0]
        here, there = self._coordinate(np.stack([rough, values], axis=1).ravel()).reshape(2, 2).T
        heights = coordinate[nearest] + there - here
        return [
            (mechanism.nearest_value(round(float(v), 9)), float(h))
            for v, h in zip(values, heights, strict=True)
        ]

    def _most_loaded(
        self, grid: np.ndarray, coordinate: np.ndarray, extremes: tuple[float, float]
    ) -> int | None:
        near, far = sorted(extremes, key=self._degrees_off)
        origin = self.settings.start
        # Midway between the extremes, the tables' origin itself depends on the working stroke.
        if origin is None and self._degrees_off(far) - self._degrees_off(near) < 1e-6:
            return None
        turned = self.mechanism.sense * (grid[1:] - (near if origin is None else origin)) % TURN
        return most_loaded_way(self.mechanism.model, self.output.link, turned, np.diff(coordinate))

    def _degrees_off(self, angle: float) -> float:
        """How far an angle is from the drive's own, either way round."""
        return abs((angle - self.mechanism.start + 180) % TURN - 180)

    @cached_property
    def span(self) -> tuple[float, float]:
        """The first drive's value at the start of the cycle and at its end."""
        mechanism, settings = self.mechanism, self.settings
        start = None if settings.start is None else mechanism.nearest_value(settings.start)
        if self.is_turn:
            if start is None:
                start = self._first_extreme(self.stroke) if self.stroke else mechanism.start
            return start, start + mechanism.sense * TURN
        # With several drives the range can be longer than a turn, and then one turn is shown.
        is_wide = mechanism.is_rotary and mechanism.track.high - mechanism.track.low > TURN
        end = self._limit(mechanism.sense) if settings.end is None else settings.end
        if start is None and settings.end is None:
            start = self._limit(-mechanism.sense)
            if is_wide:
                start = min(
                    mechanism.start, end - mechanism.sense * TURN, key=lambda v: v * mechanism.sense
                )
                end = start + mechanism.sense * TURN
        start = mechanism.start if start is None else start
        if settings.end is not None and mechanism.is_rotary and settings.start is not None:
            end += start - settings.start
        if abs(end - start) < 1e-9:
            raise InputError(Message("kinematics.empty_cycle"), "cycle.end")
        if (end - start) * mechanism.model.drives[0].speed < 0:
            raise InputError(Message("kinematics.backward_cycle"), "cycle.end")
        mechanism.require_within(np.array([start, end]))
        return start, end

    @property
    def has_turn_table(self) -> bool:
        return any(load.over == "turn" for load in self.mechanism.model.loads)

    def _first_extreme(self, stroke: Stroke) -> float:
        """Where the working stroke begins. A table over the turn may be counted from either end,
        so with one the drive's own angle tells which."""
        ends = (stroke.begins, stroke.ends) if self.has_turn_table else (stroke.begins,)
        return min(ends, key=self._degrees_off)

    def _limit(self, side: int) -> float:
        """A round value just short of the dead point, where velocities are not defined."""
        track = self.mechanism.track
        if side not in track.stops and not self.mechanism.is_rotary:
            raise InputError(Message("kinematics.endless_travel"), "cycle.end")
        width = track.high - track.low
        grain = 10.0 ** np.floor(np.log10(width / 25))
        inside = (track.high if side > 0 else track.low) - side * _DEAD_POINT_CLEARANCE * width
        return float(side * np.floor(side * inside / grain) * grain)

    def turned(self, values: Values) -> Values:
        """Degrees turned, or metres travelled, since the start of the cycle."""
        start, end = self.span
        progress = (values - start) * np.sign(end - start)
        return (progress + 1e-9) % TURN - 1e-9 if self.is_turn else progress

    def is_working(self, values: Values) -> Values:
        """Whether the output is in its working stroke, both extreme positions included."""
        stroke = self.stroke
        if stroke is None:
            return np.ones(np.shape(values), bool)
        since = (self.mechanism.sense * (values - stroke.begins) + 1e-7) % TURN
        return since <= stroke.working_angle + 2e-7

    @cached_property
    def positions(self) -> list[Position]:
        """The numbered positions of ``[cycle]``, or the drive's one position without it."""
        mechanism = self.mechanism
        if mechanism.model.cycle is None:
            return [Position("", mechanism.start)]
        first = int(mechanism.model.sheet.style["first_position"])
        values = np.linspace(*self.span, self.settings.positions, endpoint=not self.is_turn)
        extremes = (self.stroke.begins, self.stroke.ends) if self.stroke else ()
        gaps = np.array([(values - each + 180) % TURN - 180 for each in extremes]).reshape(
            -1, len(values)
        )
        near = np.abs(gaps) < _SAME_POSITION
        positions = [
            Position(str(first + index), float(value), bool(near[:, index].any()))
            for index, value in enumerate(values)
        ]
        for extreme, is_numbered in zip(extremes, near.any(axis=1), strict=True):
            if not is_numbered:
                progress = float(self.turned(extreme))
                number = f"{first + int(progress * len(values) / TURN)}′"
                while any(position.number == number for position in positions):
                    number += "′"
                positions.append(Position(number, self.span[0] + mechanism.sense * progress, True))
        return sorted(positions, key=lambda position: float(self.turned(position.value)))

    def numbered(self, numbers: tuple[str, ...], key: str) -> list[Position]:
        """The positions that a key of the file lists by number, or "all"."""
        if "all" in numbers:
            return self.positions
        by_number = {position.number: position for position in self.positions}
        for number in numbers:
            if number not in by_number:
                known = list(filter(None, by_number)) or "—"
                raise InputError(Message("kinematics.no_position", number=number, known=known), key)
        return [by_number[number] for number in dict.fromkeys(numbers)]

    @cached_property
    def main_position(self) -> Position:
        """The position drawn bold: the file's choice, or a telling one of the working stroke."""
        if self.settings.bold:
            return self.numbered((self.settings.bold,), "cycle.bold")[0]
        return telling_position(self, working=True)
