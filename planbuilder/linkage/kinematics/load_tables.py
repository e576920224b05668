"""Reading a load's table between its rows."""

import numpy as np

from planbuilder.construction.geometry import Reals


def interpolated(table: np.ndarray, at: Reals) -> np.ndarray:
    """Linear between the rows and zero outside them. At a jump, the value before it."""
    arguments, values = table.T
    slack = 1e-9 * (arguments[-1] - arguments[0])
    row = np.clip(np.searchsorted(arguments, at - slack), 1, len(arguments) - 1)
    width = arguments[row] - arguments[row - 1]
    share = np.where(width > 0, (at - arguments[row - 1]) / np.where(width > 0, width, 1), 1)
    value = values[row - 1] + np.clip(share, 0, 1) * (values[row] - values[row - 1])
    return np.where((at >= arguments[0] - slack) & (at <= arguments[-1] + slack), value, 0.0)
