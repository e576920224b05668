"""Slips in one answer: with its scale, with its sense, or a blunder that follows no rule."""

from collections.abc import Iterator, Sequence

import numpy as np

from planbuilder.checking.column import Column, Expectation, Slip
from planbuilder.checking.replay import Change, Changes
from planbuilder.checking.slips import subject
from planbuilder.checking.vocabulary import Answer
from planbuilder.construction.geometry import one
from planbuilder.construction.record import Tag

UNEXPLAINED = 6.0
"""A named slip is preferred to a blunder while it fits within about a tolerance."""
_CARRIED = 1.0
_FREE_FACTOR = 4.0
_FREELY_PLACED = 6.0
_RING = np.exp(2j * np.pi * np.arange(720) / 720)
SCALE_POWERS = (("scale-forgotten", 1), ("scale-inverted", 2))
_NOT_DRAWN = ("direction", "arm", "gap", "similar")


def scale_factor(answer: Answer, power: int) -> float | None:
    """A value is its segment times μ, and a segment its value over μ, unless μ is mishandled."""
    quantity = answer.quantity
    if (
        answer.mu is None
        or answer.given is None
        or (quantity.arm == np.inf and not answer.is_segment)
    ):
        return None
    if answer.is_segment:
        return answer.mu**power
    # A force in kilonewtons goes with a μ in kilonewtons.
    return ((answer.unit_size if quantity.is_vector else 1.0) / answer.mu) ** power


def scale_slips(column: Column, first: int) -> Iterator[Slip]:
    """In the one answer, in those like it, or all over its plan; carried further or not."""
    answer = column.answers[first]
    for code, power in SCALE_POWERS:
        if (factor := scale_factor(answer, power)) is None:
            continue
        similar = {
            index: own
            for index, other in enumerate(column.answers)
            if (other.quantity.plan, other.is_segment) == (answer.quantity.plan, answer.is_segment)
            and (own := scale_factor(other, power))
        }
        alike = {
            i: k
            for i, k in similar.items()
            if column.answers[i].quantity.unit == answer.quantity.unit
        }
        for misread in {len(each): each for each in (similar, alike, {first: factor})}.values():
            yield Slip(code, misread=misread, oddness=0.2)
        if len(alike) > 1 and not answer.quantity.is_vector:
            rates = [
                Tag(answer.quantity.plan, "rate", column.answers[i].quantity.found) for i in alike
            ]
            yield Slip(code, changes=dict.fromkeys(rates, Change(factor)), oddness=_CARRIED)
        for slip in _carried(column, first, factor):
            if slip.misread or all(tag.role not in ("point", "given") for tag in slip.changes):
                yield Slip(code, (), slip.changes, misread=slip.misread, oddness=_CARRIED)


def first_vector_slips(column: Column, first: int) -> Iterator[Slip]:
    """The first vector is not as long as the plan's μ says, and the rest is built on it."""
    answer = column.answers[first]
    quantity, size = answer.quantity, abs(column.exact[first])
    driven = (column.original.scene.chain.links[d.link] for d in column.study.model.drives)
    is_first = quantity.found in {name for link in driven for name in link.points}
    if is_first and answer.is_segment and answer.given and size and quantity.plan != "mechanism":
        factor, code, at = answer.given / size, "first-vector-off-scale", (quantity.found,)
        tag = Tag(quantity.plan, "point", quantity.found)
        yield Slip(code, at, {tag: Change(factor)}, oddness=_FREE_FACTOR)
        own = (
            n
            for n, a in enumerate(column.answers)
            if a.is_segment and a.quantity.plan == quantity.plan
        )
        yield Slip(code, at, misread=dict.fromkeys(own, factor), oddness=_FREE_FACTOR)


def sense_slips(column: Column, first: int) -> Iterator[Slip]:
    """The size is right, and the arrow is not."""
    answer = column.answers[first]
    if answer.entry.sense or answer.entry.direction is not None:
        yield Slip("sense-reversed", misread={first: -1}, oddness=2 * _CARRIED)
        if answer.entry.sense:
            changes = {Tag(answer.quantity.plan, "rate", answer.quantity.found): Change(-1)}
            yield Slip("sense-reversed", changes=changes, oddness=2 * _CARRIED)


