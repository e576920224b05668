"""A cam's sizes and profiles, from its data."""

import cmath
import math
from collections.abc import Iterator
from functools import cached_property
from itertools import islice

import numpy as np
import shapely

from planbuilder.chapters.cam.follower import Follower
from planbuilder.chapters.cam.laws import UNIFORM
from planbuilder.chapters.cam.phases import FollowerMotion, Phase, State, joined
from planbuilder.chapters.cam.section import Cam
from planbuilder.chapters.cam.series import rounded, sizes_from
from planbuilder.chapters.cam.sizing import Zone
from planbuilder.construction.geometry import Circle, Points, dot, intersect, unit
from planbuilder.core.errors import InputError
from planbuilder.core.units import RPM
from planbuilder.core.wording import Message

BASE_SHARE, CURVATURE_SHARE = 0.4, 0.7
"""A roller's usual bounds, as shares of the base radius and of the least radius of curvature."""
_ROUNDING = 1 + 1e-6
_SIZES_TRIED = 40
STROKES = ("rise", "fall")
_SUSPECT_LENGTH = 2.0
"""Metres from which a length was more likely meant as millimetres."""


def _millimetres(length: float, rounding: int = 0) -> float:
    """For a message: four digits, rounded up (1) or down (−1) so that the advice holds."""
    value = 1000 * length
    step = 10.0 ** (math.floor(math.log10(abs(value) or 1)) - 3)
    steps = value / step
    return step * (rounding * math.ceil(rounding * steps) if rounding else round(steps))


