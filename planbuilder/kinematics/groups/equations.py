"""The closure equations of any group, with three coordinates (x, y, angle) for each link."""

from dataclasses import dataclass

import numpy as np

from planbuilder.construction.geometry import Values, turned
from planbuilder.kinematics.groups.primary import slider_pose
from planbuilder.kinematics.scene import Pose, Scene
from planbuilder.structure.groups import Group


@dataclass(frozen=True, eq=False)
class Body:
    """A link's origin and axis with their rates. Rates that are being solved for are zero."""

    origin: Values
    axis: Values
    velocity: Values = 0j
    omega: Values = 0.0
    acceleration: Values = 0j
    epsilon: Values = 0.0

    def point(self, local: Values) -> tuple[Values, Values, Values]:
        """The position, velocity and acceleration of a point of the link."""
        arm = self.axis * local
        return (
            self.origin + arm,
            self.velocity + 1j * self.omega * arm,
            self.acceleration + (1j * self.epsilon - self.omega**2) * arm,
        )


@dataclass(frozen=True, eq=False)
class Row:
    """One equation: its residual and two time derivatives, and its gradient for each link."""

    orders: tuple[Values, Values, Values]
    gradient: dict[str, tuple[Values, Values]]
    """By the link's origin, as a complex number, and by its angle."""


class Equations:
    def __init__(self, group: Group, size: float) -> None:
        self.group = group
        self.size = size

    def bodies(self, scene: Scene, coordinates: np.ndarray) -> dict[str, Body]:
        """The group's links at `coordinates`, and the known links that it is attached to."""
        bodies = {}
        for pair in self.group.outer:
            for link in set(pair.links).difference(self.group.links):
                bodies[link] = Body(scene.world(link, 0j), scene.poses[link].axis)
        for link, pose in self.poses(coordinates).items():
            bodies[link] = Body(pose.anchor, pose.axis)
        return bodies

    def poses(self, coordinates: np.ndarray) -> dict[str, Pose]:
        origins = (coordinates[:, 0::3] + 1j * coordinates[:, 1::3]) * self.size
        axes = turned(coordinates[:, 2::3])
        return {link: Pose(origins[:, n], axes[:, n]) for n, link in enumerate(self.group.links)}

    def system(
        self,
        scene: Scene,
        bodies: dict[str, Body],
        order: int,
        given: tuple[Values, Values] | None = None,
    ) -> tuple[np.ndarray, np.ndarray]:
        """For each position, the Jacobian and the residuals' time derivative of `order`."""
        rows = self._rows(scene, bodies, given)
        count = max(np.size(body.origin) for body in bodies.values())
        jacobian, residuals = np.zeros((count, len(rows), len(rows))), np.empty((count, len(rows)))
        for number, row in enumerate(rows):
            residuals[:, number] = row.orders[order]
            for column, link in enumerate(self.group.links):
                if link in row.gradient:
                    by_origin, by_angle = row.gradient[link]
                    jacobian[:, number, 3 * column] = np.real(by_origin) * self.size
                    jacobian[:, number, 3 * column + 1] = np.imag(by_origin) * self.size
                    jacobian[:, number, 3 * column + 2] = by_angle
        return jacobian, residuals

    def _rows(
        self, scene: Scene, bodies: dict[str, Body], given: tuple[Values, Values] | None
    ) -> list[Row]:
        chain, rows = scene.chain, []
        for pair in self.group.pairs:
            if pair.is_straight:
                through, direction = chain.slide_line(pair, pair.links[0])
                rows.append(self._gap(bodies, pair.links, (through, 0j), 1j * direction))
                rows.append(_turn(bodies, pair.links, direction))
            else:
                first, second = (chain.pivot(pair, link) for link in pair.links)
                rows += [self._gap(bodies, pair.links, (first, second), way) for way in (1, 1j)]
        for index in self.group.drives:
            drive, value = scene.drives[index], scene.inputs[index]
            rates = (given[0][index], given[1][index]) if given else (0.0, 0.0)
            if not drive.is_linear:
                known = {"": Body(0j, 1 + 0j), **bodies}
                row, scale = _turn(known, ("", drive.link), turned(np.radians(value))), 1.0
            else:
                pair = chain.slide_of(drive.link)
                assert pair.guide
                pose = slider_pose(
                    pair.guide.anchor, pair.guide.direction, pair.guide.radius, value
                )
                if pair.guide.radius:
                    row, scale = _turn(bodies, pair.links, pose.axis), pair.guide.radius
                else:
                    row, scale = (
                        self._gap(bodies, pair.links, (pair.guide.anchor, 0j), pose.axis),
                        self.size,
                    )
                    row = Row((row.orders[0] - value / scale, *row.orders[1:]), row.gradient)
            residual, speed, acceleration = row.orders
            orders = (residual, speed - rates[0] / scale, acceleration - rates[1] / scale)
            rows.append(Row(orders, row.gradient))
        return rows

    def _gap(
        self,
        bodies: dict[str, Body],
        links: tuple[str, str],
        places: tuple[complex, complex],
        way: complex,
    ) -> Row:
        """The distance between two points of two links, along a direction fixed in the first."""
        first, second = (bodies[link] for link in links)
        (p1, v1, a1), (p2, v2, a2) = first.point(places[0]), second.point(places[1])
        along = first.axis * way / self.size
        back = np.conj(along)
        gap, speed, omega = p2 - p1, v2 - v1, first.omega
        acceleration = a2 - a1 - 2j * omega * speed - (1j * first.epsilon + omega**2) * gap
        return Row(
            (
                (gap * back).real,
                ((speed - 1j * omega * gap) * back).real,
                (acceleration * back).real,
            ),
            {
                links[0]: (-along, ((p2 - first.origin) * back).imag),
                links[1]: (along, -((p2 - second.origin) * back).imag),
            },
        )


def _turn(bodies: dict[str, Body], links: tuple[str, str], expected: Values) -> Row:
    """The angle of the second link on the first, less the expected one."""
    first, second = (bodies[link] for link in links)
    return Row(
        (
            np.angle(second.axis * np.conj(first.axis * expected)),
            second.omega - first.omega,
            second.epsilon - first.epsilon,
        ),
        {links[0]: (0j, -1.0), links[1]: (0j, 1.0)},
    )


def solve_each(jacobian: np.ndarray, right: np.ndarray) -> np.ndarray:
    """One solution for each position; NaN where the matrix is singular."""
    try:
        return np.linalg.solve(jacobian, right[..., None])[..., 0]
    except np.linalg.LinAlgError:
        regular = np.abs(np.linalg.det(jacobian)) > 0
        result = np.full(right.shape, np.nan)
        result[regular] = np.linalg.solve(jacobian[regular], right[regular][..., None])[..., 0]
        return result
