"""The parameters for which the run meets its conditions, by Newton's method.

Conditions are balances of work and of moment. These are linear in the driving forces, so one step
usually finds them from any first guess.
"""

from collections.abc import Callable, Mapping

import numpy as np

from planbuilder.chapters.common.model import Model
from planbuilder.chapters.interface import Remade
from planbuilder.chapters.transient.machine import Machine
from planbuilder.chapters.transient.run import Run
from planbuilder.chapters.transient.section import CONDITIONS, Transient
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message
from planbuilder.linkage.kinematics.cycle import MotionCycle
from planbuilder.linkage.kinematics.mechanism import Mechanism

_EXACT, _MET = 1e-10, 1e-5
"""Misses, as shares of the run's typical moment: to stop at, and to accept."""
_NUDGE = 1e-4
_MOST_ROUNDS = 25
_SHORTENINGS = 0.5 ** np.arange(8)
_Misses = Callable[[np.ndarray], tuple[np.ndarray, float]]


def _misses(model: Model) -> tuple[np.ndarray, float]:
    """By how much each condition is missed, as a moment, and the moment to judge that by."""
    settings = model.section(Transient)
    run = Run(Machine(settings, MotionCycle(Mechanism(model))))
    inertia, misses = run.machine.fine.inertia[-1], []
    speed = float(np.sqrt(2 * max(run.energy[-1], 0.0) / inertia))
    if settings.start_margin is not None:
        driving, holding = run.starting_moments()
        misses.append(driving - settings.start_margin * holding)
    if settings.end_speed is not None:
        speed = settings.end_speed
        misses.append((run.energy[-1] - inertia * speed**2 / 2) / run.way[-1])
    if settings.end_acceleration is not None:
        misses.append(run.end_excess(speed) - inertia * settings.end_acceleration)
    return np.array(misses), run.moment_scale


def find_unknowns(model: Model, remade: Remade) -> Mapping[str, float]:
    settings = model.section(Transient)
    if not (names := settings.find):
        return {}

    def misses(values: np.ndarray) -> tuple[np.ndarray, float]:
        return _misses(remade(dict(zip(names, values.tolist(), strict=True))))

    values = np.array([model.parameters[name].amount.value for name in names])
    miss, scale = _misses(model)
    stated = [key for key in CONDITIONS if getattr(settings, key) is not None]
    for _ in range(_MOST_ROUNDS):
        if np.abs(miss).max() <= _EXACT * scale:
            break
        slopes, nudges = _slopes(misses, values, miss)
        for name, column in zip(names, slopes.T, strict=True):
            if not column.any():
                message = Message("transient.no_effect", name=name, stated=stated)
                raise InputError(message, "transient.find")
        step = nudges * np.linalg.lstsq(slopes, -miss, rcond=1e-12)[0]
        if (better := _better(misses, values, step, miss)) is None:
            break
        values, miss, scale = better
    if unmet := [key for key, each in zip(stated, miss, strict=True) if abs(each) > _MET * scale]:
        message = Message("transient.not_found", names=list(names), unmet=unmet)
        raise InputError(message, "transient.find")
    return dict(zip(names, values.tolist(), strict=True))


def _slopes(misses: _Misses, values: np.ndarray, miss: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The change of the misses for a nudge of each value, and those nudges."""
    nudges, columns = _NUDGE * np.where(values, np.abs(values), 1.0), []
    for index, way in enumerate(np.eye(len(values))):
        try:
            moved = misses(values + nudges * way)[0]
        except InputError:
            nudges[index] *= -1
            moved = misses(values + nudges * way)[0]
        columns.append(moved - miss)
    return np.array(columns).T, nudges


def _better(
    misses: _Misses, values: np.ndarray, step: np.ndarray, miss: np.ndarray
) -> tuple[np.ndarray, np.ndarray, float] | None:
    """The longest part of `step` that the file accepts and that lessens the misses."""
    for share in _SHORTENINGS:
        try:
            new, scale = misses(values + share * step)
        except InputError:
            continue
        if np.linalg.norm(new) < (1 - share / 10) * np.linalg.norm(miss):
            return values + share * step, new, scale
    return None
