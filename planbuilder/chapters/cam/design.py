"""A cam's sizes and profiles, from its data."""

import cmath
import math
from functools import cached_property

import numpy as np

from planbuilder.chapters.cam.follower import Follower
from planbuilder.chapters.cam.phases import FollowerMotion, State, joined
from planbuilder.chapters.cam.section import Cam
from planbuilder.chapters.cam.sizing import Zone
from planbuilder.construction.geometry import Circle, Points, dot, intersect, unit
from planbuilder.core.errors import InputError
from planbuilder.core.units import RPM
from planbuilder.core.wording import Message

BASE_SHARE, CURVATURE_SHARE = 0.4, 0.7
"""A roller's usual bounds, as shares of the base radius and of the least radius of curvature."""
_ROUNDING = 1 + 1e-6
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
        typed = (cam.stroke, cam.offset, cam.arm, cam.base_radius, cam.min_curvature_radius)
        if (longest := max(abs(each or 0.0) for each in typed)) >= _SUSPECT_LENGTH:
            self.notices.append(Message("cam.in_metres", length=longest))
        if cam.is_flat:
            self.least_center, self.center = self._convex_centers()
        else:
            self.least_center = self._least_center()
            self.center = self._center_at(cam.base_radius) if cam.base_radius else self.least_center
            self._check_pressure_angles()
        self.roller_radius = self._roller() if cam.has_roller else 0.0
        if cam.arm:
            self._check_pivot()

    # Sizes

    @property
    def radius_key(self) -> str:
        return "cam.cam_radius" if self.cam.cam_radius else "cam.base_radius"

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
        phases = (self.programme.rise, self.programme.fall)
        return [float(np.abs(self.pressure_angle(phase.fine)).max()) for phase in phases]

    @cached_property
    def largest_rates(self) -> dict[str, list[float]]:
        """The follower's velocity and acceleration on the rise and on the fall, given `rpm`."""
        if not self.cam.rpm:
            return {}
        omega, phases = self.cam.rpm * RPM, (self.programme.rise, self.programme.fall)
        return {
            "velocity": [omega * float(np.abs(each.fine.first).max()) for each in phases],
            "acceleration": [omega**2 * float(np.abs(each.fine.second).max()) for each in phases],
        }

    @cached_property
    def control(self) -> int:
        """The numbered position that is worked by hand: the steepest or fastest of the rise."""
        rise = self.programme.divisions[0]
        return int(np.argmax(rise.first if self.cam.is_flat else self.pressure_angle(rise)))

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
        return self.pitch(state) + side * self.roller_radius * self.normal(state)

    def polar_angle(self, state: State, points: Points) -> np.ndarray:
        """From the radius to A₀, against the rotation, in degrees. It does not wrap at 360°."""
        seen = points / self.follower.inversion(state) / -self.center
        return state.angle - self.cam.sense * np.angle(seen, deg=True)

    # Finding and checking the sizes

    def _convex_centers(self) -> tuple[complex, complex]:
        cam = self.cam
        cusped = max(-float(self.sharpest.lift + self.sharpest.second), 0.0)
        least = cusped + cam.min_curvature_radius
        radius = cam.base_radius or least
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
            about_pivot = Circle(complex(cam.arm), cam.center_distance)
            center, margin = intersect(Circle(0j, radius), about_pivot, -1)
            if margin <= 0:
                low, high = abs(cam.center_distance - cam.arm), cam.center_distance + cam.arm
                message = Message("cam.no_triangle", low=_millimetres(low), high=_millimetres(high))
                raise InputError(message, self.radius_key)
            return complex(center)
        return _centred(self.zone.easiest_at(radius))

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
        roller = self.cam.roller_radius if self.cam.cam_radius else None
        size = _millimetres(self.least_radius - (roller or 0.0), 1)
        least = f'{self.radius_key.removeprefix("cam.")} = "{size:g} mm"'
        if max(self.max_pressure_angles) >= 90:
            raise InputError(Message("cam.jams", least=least), self.radius_key)
        pairs = zip(self.max_pressure_angles, self.cam.pressure_angles, strict=True)
        for phase, (angle, limit) in zip(("rise", "fall"), pairs, strict=True):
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
        states = joined([phase.fine[:-1:40] for phase in self.programme.phases])
        points, normals = self.pitch(states), self.normal(states)
        chords = points - points[:, None]
        squares = dot(chords, chords)
        # The curvature of the circle that touches the curve at one point and passes another.
        bends = -2 * dot(normals[:, None], chords)
        bends /= np.where(squares > (1e-4 * self.base_radius) ** 2, squares, np.inf)
        radii = [self.base_radius, self.min_curvature_radius]
        radii += [self.min_concave_radius] if self.cam.has_groove else []
        return min(*radii, 1 / float((np.abs(bends) if self.cam.has_groove else bends).max()))

    def _roller(self) -> float:
        usual, largest = min(self.usual_rollers), self.largest_roller
        if usual >= largest:
            usual = CURVATURE_SHARE * largest
        radius = self.cam.roller_radius or usual
        advice = {"given": _millimetres(radius), "usual": _millimetres(usual, -1)}
        if radius >= largest:
            message = Message(
                "cam.undercut", largest=_millimetres(largest / _ROUNDING, -1), **advice
            )
            raise InputError(message, "cam.roller_radius")
        if radius > usual * 1.001:
            self.notices.append(Message("cam.large_roller", **advice))
        return radius

    def _check_pivot(self) -> None:
        side = 1 if self.cam.has_groove else -1
        reach = float(np.abs(self.working(self.programme.fine, side)).max())
        if reach >= abs(self.pivot):
            self.notices.append(Message("cam.pivot_swept", reach=_millimetres(reach)))


def _centred(center: complex) -> complex:
    """Without the trace of an offset that the search leaves in a symmetrical cam."""
    return -1j * abs(center) if abs(center.real) < 1e-5 * abs(center) else center
