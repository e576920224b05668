"""The construction of the profile by inversion: the cam rests, and the frame turns against it."""

import cmath
import math
from collections.abc import Iterator

import numpy as np

from planbuilder.chapters.cam import symbols
from planbuilder.chapters.cam.design import BASE_SHARE, CURVATURE_SHARE, Design
from planbuilder.chapters.cam.marks import (
    Angle,
    CamMark,
    Radius,
    Role,
    Spot,
    Trace,
    circle,
    segment,
    step,
)
from planbuilder.chapters.cam.phases import State
from planbuilder.chapters.cam.size_record import CENTER, turning_lever
from planbuilder.chapters.cam.symbols import angle, length
from planbuilder.construction.formulas import PI, Calculation, Formula, Number, call
from planbuilder.construction.geometry import unit
from planbuilder.construction.record import Construction, Step
from planbuilder.construction.symbols import PointName, Symbol
from planbuilder.core.wording import Message

FACE_MARGIN = 1.1
"""A flat face is drawn this much wider than the contact's travel."""
_HALF_ARC = math.radians(55)


class ProfileFigure:
    """The record, in axes through the cam's centre. All positions lie within `rim`."""

    roller_step = 5
    """The index of the step that finds the roller."""

    def __init__(self, design: Design, first_number: int) -> None:
        self.design, self.cam, self.first_number = design, design.cam, first_number
        self.positions, self.fine = design.programme.positions, design.programme.fine
        self.turns = design.follower.inversion(self.positions)
        self.places = design.pitch(self.positions)
        margin = 1.0 if self.cam.is_rounded else FACE_MARGIN
        self.half_face = margin * design.face_diameter / 2 if self.cam.is_flat else 0.0
        highest = float(np.abs(design.pitch(self.fine)).max())
        roller = design.roller_radius
        reach = max(highest + self.cam.has_groove * roller, design.base_radius + roller)
        reach = math.hypot(max(reach, 1.05 * highest), self.half_face)
        self.rim = max(1.03 * reach, abs(design.pivot) if self.cam.arm else 0.0)
        self.record = Construction("mechanism", list(self._steps()))

    def open_way(self, share: float) -> complex:
        """A direction at `share` of the longest dwell, where few lines pass."""
        phase = max(
            self.design.programme.phases,
            key=lambda p: (not p.stroke, p.angle * (1 if p.low else 1.5)),
        )
        turn = cmath.rect(1, -self.cam.sense * math.radians(phase.start + share * phase.angle))
        return unit(-self.design.center) * turn

    def _steps(self) -> Iterator[Step]:
        cam = self.cam
        kind = "rocker" if cam.arm else "offset" if self.design.offset else "axial"
        yield step("arc", Message(f"cam.circles_{kind}"), self._circles())
        yield step("line", Message(f"cam.invert_{kind}"), self._inverted())
        yield step("lay", Message(f"cam.place_{'rocker' if cam.arm else 'slider'}"), self._placed())
        if cam.is_flat:
            yield from self._face_steps()
            return
        if cam.has_roller:
            pitch = self._named(self.design.pitch(self.fine), "pitch", 0.2)
            yield step("line", Message("cam.join_pitch"), [pitch])
            yield from self._roller_steps()
        else:
            edge = self._named(self.design.pitch(self.fine), "working", 0.5)
            yield step("line", Message("cam.join_edge"), [edge])
        yield self._control()

    def _circles(self) -> Iterator[CamMark]:
        design, radius = self.design, self.design.base_radius
        yield Spot(0j, CENTER, is_marked=False)
        for way in (1, 1j):
            yield segment(-way * self.rim, way * self.rim, "axis")
        yield circle(0j, radius, "guide")
        yield Radius(0j, radius * self.open_way(0.36), length(symbols.BASE_RADIUS, radius))
        if self.cam.arm:
            distance = abs(design.pivot)
            yield circle(0j, distance)
            way = self.open_way(0.5) * unit(design.pivot / -design.center)
            yield Radius(0j, distance * way, length(symbols.DISTANCE, distance))
        elif design.offset:
            yield circle(0j, abs(design.offset), "guide")

    def _names(self) -> list[str]:
        """Without a near dwell, the last position is the first again and has no name."""
        names = [str(self.first_number + index) for index in range(len(self.places))]
        return names if self.positions.angle[-1] < 360 - 1e-6 else names[:-1]

    def _inverted(self) -> Iterator[CamMark]:
        design = self.design
        if self.cam.arm:
            end = design.pivot
            for name, turn in zip(self._names(), self.turns, strict=False):
                is_first = name == str(self.first_number)
                yield Spot(end * turn, PointName(f"C{name}"), not is_first, unit(end * turn))
        else:
            end = complex(design.offset, math.sqrt(self.rim**2 - design.offset**2))
            for name, turn in zip(self._names(), self.turns, strict=False):
                yield segment(design.offset * turn, end * turn)
                yield Spot(end * turn, PointName(name), True, 1j * turn, is_marked=False)
        for phase in design.programme.phases:
            start = unit(end) * cmath.rect(1, -self.cam.sense * math.radians(phase.start))
            size = symbols.phase_angle(phase)
            sweep = -self.cam.sense * math.radians(phase.angle)
            yield Angle(0j, start, sweep, size, self.rim, 0.0 if self.cam.arm else self.rim)

    def _placed(self) -> Iterator[CamMark]:
        ends = (0, int(np.argmax(self.positions.lift.round(12))), self.design.control)
        for index, name in enumerate(self._names()):
            place, turn = self.places[index], self.turns[index]
            yield Spot(place, PointName(f"A{name}"), index not in ends, unit(place))
            if self.cam.arm:
                yield segment(self.design.pivot * turn, place)
            elif not self.cam.is_flat:
                yield Spot(-self.design.center * turn)

    def _named(self, points: np.ndarray, name: str, share: float) -> Trace:
        """A profile, named where it crosses the longest dwell."""
        ways = (self.open_way(share + shift) for shift in (0.3, 0.26, 0.34))
        anchors = [complex(points[np.argmin(np.abs(unit(points) - way))]) for way in ways]
        role: Role = "pitch" if name == "pitch" else "result"
        return Trace(points, role, Message(f"cam.profile_{name}"), anchors)

    def _curvature(self) -> list[CamMark]:
        design, state = self.design, self.design.sharpest
        if math.isclose(design.min_curvature_radius, design.base_radius):
            return []
        at = complex((design.working if self.cam.is_flat else design.pitch)(state))
        center = at - design.min_curvature_radius * complex(design.normal(state))
        radius = length(symbols.MIN_CURVATURE, design.min_curvature_radius)
        return [Spot(center), Radius(center, at, radius)]

    def _rollers(self) -> Iterator[Trace]:
        """Arcs that face the cam; whole circles in a groove, which has two walls."""
        half = math.pi if self.cam.has_groove else _HALF_ARC
        arc = -self.design.roller_radius * np.exp(1j * np.linspace(-half, half, 121))
        for place, normal in zip(self.places, self.design.normal(self.positions), strict=True):
            yield Trace(place + normal * arc)

    def _roller_steps(self) -> Iterator[Step]:
        design, radius = self.design, self.design.roller_radius
        curvature = length(symbols.MIN_CURVATURE, design.min_curvature_radius)
        yield step(
            "read", Message("cam.find_curvature"), self._curvature(), [Calculation(curvature)]
        )
        shares: list[Formula] = [
            Number(BASE_SHARE) * length(symbols.BASE_RADIUS, design.base_radius),
            Number(CURVATURE_SHARE) * curvature,
            Number(CURVATURE_SHARE) * length(symbols.MIN_CONCAVE, design.min_concave_radius),
        ]
        bounds = [
            Calculation(length(symbols.indexed("r", "roller", str(number)), bound), formula)
            for number, (bound, formula) in enumerate(
                zip(design.usual_rollers, shares, strict=False), 1
            )
        ]
        roller, start = length(symbols.ROLLER, radius), self.places[0]
        marks = [
            *self._rollers(),
            Radius(start, start + radius * unit(start) * cmath.rect(1, self.cam.sense), roller),
        ]
        how = "round" if self.cam.is_rounded or self.cam.cam_radius else "chosen"
        reason = Message("cam.roller_given" if self.cam.roller_radius else f"cam.roller_{how}")
        yield step("arc", reason, marks, [*bounds, Calculation(roller)])
        walls = [self._named(design.outline(), "working", 0.5)]
        if self.cam.has_groove:
            walls.append(self._named(design.outline(1), "outer", 0.35))
        reason = Message("cam.envelope_groove" if self.cam.has_groove else "cam.envelope_rollers")
        yield step("line", reason, walls)

    def _face_steps(self) -> Iterator[Step]:
        design = self.design
        faces = [
            segment(place - self.half_face * turn, place + self.half_face * turn)
            for place, turn in zip(self.places, self.turns, strict=True)
        ]
        reach = length(Symbol("b", ("max",)), design.face_reach)
        least = symbols.indexed("d", "face", " min") if self.cam.is_rounded else symbols.FACE
        widths = [Calculation(length(least, 2 * design.face_reach), Number(2) * reach)]
        if self.cam.is_rounded:
            widths.append(Calculation(length(symbols.FACE, design.face_diameter)))
        yield step("line", Message("cam.faces"), faces, widths)
        profile = self._named(design.outline(), "working", 0.5)
        yield step("line", Message("cam.envelope_faces"), [profile, *self._curvature()])
        state, number = self._control_position()
        lift, first, second = symbols.motion_at(state, number)
        base = length(symbols.BASE_RADIUS, design.base_radius)
        radius = length(Symbol("R", (number,)), abs(design.working(state)))
        curvature = length(Symbol("ρ", (number,)), design.curvature_radius(state))
        calculations = [
            Calculation(radius, call("sqrt", (base + lift) ** 2 + first**2)),
            Calculation(curvature, base + lift + second),
        ]
        yield step("read", Message("cam.control_flat", number=number), (), calculations)

    def _control_position(self) -> tuple[State, str]:
        index = self.design.control
        return self.positions[index], str(index + self.first_number)

    def _control(self) -> Step:
        design, (state, number) = self.design, self._control_position()
        place, normal = complex(design.pitch(state)), complex(design.normal(state))
        way = complex(design.follower.way(state) * design.follower.inversion(state))
        pressure = angle(Symbol("θ", (number,)), design.pressure_angle(state))
        formulas = _rocker_formulas if self.cam.arm else _slider_formulas
        before, radius, slope = formulas(design, state, number)
        calculations = [
            *before,
            Calculation(length(Symbol("r", (number,)), abs(place)), radius),
            Calculation(pressure, call("arctan", slope)),
        ]
        mark = Angle(place, way, cmath.phase(normal / way), pressure)
        return step("read", Message("cam.control", number=number), [mark], calculations)


