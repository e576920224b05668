"""An independent solver: body coordinates, Newton's iteration and Lagrange multipliers.

It shares only the file's model with the product. Derivatives come from the complex step and from
Cauchy's integral, so nothing is differentiated by hand.
"""

import numpy as np


def _rotated(angle, local):
    c, s = np.cos(angle), np.sin(angle)
    return np.array([c * local.real - s * local.imag, s * local.real + c * local.imag])


class Reference:
    """`poses` gives a rough (origin, angle in radians) for each moving link."""

    def __init__(self, model, poses):
        self.model = model
        self.ids = [link for link in model.links if link != "0"]
        self.q = np.array(
            [[poses[i][0].real, poses[i][0].imag, poses[i][1]] for i in self.ids]
        ).ravel()
        self.given = np.array(
            [d.position if d.is_linear else np.radians(d.position) for d in model.drives]
        )
        self.close()

    def pose(self, q, link):
        start = 3 * self.ids.index(link) if link != "0" else None
        return q[start : start + 3] if link != "0" else 0 * q[:3]

    def place(self, q, link, local):
        pose = self.pose(q, link)
        return pose[:2] + _rotated(pose[2], local)

    def constraints(self, q, given):
        """Rows of residuals, each with (kind, point, on, from)."""
        model, rows, owners = self.model, [], {}
        for link in model.links.values():
            for name, local in link.points.items():
                first = owners.setdefault(name, link)
                if first is not link:
                    gap = self.place(q, link.id, local) - self.place(
                        q, first.id, first.points[name]
                    )
                    rows += [(("R", name, link.id, first.id), value) for value in gap]
            if link.slides_on or link.touches:
                rows += self._guide_rows(q, link)
        for drive, value in zip(model.drives, given, strict=True):
            link = model.links[drive.link]
            if drive.is_linear:
                coordinate = self._seen_from_guide(q, link, model.guide(link.slides_on), 0j)[0]
            else:
                coordinate = self.pose(q, link.id)[2]
            rows.append((("drive", None, link.id, None), coordinate - value))
        return rows

    def _seen_from_guide(self, q, link, guide, local):
        gap = self.place(q, link.id, local) - self.place(q, guide.link, guide.anchor)
        way = _rotated(self.pose(q, guide.link)[2], complex(guide.direction))
        return gap[0] * way[0] + gap[1] * way[1], gap[1] * way[0] - gap[0] * way[1], gap

    def _guide_rows(self, q, link):
        if contact := link.touches:
            guide = self.model.guide(contact.guide)
            _, across, gap = self._seen_from_guide(q, link, guide, link.points[contact.center])
            reach = (guide.radius or 0) + contact.radius
            value = gap[0] ** 2 + gap[1] ** 2 - reach**2 if guide.radius else across - reach
            return [(("H", contact.center, link.id, guide.link), value)]
        guide = self.model.guide(link.slides_on)
        _, across, gap = self._seen_from_guide(q, link, guide, 0j)
        angle = self.pose(q, link.id)[2]
        if guide.radius:
            values = gap + _rotated(angle, 1j * guide.radius)
        else:
            values = across, np.sin(angle - self.pose(q, guide.link)[2] - np.angle(guide.direction))
        return [(("P", link.axis[0], link.id, guide.link), value) for value in values]

    def residual(self, q, given):
        return np.array([value for _, value in self.constraints(q, given)])

    def jacobian(self):
        size = len(self.q)
        return self.residual(self.q[:, None] + 1e-30j * np.eye(size), self.given).imag * 1e30

    def close(self):
        for _ in range(30):
            change = np.linalg.solve(self.jacobian(), self.residual(self.q, self.given))
            self.q = self.q - change
            if np.abs(change).max() < 1e-13:
                return
        raise AssertionError("the reference solver did not converge")

    def turn(self, degrees, step=3.0):
        """Move the first drive on, in steps small enough to stay on one assembly."""
        count = int(np.ceil(abs(degrees) / step))
        for _ in range(count):
            self.given[0] += np.radians(degrees / count)
            self.close()

    def rates(self):
        speeds, accelerations = np.array([[d.speed, d.acceleration] for d in self.model.drives]).T
        jacobian, drives = self.jacobian(), np.zeros(len(self.q))
        drives[len(drives) - len(speeds) :] = speeds
        velocity = np.linalg.solve(jacobian, drives)
        radius = 0.5 / max(np.abs(velocity).max(), 1e-9)
        circle = np.exp(2j * np.pi * np.arange(24) / 24)
        samples = self.residual(self.q[:, None] + velocity[:, None] * radius * circle, self.given)
        curvature = 2 * (samples / circle**2).mean(axis=1).real / radius**2
        drives[len(drives) - len(speeds) :] = accelerations
        return velocity, np.linalg.solve(jacobian, drives - curvature)

    def _point(self, rates, link, local):
        (_, _, angle), v, a = (self.pose(each, link) for each in (self.q, *rates))
        arm = np.exp(1j * angle) * local
        return (
            complex(*self.place(self.q, link, local)),
            complex(*v[:2]) + 1j * v[2] * arm,
            complex(*a[:2]) + (1j * a[2] - v[2] ** 2) * arm,
        )

    def state(self):
        """Points as (position, velocity, acceleration), and links as (angle, ω, ε)."""
        rates = self.rates()
        points = {
            name: self._point(rates, link.id, local)
            for link in self.model.links.values()
            for name, local in link.points.items()
        }
        return points, {
            i: tuple(self.pose(each, i)[2] for each in (self.q, *rates)) for i in self.ids
        }

    def forces(self):
        """Under constant loads: {(kind, point, on, from): (force, moment)}, and the efforts."""
        rates, applied = self.rates(), np.zeros((len(self.ids), 3))

        def apply(link, local, force, moment=0.0):
            arm = np.exp(1j * self.pose(self.q, link)[2]) * local
            applied[self.ids.index(link)] += (
                force.real,
                force.imag,
                moment + (np.conj(arm) * force).imag,
            )

        for link in (self.model.links[i] for i in self.ids):
            acceleration = self._point(rates, link.id, link.center)[2]
            force = -link.mass * (acceleration + 1j * self.model.gravity)
            apply(link.id, link.center, force, -link.inertia * self.pose(rates[1], link.id)[2])
        for load in self.model.loads:
            apply(
                load.link,
                self.model.links[load.link].points.get(load.point, 0j),
                load.force,
                load.moment,
            )
        jacobian = self.jacobian()
        multipliers = np.linalg.solve(jacobian.T, -applied.ravel())
        reactions, balancing = {}, []
        rows = zip(self.constraints(self.q, self.given), jacobian, multipliers, strict=True)
        for (key, _), gradient, multiplier in rows:
            if key[0] == "drive":
                balancing.append(multiplier)
                continue
            x, y, moment = self.pose(gradient * multiplier, key[2])
            arm = (
                np.exp(1j * self.pose(self.q, key[2])[2]) * self.model.links[key[2]].points[key[1]]
            )
            force, total = reactions.get(key, (0j, 0.0))
            reactions[key] = (
                force + complex(x, y),
                total + moment - (np.conj(arm) * complex(x, y)).imag,
            )
        return reactions, balancing
