"""Which figure of a drawing is which plan, at which position and to what scale."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from planbuilder.chapters.common.study import Study
from planbuilder.checking.ink.captions import Captions
from planbuilder.checking.ink.ink import Ink
from planbuilder.checking.ink.network import Network
from planbuilder.checking.ink.templates import Template
from planbuilder.checking.ink.tracing import Trace, Tracer
from planbuilder.checking.positions import column_heading, position_value
from planbuilder.checking.readings import Mu, Work, located_readings
from planbuilder.checking.replay import KINEMATIC_PLANS
from planbuilder.checking.vocabulary import Vocabulary
from planbuilder.construction.symbols import PlanKind
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message

_SAME_FIGURE = 4.0
_OTHER_HEADING = 4.0
"""By how much a plan is the less likely for standing under another position's number."""
_Slot = tuple[str, PlanKind]


@dataclass(frozen=True, eq=False)
class _Found:
    slot: _Slot
    trace: Trace
    captions: Captions
    quality: float


def read_plans(study: Study, pages: Iterable[Ink], position: str | None) -> Work:
    headings = [position] if position else [column_heading(study, p) for p in study.cycle.positions]
    templates: dict[_Slot, Template] = {}
    for heading in headings:
        value = position_value(study, heading)[0]
        if len(headings) == 1 or not study.mechanism.motion(np.array([value])).singular[0]:
            letters = Vocabulary(study, value).letters
            # Many positions are drawn over each other, and make no plan of one.
            kinds = KINEMATIC_PLANS[len(headings) > 1 :]
            templates |= {(heading, kind): Template(letters[kind]) for kind in kinds}
    best: dict[_Slot, _Found] = {}
    for ink in pages:
        for found in _on_page(ink, templates):
            best[found.slot] = max(
                found, best.get(found.slot, found), key=lambda each: each.quality
            )
    work = Work()
    for slot in templates:
        if slot in best:
            _read(best[slot], work)
    if not work.readings:
        raise InputError(Message("checking.no_plan_in_ink"))
    work.unread += _absent(study, templates, best)
    return work


def _on_page(ink: Ink, templates: dict[_Slot, Template]) -> list[_Found]:
    network, captions = Network(ink), Captions(ink.captions)
    letters = {slot: captions.of_points(each.letters) for slot, each in templates.items()}
    is_numbered = len({heading for heading, _ in templates}) > 1

    def candidates(slot: _Slot, turn: complex, shapes: np.ndarray) -> Iterator[_Found]:
        for trace in Tracer(network, templates[slot], letters[slot], turn).traces(shapes):
            if trace.is_sure and captions.plan_of_pole(trace.pole) in (None, slot[1]):
                stated = captions.position(list(trace.places.values())) if is_numbered else None
                is_other = stated not in (None, slot[0])
                yield _Found(slot, trace, captions, trace.quality - _OTHER_HEADING * is_other)

    def turned(turn: complex) -> list[_Found]:
        every = [f for s, each in templates.items() for f in candidates(s, turn, each.right[None])]
        exact = [found for found in _shared_out(every) if found.trace.is_exact]
        taken = np.array([found.trace.pole for found in exact])
        for slot in (each for each in templates if all(found.slot != each for found in exact)):
            # Of a cycle's many positions, one is sought further only while a pole is left over.
            poles = letters[slot].get(templates[slot].ends[0], ())
            is_left = any(each.distance(taken).min(initial=np.inf) > 25 for each in poles)
            if not is_numbered or is_left or not poles:
                slipped = candidates(slot, turn, templates[slot].slipped)
                every += [replace(found, quality=found.quality - 0.5) for found in slipped]
        return _shared_out(every)

    options = [turned(turn) for turn in ((1,) if ink.is_upright else (1, 1j, -1j, -1))]
    return max(options, key=lambda own: round(sum(found.quality for found in own), 2))


def _shared_out(candidates: Sequence[_Found]) -> list[_Found]:
    """The best first: no plan is found twice, and no figure is taken for two plans."""
    chosen: list[_Found] = []
    for found in sorted(candidates, key=lambda each: -each.quality):
        own = np.array(list(found.trace.places.values()))
        gaps = (np.abs(own[:, None] - list(each.trace.places.values())) for each in chosen)
        is_taken = any((gap.min(axis=1) < _SAME_FIGURE).mean() >= 0.5 for gap in gaps)
        if found.quality > 0 and not is_taken and all(each.slot != found.slot for each in chosen):
            chosen.append(found)
    return chosen


def _read(found: _Found, work: Work) -> None:
    (heading, kind), trace, template = found.slot, found.trace, found.trace.template
    where = {"position": heading, "plan": Message(f"checking.plan_{kind}")}
    offsets = {n: (at - trace.pole) / trace.turn for n, at in sorted(trace.places.items()) if n}
    implied = template.size(template.anchor) / abs(offsets[template.anchor])
    stated = found.captions.scales(kind, list(trace.places.values()))
    # Of several stated, a plan may stand nearer to its neighbour's than to its own.
    fitting = (
        mu for mu in stated if min(abs(mu.value / implied - 1), abs(mu.value * implied - 1)) < 0.02
    )
    mu = next(fitting, stated[0] if stated else None)
    pole = {"mechanism": template.name(0), "velocity": "p"}.get(kind, "π")
    if mu is None:
        mu = Mu(float(f"{implied:.4g}"))
        work.unread.append(
            Message("checking.implied_mu", name=pole + template.name(template.anchor), **where)
        )
    points = {pole + template.name(n): at for n, at in offsets.items()}
    work.readings += [
        replace(each, mu=mu) for each in located_readings(heading, kind, mu.value, points)
    ]
    if lost := [template.name(n) for n in range(len(template.ends)) if n not in trace.places]:
        work.unread.append(Message("checking.points_not_found", points=lost, **where))


def _absent(study: Study, templates: Iterable[_Slot], found: Iterable[_Slot]) -> Iterator[Message]:
    """Accelerations are due at some positions of a cycle, and velocities at all."""
    for kind in KINEMATIC_PLANS:
        due = [heading for heading, own in templates if own == kind]
        missing = [heading for heading in due if (heading, kind) not in found]
        if missing and (kind != "acceleration" or missing == due):
            plan = Message(f"checking.plan_{kind}")
            yield Message("checking.plan_not_found", plan=plan, positions=missing)
    yield Message("checking.rest_of_drawing" + "_with_forces" * study.model.is_loaded)
