"""The zero and the least point of a curve.

Each round samples the whole bracket in one call, since a mechanism is solved at 65 positions
nearly as fast as at one. Importing scipy for this would double the program's start-up time.
"""

from collections.abc import Callable

import numpy as np

Curve = Callable[[np.ndarray], np.ndarray]
_PARTS = 64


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