_Formulas = tuple[list[Calculation], Formula, Formula]
"""What must be found first, then a position's pitch radius and the tangent of its θ."""


def _rocker_formulas(design: Design, state: State, number: str) -> _Formulas:
    lift, first, _ = symbols.motion_at(state, number)
    arm = length(symbols.ARM, design.cam.arm or 0)
    distance = length(symbols.DISTANCE, abs(design.pivot))
    swing = math.degrees(state.lift / (design.cam.arm or 1))
    turned = angle(Symbol("γ", (number,)), design.initial_angle + swing)
    swung = Number(180, "180°") * lift / (PI * arm)
    before = Calculation(turned, angle(symbols.INITIAL_ANGLE, design.initial_angle) + swung)
    along = distance * call("cos", turned)
    radius = call("sqrt", distance**2 + arm**2 - Number(2) * arm * along)
    lever = first + arm - along if design.cam.sense > 0 else first - arm + along
    return [before], radius, lever / (distance * call("sin", turned))


def _slider_formulas(design: Design, state: State, number: str) -> _Formulas:
    lift, first, _ = symbols.motion_at(state, number)
    base = length(symbols.BASE_RADIUS, design.base_radius)
    if not design.offset:
        return [], base + lift, first / (base + lift)
    height = length(symbols.BASE_HEIGHT, -design.center.imag)
    offset = length(symbols.OFFSET, design.offset)
    before = [] if design.is_least else [Calculation(height, call("sqrt", base**2 - offset**2))]
    radius = call("sqrt", (height + lift) ** 2 + offset**2)
    return before, radius, turning_lever(design, first) / (height + lift)
