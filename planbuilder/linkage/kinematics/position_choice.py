"""How much each position shows, for choosing the one to work out where the file chooses none."""

import numpy as np

from planbuilder.construction.geometry import Reals
from planbuilder.linkage.kinematics.load_tables import interpolated
from planbuilder.linkage.kinematics.motion import Motion
from planbuilder.linkage.kinematics.travel import Travel

_AMPLE = 0.25
"""The share of a stroke's largest acceleration or load that makes a readable plan."""


def clearness(
    travel: Travel, values: np.ndarray, turned: np.ndarray, is_turn: bool, working: bool
) -> np.ndarray:
    """Highest where every link turns briskly, and the output has an acceleration and its load.

    The drive is at `values`, having `turned` so far since the start of the cycle.
    """
    mechanism = travel.mechanism
    solve = mechanism.motion if mechanism.model.drives[0].follows_its_run else mechanism.analogues
    motion = solve(values, is_recorded=False)
    in_stroke = travel.is_working(values) == working
    _, velocity, acceleration = travel.output.state(motion)
    # Of a limited range, the middle is farthest from the dead points.
    middle = np.sin(np.linspace(0.1, np.pi - 0.2, len(values)))
    shares = [np.ones(len(values)) if is_turn else middle]

    def add_share(sizes: Reals, ample: float = 1.0) -> None:
        sizes = np.where(motion.singular, 0.0, np.abs(sizes))
        if sizes.max() > 1e-9:
            shares.append(sizes / (ample * sizes.max()))

    for rate in (velocity, *map(motion.omega, mechanism.model.links)):
        add_share(rate)
    add_share(np.where(in_stroke, acceleration, 0.0), _AMPLE)
    if working and travel.stroke:
        add_share(in_stroke * _tabulated_load(travel, motion, turned), _AMPLE)
    return np.where(motion.singular, -9.0, 2.0 * in_stroke) + np.min(shares, axis=0)


def _tabulated_load(travel: Travel, motion: Motion, turned: np.ndarray) -> np.ndarray:
    """The size of the output's varying loads in the working stroke."""
    total = np.zeros(motion.drive.shape)
    for load in travel.mechanism.model.loads:
        if load.link == travel.output.link and load.table and not load.idle_only:
            along = travel.displacement(motion) / (travel.length if load.in_shares else 1)
            at = turned if load.over == "turn" else along
            total += np.abs(interpolated(np.array(load.table), at))
    return total
