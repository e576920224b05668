"""The turn that repeats in steady running, in steps that owe nothing to the drawn positions."""

from dataclasses import replace

import numpy as np

from planbuilder.chapters.flywheel.reduction import Reduced, reduce_at
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message
from planbuilder.linkage.kinematics.cycle import MotionCycle

_STEPS = 1440
_HAIR = 1e-4
"""Degrees to either side of a table's row, so that a jump there is taken exactly."""
_INSIDE = 1e-6
_STEEP = 0.02
"""A step in which the moment changes by this share of its range is cut finer."""
_MOST_CUT_STEPS = 24
_CUTS = 32
_SLOWEST = 1e-6


def require_steady_turn(cycle: MotionCycle) -> None:
    mechanism = cycle.mechanism
    model = mechanism.model
    if len(model.drives) != 1 or not mechanism.is_rotary:
        raise InputError(Message("flywheel.needs_crank"), "flywheel")
    if abs(model.drives[0].speed) < _SLOWEST:
        raise InputError(Message("flywheel.no_speed"), "drive")
    if not mechanism.turns_fully:
        low, high = (
            mechanism.show(end, False) for end in (mechanism.track.low, mechanism.track.high)
        )
        raise InputError(Message("flywheel.no_full_turn", low=low, high=high), "flywheel")
    if not cycle.is_turn:
        raise InputError(Message("flywheel.part_of_turn"), "cycle.end")
    period = mechanism.track.period
    if period is None or cycle.length % period:
        raise InputError(Message("flywheel.not_periodic"), "flywheel")


def sample_turn(cycle: MotionCycle) -> Reduced:
    """Both ends included, and finer wherever a load jumps."""
    whole = cycle.length
    rows = np.array(
        [
            row[0]
            for load in cycle.mechanism.model.loads
            if load.over == "turn"
            for row in load.table
        ]
    )
    turned = np.concatenate(
        [np.linspace(0, whole, _STEPS * cycle.turns + 1), rows - _HAIR, rows + _HAIR]
    )
    turned = np.unique(turned.clip(0, whole))
    # A load may switch exactly at the cycle's start, so both ends are taken from within.
    fine = replace(reduce_at(cycle, turned.clip(_INSIDE, whole - _INSIDE)), turned=turned)
    for _ in range(2):
        fine = _refined(cycle, fine)
    return fine.mended(fine)


def _refined(cycle: MotionCycle, fine: Reduced) -> Reduced:
    moment, widths = fine.mended(fine).moment, np.diff(fine.turned)
    changes = np.abs(np.diff(moment)) * (widths > 3 * _HAIR)
    steep = np.argsort(changes)[-_MOST_CUT_STEPS:]
    steep = steep[changes[steep] > _STEEP * np.ptp(moment)]
    if not len(steep):
        return fine
    added = fine.turned[steep, None] + widths[steep, None] * np.arange(1, _CUTS) / _CUTS
    order = np.argsort(np.append(fine.turned, added))
    return fine.combined(reduce_at(cycle, added.ravel()), lambda a, b: np.append(a, b)[order])
