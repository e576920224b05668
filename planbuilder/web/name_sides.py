"""Where the names of moving points go, frame by frame."""

from collections.abc import Sequence

import numpy as np

_WAYS = np.exp(2j * np.pi * (np.arange(12) + 2) / 12)
_EVERY = 6
_RELUCTANCE = 0.35
"""How much clearer another side must be before a name moves there."""


def name_sides(
    points: np.ndarray,
    lines: Sequence[tuple[np.ndarray, np.ndarray]],
    reach: np.ndarray | float,
    wide: Sequence[int] = (),
) -> np.ndarray:
    """For each point (a row) and frame, the angle in degrees at which its name stands clearest.

    `reach` is about how far a name stands from its point, in each frame. The `wide` names keep
    above or below their points, where the edge of the picture does not cut them.
    """
    count = points.shape[1]
    reach = np.broadcast_to(reach, count)[::_EVERY]
    at = points[:, ::_EVERY] / reach
    spots = at[:, :, None] + _WAYS
    crowding = np.zeros(spots.shape)
    crowding[list(wide)] += 2 * _WAYS.real**2
    for tail, tip in lines:
        start, along = (each[::_EVERY, None] / reach[:, None] for each in (tail, tip - tail))
        share = ((spots - start) * along.conj()).real / np.maximum(np.abs(along) ** 2, 1e-12)
        crowding += np.maximum(1 - np.abs(start + along * share.clip(0, 1) - spots), 0)
    for other in at:
        crowding += np.maximum(1.6 - np.abs(spots - other[:, None]), 0)
    sides = np.zeros(at.shape, int)
    for row, own in enumerate(crowding):
        side = int(np.argmin(own[0].round(6)))
        for frame, costs in enumerate(own.tolist()):
            if costs[side] > min(costs) + _RELUCTANCE:
                side = costs.index(min(costs))
            sides[row, frame] = side
        taken = at[row] + _WAYS[sides[row]]
        crowding[row + 1 :] += 2 * np.maximum(1.4 - np.abs(spots[row + 1 :] - taken[:, None]), 0)
    nearest = np.minimum((np.arange(count) + _EVERY // 2) // _EVERY, at.shape[1] - 1)
    return np.angle(_WAYS, deg=True).round().astype(int)[sides[:, nearest]]