def blunders(column: Column, now: Expectation, first: int) -> Iterator[Slip]:
    """Ways for the answer to be just what it is. The first is to have written it down wrongly."""
    answer, value = column.answers[first], now.values[first]
    wanted = as_given(answer, value)
    factor = wanted / value if np.isfinite(value) and abs(value) > 1e-9 * abs(wanted) else 1.0
    yield Slip(None, misread={first: factor}, oddness=UNEXPLAINED)
    for slip in _carried(column, first, factor):
        yield Slip(None, (), slip.changes, misread=slip.misread, oddness=UNEXPLAINED + _CARRIED)
    plan = answer.quantity.plan
    if answer.is_segment:
        # The plan is drawn to another μ than the one that is stated.
        drawn = [n for n, a in enumerate(column.answers) if a.is_segment and a.mu == answer.mu]
        yield Slip(None, misread=dict.fromkeys(drawn, abs(factor)), oddness=UNEXPLAINED + _CARRIED)
    if plan == "acceleration":
        for drive in column.study.model.drives:
            changes = {Tag("velocity", "given", drive.link): Change(np.sqrt(abs(factor)))}
            yield Slip(None, changes=changes, oddness=UNEXPLAINED + _CARRIED)
    for tag, sign in _movable(column, answer):
        moved = {tag: Change(shift=sign * (wanted - value))}
        yield Slip(None, changes=moved, oddness=UNEXPLAINED + _CARRIED)
        if answer.quantity.is_vector and answer.entry.direction is None:
            ring = [{tag: Change(shift=sign * (abs(wanted) * way - value))} for way in _RING]
            yield Slip(None, changes=_best(column, now, ring), oddness=UNEXPLAINED + _FREELY_PLACED)


def as_given(answer: Answer, value: complex) -> complex:
    entry = answer.entry
    size = abs(value) if answer.given is None else answer.given
    if answer.quantity.unit == "°":
        return size
    if entry.sense:
        return entry.sense * size
    way = np.exp(1j * np.angle(value))
    if entry.direction is not None:
        stated = np.exp(1j * np.radians(entry.direction))
        stated *= 1 if answer.quantity.is_directed or (stated / way).real >= 0 else -1
        way = way if abs(np.angle(stated / way, deg=True)) <= entry.slack else stated
    return size * way


def _carried(column: Column, first: int, factor: complex) -> Iterator[Slip]:
    """`factor` in a value that leads to the answer, or in the answer and what is made of it."""
    answer = column.answers[first]
    quantity, exact = answer.quantity, column.exact
    if abs(factor - 1) < 1e-9:
        return
    twins = {
        index: factor
        for index, other in enumerate(column.answers)
        if index >= first
        and other.quantity.plan == quantity.plan
        and np.isclose(abs(exact[index]), abs(exact[first]), rtol=1e-9, atol=0)
        and (index == first or other.is_segment != answer.is_segment)
    }
    if len(twins) > 1:
        yield Slip(None, misread=twins)
    for tag in column.original.tags:
        if tag.plan == quantity.plan and tag.role not in _NOT_DRAWN:
            yield Slip(None, changes={tag: Change(factor)})
    for tag in _made_of(column, answer):
        yield Slip(None, changes={tag: Change(abs(factor))}, misread=twins)


def _made_of(column: Column, answer: Answer) -> Iterator[Tag]:
    """Values that a student works out from this answer, and not from the drawing."""
    quantity, original = answer.quantity, column.original
    if quantity.plan in ("velocity", "acceleration") and quantity.is_vector:
        links = original.motion.construction(quantity.plan).steps[quantity.step].links
        yield from (Tag(quantity.plan, "rate", link) for link in links)
        for link in original.scene.chain.links.values():
            if quantity.plan == "acceleration" and link.center_name == quantity.found:
                yield Tag("forces", "inertia_force", link.id)
    if quantity.plan == "forces":
        size = abs(one(quantity.read(original)))
        for tag, value in original.tags.items():
            if tag.role == "handed" and np.isclose(abs(one(value)), size):
                yield tag


def _movable(column: Column, answer: Answer) -> Iterator[tuple[Tag, complex]]:
    """The point whose place gives the answer, and its shift for a unit change of the answer."""
    quantity = answer.quantity
    if quantity.ends and quantity.plan != "mechanism":
        sign = 1 if quantity.ends[1].key == quantity.found else -1
        yield Tag(quantity.plan, "point", quantity.found), sign
    elif quantity.unit.startswith("rad"):
        bases = column.original.plan(quantity.plan).bases[quantity.found]
        for spot in bases[1:]:
            yield Tag(quantity.plan, "point", spot.key), 1j * one(spot.at - bases[0].at)
    elif quantity.plan == "forces" and quantity.is_vector:
        value = one(quantity.read(column.original))
        for tag, own in column.original.tags.items():
            for sign in (1, -1):
                if tag.role == "reaction" and np.isclose(sign * one(own), value):
                    yield tag, sign


def _best(column: Column, now: Expectation, alternatives: Sequence[Changes]) -> Changes:
    values = column.replay(now.slips, alternatives).table(column.readers)
    misfit = column.misfit(now, values * column.factors(now.slips)[:, None])
    return alternatives[int(np.argmin(np.sum(np.minimum(misfit, 1.1) ** 2, axis=0)))]


def repeats(slip: Slip, answer: Answer) -> bool:
    """Whether the slip is made anew in the step that finds the answer."""
    quantity = answer.quantity
    return any((tag.plan, subject(tag)) == (quantity.plan, quantity.found) for tag in slip.changes)
