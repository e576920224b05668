"""Which way the output link moves in its working stroke, as its loads tell it."""

import math
from collections.abc import Sequence

import numpy as np

from planbuilder.construction.geometry import dot
from planbuilder.kinematics.mechanism import TURN, Mechanism
from planbuilder.kinematics.output import Output
from planbuilder.model.links import FRAME
from planbuilder.model.loads import Load, swings
from planbuilder.model.project import Model

_SHARES = (np.arange(200) + 0.5) / 200


def has_own_stroke(model: Model, link: str) -> bool:
    """A slider, a piston or a rocker."""
    guide = model.links[link].slides_on
    is_slider = guide is not None and (
        model.guide(guide).link == FRAME or not model.guide(guide).radius
    )
    return is_slider or swings(model.links[link], model.links)


def stroke_loads(model: Model, output: str) -> list[Load]:
    """The loads that are tied to the output's strokes: its own, or else those that follow it."""
    tied = [load for load in model.loads if load.follows_strokes]
    own = [load for load in tied if load.link == output]
    return own or [load for load in tied if not has_own_stroke(model, load.link)]


def resisted_way(
    mechanism: Mechanism, output: Output, extremes: Sequence[float], length: float
) -> int | None:
    """The way of the working stroke with which those loads take work from the drive.

    The output rises by `length` from the first of the drive's two `extremes` to the second.
    """
    loads = stroke_loads(mechanism.model, output.link)
    if not loads:
        return None
    points = mechanism.scene(extremes, is_recorded=False).points
    typed_length = length if output.slides else math.degrees(length)

    def work_on_rising(load: Load) -> float:
        if load.point:
            first, last = np.broadcast_to(points[load.point], 2)
            return float(_mean_size(load, typed_length) * dot(load.force, last - first))
        is_turned = load.link == output.link and not output.slides
        return is_turned * length * (_mean_size(load, typed_length) if load.table else load.moment)

    net = sum(work_on_rising(e) * (e.working_only - e.idle_only) for e in loads)
    # A table of both strokes does no work over a turn, so it counts only where nothing else does.
    both = sum(work_on_rising(e) for e in loads if not (e.working_only or e.idle_only))
    return next((-1 if work > 0 else 1 for work in (net, both) if abs(work) > 1e-9), None)


def _mean_size(load: Load, length: float) -> float:
    if not load.table:
        return 1.0
    arguments, values = np.array(load.table).T
    whole = TURN if load.over == "turn" else 1.0 if load.in_shares else length
    return float(np.mean(np.interp(whole * _SHARES, arguments, values, left=0, right=0)))


def most_loaded_way(model: Model, output: str, turned: np.ndarray, steps: np.ndarray) -> int | None:
    """The way in which the output's tables over the turn do clearly more work.

    The output moves by `steps` when the drive has `turned` so far from the tables' origin.
    """
    tables = [np.array(e.table).T for e in model.loads if e.link == output and e.over == "turn"]
    work = np.abs(steps * sum(np.interp(turned, x, y, left=0, right=0) for x, y in tables))
    rising, falling = work[steps > 0].sum(), work[steps < 0].sum()
    return 1 if rising > 2 * falling else -1 if falling > 2 * rising else None
