"""The construction of the least base radius: on the s–s′ diagram, or on s–s″ for a flat face."""

import cmath
import math
from collections.abc import Iterator

import numpy as np
import shapely

from planbuilder.chapters.cam import symbols
from planbuilder.chapters.cam.design import Design
from planbuilder.chapters.cam.marks import (
    Angle,
    CamMark,
    Distance,
    Region,
    Spot,
    Trace,
    circle,
    segment,
    step,
)
from planbuilder.chapters.cam.phases import State
from planbuilder.chapters.cam.sizing import Tangent
from planbuilder.chapters.cam.symbols import angle, length
from planbuilder.construction.formulas import (
    Calculation,
    Formula,
    Number,
    Quantity,
    Scale,
    Segment,
    call,
)
from planbuilder.construction.geometry import dot, unit
from planbuilder.construction.record import Construction, Step
from planbuilder.construction.symbols import PointName, Symbol
from planbuilder.core.wording import Message

CENTER, PIVOT, LEAST_CENTER = PointName("O"), PointName("C"), PointName("O′")
_PAST = 0.14
"""How far construction lines run past their last point, as a share of the figure's size."""
_ZONE_LINES = 80
_AT_REST = State(*np.zeros(4))


def size_record(design: Design, first_number: int) -> Construction:
    figure = (_Convexity if design.cam.is_flat else _Limits)(design, first_number)
    return Construction("mechanism", list(figure.steps()))


class _Diagram:
    def __init__(self, design: Design, first_number: int) -> None:
        self.design, self.cam, self.follower = design, design.cam, design.follower
        self.positions, self.first_number = design.programme.positions, first_number
        self.past = _PAST * (design.least_radius + design.cam.stroke)
        self.lowest = PointName(f"A{first_number}")
        self.base_radius = length(symbols.BASE_RADIUS, design.base_radius)

    def tip(self, state: State) -> np.ndarray:
        return self.follower.tip(state)

    def plotted(self, path: list[CamMark], kind: str) -> Iterator[Step]:
        places, tips = self.follower.place(self.positions), self.tip(self.positions)
        top = int(np.argmax(self.positions.lift.round(12)))
        marks = [
            *path,
            Spot(0j, self.lowest, towards=-1j),
            Spot(places[top], PointName(f"A{top + self.first_number}")),
        ]
        yield step("lay", Message(f"cam.lay_lifts_{'arc' if self.cam.arm else 'line'}"), marks)
        marks = []
        for number, (place, tip) in enumerate(zip(places, tips, strict=True), self.first_number):
            if abs(tip - place) > 1e-6 * self.cam.stroke:
                name = PointName(str(number))
                marks += [segment(place, tip), Spot(tip, name, True, unit(tip - place))]
        yield step("lay", Message(f"cam.lay_{kind}"), marks)
        curve = Trace(self.tip(self.design.programme.fine), "result")
        yield step("line", Message(f"cam.join_{kind}"), [curve])

    def straight_path(self) -> list[CamMark]:
        stroke, tips = self.cam.stroke, self.tip(self.design.programme.fine)
        bottom = min(self.design.center.imag, self.design.least_center.imag) - self.past
        height = length(symbols.STROKE, stroke)
        return [
            segment(1j * bottom, 1j * (stroke + self.past / 2), "axis"),
            Distance(0j, 1j * stroke, 1j, height, complex(tips.real.max()), 1.6),
        ]

    def measured(self, quantity: Quantity, ends: tuple[PointName, PointName]) -> Calculation:
        drawn = Segment("mechanism", ends, quantity.value / symbols.MILLIMETRES)
        return Calculation(quantity, drawn * Scale("mechanism") * Number(symbols.MILLIMETRES))


