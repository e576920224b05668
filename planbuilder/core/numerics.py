"""The zero and the least point of a curve, and the root of a few equations.

Each round samples the whole bracket in one call, since a mechanism is solved at 65 positions
nearly as fast as at one. Importing scipy for this would double the program's start-up time.
"""

from collections.abc import Callable

import numpy as np

Curve = Callable[[np.ndarray], np.ndarray]
Misses = Callable[[np.ndarray], np.ndarray | None]
"""By how much each equation is missed at a point, or None where that point is not allowed."""
_PARTS = 64
_NODES = np.linspace(-1, 1, 9)
_FIT = np.linalg.inv(np.vander(_NODES))
_NUDGE = 1e-6


def lowest(curve: Curve, left: float, right: float) -> tuple[float, float]:
    """The place and value of a curve's least point between two bounds."""
    for _ in range(8):
        grid = np.linspace(left, right, _PARTS + 1)
        heights = curve(grid)
        at = int(np.argmin(heights))
        left, right = grid[max(at - 1, 0)], grid[min(at + 1, _PARTS)]
    return float(grid[at]), float(heights[at])


def zero_between(curve: Curve, positive: float, negative: float) -> float:
    """The last place, going from `positive` to `negative`, where a curve is not below zero."""
    for _ in range(9):
        grid = np.linspace(positive, negative, _PARTS + 1)
        below = np.flatnonzero(curve(grid) < 0)
        at = max(int(below[0]), 1) if len(below) else _PARTS
        positive, negative = grid[at - 1], grid[at]
    return float(positive)


def smooth_lowest(curve: Curve, left: float, right: float) -> tuple[float, float]:
    """As `lowest`, for a short and smooth piece: in one call, and with the place to full digits."""
    middle, half = (left + right) / 2, (right - left) / 2
    heights = curve(middle + half * _NODES)
    fitted = _FIT @ (heights - heights[0])
    at = _NODES[np.argmin(heights)]
    slope = np.polyder(fitted)
    bend = np.polyder(slope)
    for _ in range(6):
        if (curvature := np.polyval(bend, at)) > 0:
            at = min(max(at - np.polyval(slope, at) / curvature, -1), 1)
    return float(middle + half * at), float(heights[0] + np.polyval(fitted, at))


def slopes(misses: Misses, point: np.ndarray, here: np.ndarray) -> np.ndarray:
    """The Jacobian at `point`, where `misses` gives `here`."""
    columns = np.zeros((len(point), len(here)))
    for column, way in zip(columns, np.eye(len(point)), strict=True):
        for nudge in (_NUDGE, -_NUDGE):
            if (there := misses(point + nudge * way)) is not None:
                column[:] = (there - here) / nudge
                break
    return columns.T


def descend(misses: Misses, point: np.ndarray, enough: float) -> tuple[np.ndarray, float]:
    """The point of least misses that Newton's steps reach, and the largest miss there.

    Unknowns and misses should be of the order of one. Broyden's rule corrects the Jacobian while
    that serves, since `misses` may be dear.
    """
    if (here := misses(point)) is None:
        return point, np.inf
    jacobian, reach, stalls = None, 0.5, 0
    for _ in range(60):
        if np.abs(here).max() < enough or reach < 1e-4 or stalls > 2:
            break
        is_fresh = jacobian is None
        jacobian = slopes(misses, point, here) if jacobian is None else jacobian
        while True:
            step = _step_within(jacobian, here, reach)
            length, there = float(np.linalg.norm(step)), misses(point + step)
            left = np.inf if there is None else np.linalg.norm(there) / np.linalg.norm(here)
            if left < 1 or not is_fresh or (reach := length / 3) < 1e-4:
                break
        if there is None or left >= 1:
            jacobian = None
            continue
        hoped = np.linalg.norm(here + jacobian @ step) / np.linalg.norm(here)
        is_trusted = 1 - left > 0.6 * (1 - hoped) and left < 0.99
        jacobian = jacobian + np.outer(there - here - jacobian @ step, step) / length**2
        jacobian = jacobian if is_trusted else None
        reach = min(max(reach, 2 * length), 1.5) if is_trusted else reach
        stalls = stalls + is_fresh if left > 0.98 else 0
        point, here = point + step, there
    return point, float(np.abs(here).max())


def _step_within(jacobian: np.ndarray, here: np.ndarray, reach: float) -> np.ndarray:
    """Newton's step, damped after Levenberg until it is no longer than `reach`."""
    left, values, right = np.linalg.svd(jacobian, full_matrices=False)
    pull = np.where(values > 1e-6 * values[0], values * (left.T @ here), 0)
    damping = 1e-14 * values[0] ** 2 + 1e-30
    while np.linalg.norm(step := pull / (values**2 + damping)) > reach:
        damping *= 1.5
    return -right.T @ step
