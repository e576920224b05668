"""Arrays over positions as plain lists, with None where a position is singular."""

from typing import Any

import numpy as np

from planbuilder.construction.geometry import Values
from planbuilder.kinematics.motion import Motion


def listed(values: Values, motion: Motion, is_rate: bool = True) -> list[Any]:
    """One number a position; complex numbers become [x, y]."""
    array = np.broadcast_to(values, motion.drive.shape) + 0.0
    plain = (
        np.stack([array.real, array.imag], axis=1) if np.iscomplexobj(array) else array
    ).tolist()
    for index in np.flatnonzero(motion.singular) if is_rate else ():
        plain[index] = None
    return plain