class _Convexity(_Diagram):
    def tip(self, state: State) -> np.ndarray:
        return state.second + 1j * state.lift

    def steps(self) -> Iterator[Step]:
        design = self.design
        yield from self.plotted(self.straight_path(), "second")
        state = design.sharpest if design.sharpest.lift + design.sharpest.second < 0 else _AT_REST
        touch, crossing = complex(self.tip(state)), 1j * float(state.lift + state.second)
        way = cmath.rect(self.past, -math.pi / 4)
        marks: list[CamMark] = [
            segment(touch - way, crossing + way / 2, "guide"),
            Spot(touch, PointName("K") if touch else None, towards=-1 - 1j),
            Angle(crossing, 1j, math.pi / 4, angle(Symbol(""), 45)),
        ]
        yield step("line", Message("cam.convex_tangent"), marks)
        margin = length(symbols.MIN_CURVATURE, self.cam.min_curvature_radius)
        lift, _, second = symbols.motion_at(state, "K" if touch else str(self.first_number))
        least, center = -1j * design.least_radius, -1j * design.base_radius
        edge = complex(self.tip(design.programme.fine).real.max())
        marks = [
            Spot(center, CENTER, towards=-1),
            Distance(crossing, least, 1j, margin, 0j, 1.4),
            Distance(0j, center, 1j, self.base_radius, edge, 1.6),
        ]
        symbol = symbols.BASE_RADIUS if design.is_least else symbols.LEAST_RADIUS
        calculations = [
            Calculation(length(symbol, design.least_radius), margin - lift - second),
            *([] if design.is_least else [Calculation(self.base_radius)]),
        ]
        choice = "convex" if design.is_least else "given" if design.is_given else "convex_round"
        reason = f"cam.center_{choice}"
        yield step("read", Message(reason), marks, calculations)