class Design:
    """`center` is the cam's, in the follower's axes. Profiles have their origin at that centre."""

    def __init__(self, cam: Cam) -> None:
        self.cam, self.programme = cam, FollowerMotion(cam)
        self.follower = Follower(cam.sense, cam.arm)
        self.notices = [p.law.notice for p in self.programme.phases if p.law.notice]
        self.roller_radius = 0.0
        typed = (cam.stroke, cam.offset, cam.arm, cam.base_radius, cam.min_curvature_radius)
        if (longest := max(abs(each or 0.0) for each in typed)) >= _SUSPECT_LENGTH:
            self.notices.append(Message("cam.in_metres", length=longest))
        if cam.is_flat:
            self.least_center, self.center = self._convex_centers()
        else:
            self.least_center = self._least_center()
            if cam.base_radius:
                self.center = self._center_at(cam.base_radius)
            elif cam.cam_radius:
                self.roller_radius = self._roller_round(cam.cam_radius)
                self.center = self._center_at(cam.cam_radius + self.roller_radius)
            else:
                self.center = self._rounded_center() if cam.is_rounded else self.least_center
            self._check_pressure_angles()
        if cam.has_roller:
            self.roller_radius = self._roller()
        if self.programme.has_jumps:
            self._tell_of_jumps()
        if cam.arm:
            self._check_pivot()

    # Sizes

    @property
    def radius_key(self) -> str:
        return "cam.cam_radius" if self.cam.cam_radius else "cam.base_radius"

    @property
    def is_given(self) -> bool:
        """Whether the file fixes the cam's radius."""
        return bool(self.cam.base_radius or self.cam.cam_radius)

    @property
    def is_least(self) -> bool:
        return not (self.is_given or self.cam.is_rounded)

    @property
    def base_radius(self) -> float:
        return -self.center.imag if self.cam.is_flat else abs(self.center)

    @property
    def least_radius(self) -> float:
        return -self.least_center.imag if self.cam.is_flat else abs(self.least_center)

    @property
    def offset(self) -> float:
        return 0.0 - self.center.real

    @property
    def pivot(self) -> complex:
        """A rocker's, from the cam's centre."""
        return (self.cam.arm or 0.0) - self.center

    @property
    def initial_angle(self) -> float:
        """Between a rocker at no lift and the line of centres, in degrees."""
        return math.degrees(cmath.phase(self.pivot))

    @property
    def face_reach(self) -> float:
        """The farthest that the contact strays from a flat follower's axis."""
        return float(np.abs(self.cam.sense * self.programme.fine.first - self.offset).max())

    @property
    def face_diameter(self) -> float:
        return rounded(2 * self.face_reach, 1) if self.cam.is_rounded else 2 * self.face_reach

    @cached_property
    def zone(self) -> Zone:
        return Zone(self.cam, self.programme, self.follower)

    @cached_property
    def sharpest(self) -> State:
        """Where the convex part of the pitch curve, or a flat follower's cam, bends most."""
        fine = self.programme.fine
        if self.cam.is_flat:
            return fine[np.argmin(fine.lift + fine.second)]
        return fine[np.argmax(self.follower.curvature(fine, self.center))]

    @property
    def min_curvature_radius(self) -> float:
        return float(self.curvature_radius(self.sharpest))

    @cached_property
    def min_concave_radius(self) -> float:
        curvature = self.follower.curvature(self.programme.fine, self.center).min()
        return -1 / float(curvature) if curvature < 0 else math.inf

    @cached_property
    def max_pressure_angles(self) -> list[float]:
        """On the rise and on the fall."""
        angles = (self.pressure_angle(self.programme.states(name)) for name in STROKES)
        return [float(np.abs(each).max()) for each in angles]

    @property
    def omega(self) -> float:
        return (self.cam.rpm or 0.0) * RPM

    def peak(self, phase: Phase, order: int) -> float:
        """The largest size of s′ or s″ in a phase."""
        if order == 2 and phase.law is UNIFORM:
            return math.inf
        return float(np.abs(phase.fine.first if order == 1 else phase.fine.second).max())

    @cached_property
    def largest_rates(self) -> dict[str, list[float]]:
        """The follower's velocity and acceleration on the rise and on the fall, given `rpm`."""
        return {
            rate: [
                self.omega**order
                * max(self.peak(each, order) for each in self.programme.moving if each.name == name)
                for name in STROKES
            ]
            for order, rate in enumerate(("velocity", "acceleration") if self.cam.rpm else (), 1)
        }

    @cached_property
    def control(self) -> int:
        """The numbered position that is worked by hand: the steepest or fastest of a rise."""
        states = self.programme.positions
        values = states.first if self.cam.is_flat else self.pressure_angle(states)
        is_fit = states.first > 0
        for angle, _ in self.programme.jumps():
            is_fit &= np.abs(states.angle - angle) > 1e-6
        return int(np.argmax(np.where(is_fit, values, -np.inf)))

    # The profiles

    def pressure_angle(self, state: State) -> np.ndarray:
        if self.cam.is_flat:
            return 0 * state.lift
        return self.follower.pressure_angle(state, self.center)

    def curvature_radius(self, state: State) -> np.ndarray:
        if self.cam.is_flat:
            return self.base_radius + state.lift + state.second
        return 1 / self.follower.curvature(state, self.center)

    def pitch(self, state: State) -> np.ndarray:
        return (self.follower.place(state) - self.center) * self.follower.inversion(state)

    def normal(self, state: State) -> np.ndarray:
        """Outwards from the cam."""
        way = 1j if self.cam.is_flat else unit(self.follower.tip(state) - self.center)
        return way * self.follower.inversion(state)

    def working(self, state: State, side: int = -1) -> np.ndarray:
        """The envelope of the follower. `side` 1 gives the outer wall of a groove."""
        if self.cam.is_flat:
            contact = self.cam.sense * state.first + 1j * (self.base_radius + state.lift)
            return contact * self.follower.inversion(state)
        envelope = self.pitch(state) + side * self.roller_radius * self.normal(state)
        if not (self.programme.has_jumps and self.roller_radius):
            return envelope
        # Beside a corner the envelope loops, and the loop is cut away.
        wall, points = self._wall(side), shapely.points(envelope.real, envelope.imag)
        nearest = shapely.line_interpolate_point(wall, shapely.line_locate_point(wall, points))
        return shapely.get_x(nearest) + 1j * shapely.get_y(nearest)

    def outline(self, side: int = -1) -> np.ndarray:
        """The whole working profile, as a closed line."""
        if self.programme.has_jumps and self.roller_radius:
            return shapely.get_coordinates(self._wall(side)) @ np.array([1, 1j])
        return self.working(self.programme.fine, side)

    def _wall(self, side: int) -> shapely.LinearRing:
        pitch = self.pitch(joined([phase.fine[:-1:8] for phase in self.programme.phases]))
        body = shapely.Polygon(np.c_[pitch.real, pitch.imag]).buffer(side * self.roller_radius, 48)
        return max(shapely.get_parts(body), key=lambda part: part.area).exterior

    def polar_angle(self, state: State, points: Points) -> np.ndarray:
        """From the radius to A₀, against the rotation, in degrees. It does not wrap at 360°."""
        seen = points / self.follower.inversion(state) / -self.center
        return state.angle - self.cam.sense * np.angle(seen, deg=True)

    # Finding and checking the sizes

    def _convex_centers(self) -> tuple[complex, complex]:
        cam = self.cam
        cusped = max(-float(self.sharpest.lift + self.sharpest.second), 0.0)
        least = cusped + cam.min_curvature_radius
        radius = cam.base_radius or (rounded(least, 1) if cam.is_rounded else least)
        advice = {"least": _millimetres(least, 1), "cusped": _millimetres(cusped, 1)}
        if radius <= cusped:
            raise InputError(Message("cam.not_convex", **advice), self.radius_key)
        if radius - cusped < cam.min_curvature_radius / _ROUNDING:
            self.notices.append(Message("cam.too_sharp", **advice))
        aside = -(cam.offset or 0.0)
        return complex(aside, -least), complex(aside, -radius)

    def _center_at(self, radius: float) -> complex:
        cam = self.cam
        if cam.offset is not None:
            if abs(cam.offset) >= radius:
                raise InputError(Message("cam.offset_outside"), "cam.offset")
            return complex(-cam.offset, -math.sqrt(radius**2 - cam.offset**2))
        if cam.arm and cam.center_distance:
            center = self._center_between(radius, cam.center_distance)
            if center is None:
                low, high = abs(cam.center_distance - cam.arm), cam.center_distance + cam.arm
                message = Message("cam.no_triangle", low=_millimetres(low), high=_millimetres(high))
                raise InputError(message, self.radius_key)
            return center
        easiest = _centred(self.zone.easiest_at(radius))
        return next(self._round_centers(radius, easiest), easiest) if cam.is_rounded else easiest

    def _center_between(self, radius: float, distance: float) -> complex | None:
        """At a base radius from the roller, and at a distance from the rocker's pivot."""
        about_pivot = Circle(complex(self.cam.arm or 0.0), distance)
        center, margin = intersect(Circle(0j, radius), about_pivot, -1)
        return complex(center) if margin > 0 else None

    def _round_centers(self, radius: float, near: complex) -> Iterator[complex]:
        """A rocker's allowed centres at a base radius, with the given distance or a round one."""
        wanted, given = abs((self.cam.arm or 0.0) - near), self.cam.center_distance
        distances = [given] if given else [rounded(wanted, way) for way in (1, -1)]
        for distance in sorted(distances, key=lambda each: abs(each - wanted)):
            center = self._center_between(radius, distance)
            if center is not None and self.zone.allows(center):
                yield center

    def _rounded_center(self) -> complex:
        if not self.cam.arm:
            return self._center_at(rounded(self.least_radius, 1))
        for radius in islice(sizes_from(self.least_radius, 1), _SIZES_TRIED // 4):
            for center in self._round_centers(radius, self.zone.easiest_at(radius)):
                return center
        self.notices.append(Message("cam.not_rounded"))
        return self.least_center

    def _roller_round(self, cam_radius: float) -> float:
        """The largest round roller within the usual bounds, on a cam of a given least radius."""
        largest = cam_radius * BASE_SHARE / (1 - BASE_SHARE)
        for roller in islice(sizes_from(largest, -1), _SIZES_TRIED):
            try:
                center = self._center_at(cam_radius + roller)
            except InputError:
                continue
            bends = self.follower.curvature(self.programme.fine, center)
            if roller * (np.abs(bends) if self.cam.has_groove else bends).max() <= CURVATURE_SHARE:
                break
        return roller

    def _least_center(self) -> complex:
        cam = self.cam
        if cam.offset is not None:
            return self.zone.nearest_with_offset(cam.offset)
        best = self.zone.nearest()
        if best is None:
            swing = round(math.degrees(cam.stroke / (cam.arm or math.inf)), 2)
            raise InputError(Message("cam.no_zone", swing=swing), "cam.pressure_angle")
        if not cam.arm or not cam.center_distance:
            return _centred(best)
        center = self.zone.nearest_with_distance(cam.arm, cam.center_distance)
        if center is None:
            distance = abs(cam.arm - best)
            advised = _millimetres(distance, 1 if distance > cam.center_distance else -1)
            message = Message("cam.distance_misses", best=advised)
            raise InputError(message, "cam.center_distance")
        return center

    def _check_pressure_angles(self) -> None:
        roller = (self.cam.roller_radius or self.roller_radius) if self.cam.cam_radius else None
        size = _millimetres(self.least_radius - (roller or 0.0), 1)
        least = f'{self.radius_key.removeprefix("cam.")} = "{size:g} mm"'
        if max(self.max_pressure_angles) >= 90:
            raise InputError(Message("cam.jams", least=least), self.radius_key)
        pairs = zip(self.max_pressure_angles, self.cam.pressure_angles, strict=True)
        for phase, (angle, limit) in zip(STROKES, pairs, strict=True):
            if limit and angle > limit + 0.005:
                values = {"angle": round(angle, 2), "limit": limit, "least": least}
                self.notices.append(Message(f"cam.steep_{phase}", **values))

    @cached_property
    def usual_rollers(self) -> list[float]:
        """The bounds by the base radius, by convex parts and, in a groove, by concave parts."""
        bounds = [BASE_SHARE * self.base_radius, CURVATURE_SHARE * self.min_curvature_radius]
        if self.cam.has_groove and self.min_concave_radius < self.min_curvature_radius:
            bounds.append(CURVATURE_SHARE * self.min_concave_radius)
        return bounds

    @cached_property
    def largest_roller(self) -> float:
        """Past it the envelope loops, meets a distant part of itself, or cuts off the centre."""
        radii = [self.base_radius, self.min_curvature_radius]
        radii += [self.min_concave_radius] if self.cam.has_groove else []
        if self.programme.has_jumps:
            return min(radii)
        stride = 10 * max(len(self.programme.phases), 4)
        states = joined([phase.fine[:-1:stride] for phase in self.programme.phases])
        points, normals = self.pitch(states), self.normal(states)
        chords = points - points[:, None]
        squares = dot(chords, chords)
        # The curvature of the circle that touches the curve at one point and passes another.
        bends = -2 * dot(normals[:, None], chords)
        bends /= np.where(squares > (1e-4 * self.base_radius) ** 2, squares, np.inf)
        return min(*radii, 1 / float((np.abs(bends) if self.cam.has_groove else bends).max()))

    def _roller(self) -> float:
        usual, largest = min(self.usual_rollers), self.largest_roller
        if usual >= largest:
            usual = CURVATURE_SHARE * largest
        chosen = rounded(usual, -1) if self.cam.is_rounded else usual
        radius = self.cam.roller_radius or self.roller_radius or chosen
        advice = {"given": _millimetres(radius), "usual": _millimetres(usual, -1)}
        if radius >= largest:
            message = Message(
                "cam.undercut", largest=_millimetres(largest / _ROUNDING, -1), **advice
            )
            raise InputError(message, "cam.roller_radius")
        if radius > usual * 1.001:
            self.notices.append(Message("cam.large_roller", **advice))
        return radius

    def _tell_of_jumps(self) -> None:
        self.notices.append(Message("cam.hard_impacts"))
        if self.roller_radius:
            corners = self.pitch(self.programme.positions)
            gaps = shapely.distance(self._wall(-1), shapely.points(corners.real, corners.imag))
            if (lost := round(1000 * float(gaps.max() - self.roller_radius), 2)) > 0:
                self.notices.append(Message("cam.corner_cut", lost=lost))

    def _check_pivot(self) -> None:
        side = 1 if self.cam.has_groove else -1
        reach = float(np.abs(self.outline(side)).max())
        if reach >= abs(self.pivot):
            self.notices.append(Message("cam.pivot_swept", reach=_millimetres(reach)))


def _centred(center: complex) -> complex:
    """Without the trace of an offset that the search leaves in a symmetrical cam."""
    return -1j * abs(center) if abs(center.real) < 1e-5 * abs(center) else center
