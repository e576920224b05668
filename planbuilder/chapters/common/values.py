"""Arrays over positions as columns of a table or of JSON."""

from typing import Any

import numpy as np

from planbuilder.chapters.common.study import Study
from planbuilder.construction.geometry import Points
from planbuilder.construction.symbols import LinkRef, Symbol
from planbuilder.linkage.kinematics.motion import Motion


def listed(values: Points, motion: Motion, is_rate: bool = True) -> list[Any]:
    """One number a position; complex numbers become [x, y]."""
    array = np.broadcast_to(values, motion.drive.shape) + 0.0
    plain = (
        np.stack([array.real, array.imag], axis=1) if np.iscomplexobj(array) else array
    ).tolist()
    for index in np.flatnonzero(motion.singular) if is_rate else ():
        plain[index] = None
    return plain


def drive_symbol(study: Study) -> tuple[Symbol, str]:
    """The first drive's coordinate and its unit."""
    drive = study.model.drives[0]
    return Symbol(
        "s" if drive.is_linear else "φ", (LinkRef(drive.link),)
    ), "m" if drive.is_linear else "°"


def drive_column(study: Study, motion: Motion) -> list[float]:
    return [study.mechanism.named(value) for value in motion.drive]
