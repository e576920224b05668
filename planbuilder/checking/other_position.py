"""Plans that are right, but for another position of the drive."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from planbuilder.checking.column import Column, Slip
from planbuilder.checking.replay import Replay, changing

_STEPS = 720
_LEAST_WRONG = 3
_LEAST_FITTING = 0.8
"""Some position fits any one number, so most of the column must agree."""
_ODDNESS = 4.0


def other_position(column: Column) -> Iterator[Slip]:
    if np.sum(column.misfit(column.truth) > 1) < _LEAST_WRONG:
        return
    setup = column.original.setup
    mechanism = setup.mechanism
    reach = 180.0 if mechanism.is_rotary else mechanism.size
    shifts = np.linspace(-reach, reach, _STEPS + 1)
    values = np.clip(setup.value + shifts, mechanism.track.low, mechanism.track.high)
    tries = Replay(setup, values, changing([])).table(column.readers)
    misfit = column.misfit(column.truth, tries)
    # Of two symmetric positions, the nearer is the likelier.
    costs = np.sum(np.fmin(misfit, 1.5) ** 2, axis=0) + 0.1 * np.abs(shifts) / reach
    best = int(np.argmin(costs))
    if np.mean(misfit[:, best] <= 1) >= _LEAST_FITTING:
        value = float(values[best])
        shown = (
            f"{mechanism.named(value):.0f}°"
            if mechanism.is_rotary
            else f"{1000 * value:.0f} {column.study.notation.unit('mm')}"
        )
        yield Slip(
            "wrong-position", (shown,), rebuild=lambda s: replace(s, value=value), oddness=_ODDNESS
        )
