"""Loads and masses reduced to the crank, by equal powers and by equal kinetic energies."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from planbuilder.construction.geometry import Points, Reals, dot
from planbuilder.linkage.forces.loads import external_loads
from planbuilder.linkage.kinematics.cycle import MotionCycle
from planbuilder.linkage.kinematics.mechanism import Mechanism
from planbuilder.linkage.kinematics.motion import Motion
from planbuilder.linkage.model.links import FRAME

ROUNDING = 1e-9


class Share(NamedTuple):
    """One term of the reduced inertia: a link's mass, or with `turning` its moment of inertia."""

    link: str
    turning: bool


@dataclass(frozen=True, eq=False)
class Effort:
    """A force or a weight with its point's velocity analogue, or a moment with its link's."""

    link: str
    point: str | None
    load: Points
    analogue: Points
    is_weight: bool = False

    @property
    def reduced(self) -> Reals:
        load, analogue = self.load, self.analogue
        product = dot(load, analogue)
        return np.where(np.abs(product) < ROUNDING * np.abs(load * analogue), 0.0, product)


@dataclass(frozen=True, eq=False)
class Reduced:
    """Arrays over `turned`, the degrees since the cycle's start. NaN marks a singular position."""

    turned: np.ndarray
    moment: np.ndarray
    """Of the loads and weights; positive where they help the crank on."""
    inertias: Mapping[Share, np.ndarray]
    slope: np.ndarray
    """dJ/dφ, by the angle turned."""
    loads: Sequence[np.ndarray]
    """The size of each of ``[[loads]]``, with the sign of its table."""

    def mended(self, source: "Reduced") -> "Reduced":
        """With the values at singular positions taken from their neighbours in `source`."""

        def mend(values: np.ndarray, known: np.ndarray) -> np.ndarray:
            good = ~np.isnan(known)
            between = np.interp(self.turned, source.turned[good], known[good])
            return np.where(np.isnan(values), between, values)

        return self.combined(source, mend)

    def combined(
        self, other: "Reduced", join: Callable[[np.ndarray, np.ndarray], np.ndarray]
    ) -> "Reduced":
        """Each array joined with its like."""
        return Reduced(
            join(self.turned, other.turned),
            join(self.moment, other.moment),
            {share: join(values, other.inertias[share]) for share, values in self.inertias.items()},
            join(self.slope, other.slope),
            [join(*pair) for pair in zip(self.loads, other.loads, strict=True)],
        )


def total(terms: Sequence[Reals]) -> Reals:
    """The sum, which is exactly zero where the terms cancel but for rounding."""
    value = sum(terms, 0.0)
    return np.where(np.abs(value) < ROUNDING * sum(map(np.abs, terms)), 0.0, value)


def analogues(mechanism: Mechanism, values: Reals) -> Motion:
    """The motion at a steady 1 rad/s in the crank's own sense: derivatives by the angle turned."""
    return mechanism.motion(values, speed=float(mechanism.sense), acceleration=0.0)


def efforts(cycle: MotionCycle, motion: Motion) -> Iterator[Effort]:
    """The file's loads in order, then the weights."""
    model = cycle.mechanism.model
    for load in external_loads(cycle, motion):
        if load.point:
            yield Effort(load.link, load.point, load.force, motion.velocity(load.point) + 0j)
        else:
            yield Effort(load.link, None, load.moment, motion.omega(load.link))
    for link in model.links.values():
        if link.mass and model.gravity:
            velocity = motion.body(link.id).point(link.center)[1]
            yield Effort(link.id, link.center_name, -1j * link.mass * model.gravity, velocity, True)


def reduce_at(cycle: MotionCycle, turned: np.ndarray) -> Reduced:
    mechanism = cycle.mechanism
    motion = analogues(mechanism, cycle.span[0] + mechanism.sense * turned)
    gaps = np.where(motion.singular, np.nan, 0.0)
    inertias, slope = {}, gaps
    # Rates at a singular position may be infinite.
    with np.errstate(all="ignore"):
        for link in mechanism.model.links.values():
            if link.id == FRAME:
                continue
            body = motion.body(link.id)
            _, velocity, acceleration = body.point(link.center)
            inertias[Share(link.id, False)] = link.mass * dot(velocity, velocity) + gaps
            inertias[Share(link.id, True)] = link.inertia * body.omega**2 + gaps
            slope = slope + 2 * link.mass * dot(velocity, acceleration)
            slope = slope + 2 * link.inertia * body.omega * body.epsilon
        acting = list(efforts(cycle, motion))
        moment = total([effort.reduced for effort in acting]) + gaps
    sizes = [
        dot(effort.load, load.force / abs(load.force) if load.force else 1.0)
        for effort, load in zip(acting, mechanism.model.loads, strict=False)
    ]
    return Reduced(turned, moment, inertias, slope, sizes)
