"""The scales that the student drew to: as stated, or else as one would choose them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from planbuilder.chapters.common.study import Study
from planbuilder.checking.drawing_error import crank_length
from planbuilder.checking.loads import ledger
from planbuilder.checking.readings import PLANS, Mu
from planbuilder.checking.replay import Original
from planbuilder.checking.vocabulary import Answer
from planbuilder.construction.geometry import one
from planbuilder.construction.symbols import PlanKind

_SETTINGS = {"mechanism": "length", "forces": "force", "lever": "velocity"}
_USUAL_LENGTH = dict(zip(PLANS, (200.0, 100.0, 100.0, 150.0, 100.0), strict=True))
"""Millimetres that a plan is taken to span where its μ is not given."""
_USUAL_CRANK = 40.0
_FARTHEST_FIT = 12.0
"""Times by which a slip, such as rpm taken for rad/s, can stretch a whole plan."""
_LEAST_LENGTH = 20.0
"""A μ that would make a plan smaller than this is itself the mistake, and excuses no more."""


def with_scales(study: Study, answers: Sequence[Answer], exact: np.ndarray) -> list[Answer]:
    """The answers, each with the μ of its plan if that is known."""
    stated = {a.reading.plan: a.reading.mu for a in answers if a.reading.mu}
    settled: dict[tuple[str, Mu], float] = {}
    scaled = []
    for answer in answers:
        plan = answer.quantity.plan
        mu = answer.reading.mu if plan == answer.reading.plan else None
        mu = mu or stated.get(plan) or (stated.get("velocity") if plan == "lever" else None)
        if mu and (plan, mu) not in settled:
            own = [
                (a, abs(v)) for a, v in zip(answers, exact, strict=True) if a.quantity.plan == plan
            ]
            settled[plan, mu] = _either_way(study, mu, own) if mu.is_bare else mu.value
        value = settled[plan, mu] if mu else study.model.sheet.scales.get(_SETTINGS.get(plan, plan))
        scaled.append(replace(answer, mu=value))
    return scaled


def _either_way(study: Study, mu: Mu, answers: Sequence[tuple[Answer, float]]) -> float:
    """A bare μ is as the file's style writes it, unless the plan fits its reciprocal better."""
    usual = 1 / mu.value if study.notation.mu_is_inverted else mu.value
    measured = [
        size / (1000 * answer.unit_size * answer.entry.size)
        for answer, size in answers
        if answer.is_segment and answer.entry.size and size
    ]
    sizes = [size / 100 for answer, size in answers if answer.quantity.arm == 1 and size]
    if not measured and not sizes:
        return usual
    fitting = np.median(measured) if measured else max(sizes)
    margin = 0.0 if measured else 2.0
    is_other = abs(np.log(fitting * usual)) + margin < abs(np.log(fitting / usual))
    # Segments that fit neither reading are wrong, and do not choose between the two.
    fits_other = not measured or abs(np.log(fitting * usual)) < np.log(_FARTHEST_FIT)
    return 1 / usual if is_other and fits_other else usual


def drawing_scales(
    original: Original, answers: Sequence[Answer], exact: np.ndarray
) -> dict[str, float]:
    """The μ that sets the pencil's errors on each plan."""
    scales: dict[str, float] = {}
    for plan in PLANS:
        own = [(a, abs(v)) for a, v in zip(answers, exact, strict=True) if a.quantity.plan == plan]
        if plan == "forces" and not own:
            scales[plan] = 0.0
            continue
        # After a slip such as rpm for rad/s, the whole plan is larger than the right one.
        ratios = [a.given / size for a, size in own if a.given and size > 1e-9 and not a.is_segment]
        extent = _extent(original, plan) * max(1.0, np.median(ratios) if len(ratios) > 2 else 1.0)
        if stated := [answer.mu for answer, _ in own if answer.mu]:
            scales[plan] = min(float(np.median(stated)), extent / _LEAST_LENGTH or np.inf)
        elif plan == "lever":
            scales[plan] = scales["velocity"]
        else:
            scales[plan] = extent / _USUAL_LENGTH[plan]
            if plan == "mechanism" and crank_length(original):
                scales[plan] = min(scales[plan], crank_length(original) / _USUAL_CRANK)
    return scales


def _extent(original: Original, plan: PlanKind) -> float:
    if plan == "mechanism":
        points = np.array([one(at) for at in original.scene.points.values()])
        return max(np.ptp(points.real), np.ptp(points.imag), original.setup.mechanism.size)
    if plan == "forces":
        values = [each.value for each in ledger(original, plan).values() if each.unit == "N"]
    else:
        values = list(original.plan("velocity" if plan == "lever" else plan).images.values())
    return max((abs(one(value)) for value in values), default=0.0)