class _Limits(_Diagram):
    def steps(self) -> Iterator[Step]:
        cam, design = self.cam, self.design
        yield from self.plotted(self._arc_path() if cam.arm else self.straight_path(), "first")
        apex = design.zone.nearest() or design.least_center
        farthest = design.least_center if design.is_given else design.center
        reach = abs(farthest - apex) + 1.5 * self.past
        tangents = design.zone.tangents(design.least_center)
        marks = [mark for each in tangents for mark in self._tangent(each, apex, reach)]
        reason = Message("cam.tangents_both" if cam.pressure_angles[1] else "cam.tangents_rise")
        yield step("line", reason, [*marks, self._zone(apex, reach, tangents)])
        if design.is_given:
            choice = "given"
        elif cam.arm:
            choice = "distance" if cam.center_distance else "best"
        else:
            choice = "best" if cam.offset is None else "offset" if cam.offset else "axial"
        is_rounded = not (design.is_least or design.is_given)
        if is_rounded:
            least = length(symbols.LEAST_RADIUS, design.least_radius)
            spot = Spot(design.least_center, LEAST_CENTER, towards=-1)
            is_apart = abs(design.center - design.least_center) > 0.01 * design.base_radius
            name = LEAST_CENTER if is_apart else CENTER
            reason = Message(f"cam.center_{choice}", center=name)
            yield step(
                "meet", reason, [spot][:is_apart], [self.measured(least, (name, self.lowest))]
            )
        else:
            reason = Message(f"cam.center_{choice}", center=CENTER)
            yield step("meet", reason, self._center(), self._sizes())
        if not cam.arm and not design.is_given:
            yield self._check(min(tangents, key=self._miss))
        if is_rounded:
            reason = Message("cam.center_round_rocker" if cam.arm else "cam.center_round")
            yield step("lay", reason, self._center(), self._sizes())

    def _arc_path(self) -> list[CamMark]:
        pivot, lifts = complex(self.cam.arm or 0), np.linspace(0, self.cam.stroke, 60)
        rise = State(0 * lifts, lifts, 0 * lifts, 0 * lifts)
        path = self.follower.place(rise)
        swing, tips = self.cam.stroke / pivot.real, self.tip(self.design.programme.fine)
        top, outwards = complex(path[-1]), complex(self.follower.way(rise[-1]))
        reach = float(np.abs(tips - pivot).max())
        return [
            Trace(path, "axis"),
            *(segment(pivot, place) for place in self.follower.place(self.positions)),
            segment(pivot, 0j, "guide"),
            Spot(pivot, PIVOT, towards=1),
            Angle(pivot, -1, -swing, angle(symbols.SWING, math.degrees(swing)), reach, pivot.real),
            Distance(
                top, pivot, 1j * outwards, length(symbols.ARM, pivot.real), top, 1.3 * outwards
            ),
        ]

    def _tangent(self, tangent: Tangent, apex: complex, reach: float) -> Iterator[CamMark]:
        start, way = tangent.through, tangent.direction
        end = start + way * (dot(way, apex - start) + reach)
        yield segment(start - way * self.past / 2, end, "guide")
        down = -complex(self.follower.way(tangent.state))
        yield Angle(start, down, cmath.phase(way / down), angle(symbols.LIMIT, abs(tangent.angle)))

    def _zone(self, apex: complex, reach: float, tangents: list[Tangent]) -> Region:
        zone = self.design.zone
        every = len(zone.through) // _ZONE_LINES
        through = np.append(zone.through[::every], [each.through for each in tangents])
        normals = np.append(zone.normals[::every], [each.normal for each in tangents])
        far = 2 * (np.abs(through - apex).max() + reach)
        corners = through[:, None] + normals[:, None] * far * np.array([1j, 1 + 1j, 1 - 1j, -1j])
        outlines = [*corners, circle(apex, 0.9 * reach).points]
        region = shapely.intersection_all(
            [shapely.Polygon(np.c_[each.real, each.imag]) for each in outlines]
        )
        return Region(shapely.get_coordinates(region) @ np.array([1, 1j]))

    def _center(self) -> Iterator[CamMark]:
        design, center = self.design, self.design.center
        yield Spot(center, CENTER, towards=-1 if center.real <= 0 else 1)
        if self.cam.arm:
            pivot, distance = complex(self.cam.arm), length(symbols.DISTANCE, abs(design.pivot))
            yield Distance(center, pivot, unit(design.pivot), distance, center)
            initial = angle(symbols.INITIAL_ANGLE, design.initial_angle)
            yield Angle(pivot, -1, math.radians(design.initial_angle), initial)
        elif design.offset:
            offset, below = length(symbols.OFFSET, abs(design.offset)), center - 1.2j * self.past
            yield Distance(center, 1j * center.imag, 1, offset, below, -0.6j)
        if self.cam.arm or design.offset:
            yield Distance(center, 0j, unit(-center), self.base_radius, center)
        else:
            edge = complex(self.tip(design.programme.fine).real.max())
            yield Distance(center, 0j, 1j, self.base_radius, edge, 1.6)

    def _sizes(self) -> Iterator[Calculation]:
        design, radius = self.design, self.base_radius
        if design.is_given:
            yield Calculation(length(symbols.LEAST_RADIUS, design.least_radius))
        yield Calculation(radius)
        if not self.cam.arm:
            if design.offset or self.cam.offset is None:
                yield Calculation(length(symbols.OFFSET, design.offset))
            return
        arm, distance = (
            length(symbols.ARM, self.cam.arm),
            length(symbols.DISTANCE, abs(design.pivot)),
        )
        yield Calculation(distance)
        cosine = (distance**2 + arm**2 - radius**2) / (Number(2) * distance * arm)
        yield Calculation(
            angle(symbols.INITIAL_ANGLE, design.initial_angle), call("arccos", cosine)
        )

    def _miss(self, tangent: Tangent) -> tuple[float, float]:
        """How far a line passes from the centre; of lines through it, the rise's comes first."""
        gap = abs(dot(tangent.normal, self.design.least_center - tangent.through))
        return round(gap / self.design.base_radius, 4), -tangent.angle

    def _check(self, tangent: Tangent) -> Step:
        design = self.design
        lift, first, _ = symbols.motion_at(tangent.state, "K")
        least = "" if design.is_least else " min"
        height = length(Symbol("s", ("0" + least,)), -design.least_center.imag)
        radius = length(Symbol("r", ("0" + least,)), design.least_radius)
        offset = length(symbols.OFFSET, design.offset)
        lever = turning_lever(design, first)
        lever = lever if tangent.angle > 0 else call("abs", lever)
        limit = call("tan", angle(symbols.LIMIT, abs(tangent.angle)))
        calculations = [Calculation(height if design.offset else radius, lever / limit - lift)]
        if design.offset:
            calculations.append(Calculation(radius, call("sqrt", height**2 + offset**2)))
        touch = Spot(tangent.through, PointName("K"), towards=-tangent.normal)
        return step("read", Message("cam.check_radius"), [touch], calculations)


def turning_lever(design: Design, first: Quantity) -> Formula:
    """s′ ∓ e: the numerator of a sliding follower's tan θ."""
    if not design.offset:
        return first
    offset = length(symbols.OFFSET, design.offset)
    return first - offset if design.cam.sense > 0 else first + offset
