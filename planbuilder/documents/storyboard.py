"""A construction cut into frames: one stroke of the pencil each, with its equation and reason."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from planbuilder.construction.formulas import Quantity, Scale, Scales, Segment, leaves
from planbuilder.construction.record import Construction, Node, Step, Vector, VectorEquation
from planbuilder.documents.parts import Formula, Paragraph, Part
from planbuilder.documents.pictures import fitted, in_one_box, is_graph
from planbuilder.documents.steps import calculated, calculations_of, retold, without_repeats
from planbuilder.drawing.shapes import Block
from planbuilder.model.links import FRAME
from planbuilder.notation.style import Notation
from planbuilder.notation.text import Rich, joined
from planbuilder.sheets.composition import Exhibit
from planbuilder.views.coriolis import coriolis_view, quarter_turns
from planbuilder.views.reveal import Reveal

FRAME_ROOM = 106 + 83j
_SMALL_ROOM, _TALL_ROOM = 86 + 83j, 114 + 126j
_WIDE_ROOM, _GRAPH_ROOM = 176 + 110j, 176 + 72j
_PAGE_ROOM = 176 + 200j
_MANY_MARKS = 60
"""A figure with more marks than this needs about a millimetre of diagonal for each."""
_SCHEMES = ("mechanism", "group")
"""Topics whose figures read well at a smaller size."""


@dataclass(frozen=True, eq=False)
class Shot:
    """One frame. `aside` is a small sketch that belongs with its words."""

    words: Sequence[Part]
    block: Block | None = None
    aside: Block | None = None
    number: str = ""


@dataclass(frozen=True, eq=False)
class Story:
    heading: Rich
    mu: Rich = ""
    shots: Sequence[Shot] = field(default_factory=list)
    needs_scheme: bool = False


def draws_lines(step: Step) -> bool:
    return any(not isinstance(mark, Node) for mark in step.marks)


def reveals(steps: Sequence[Step]) -> list[Reveal]:
    """Steps that only prepare a stroke go with it, and so do those that only read its result."""
    starts, is_drawn = [0], False
    for index, (before, step) in enumerate(pairwise(steps), 1):
        is_drawn = is_drawn or draws_lines(before)
        is_vector = all(isinstance(mark, Node | Vector) for mark in step.marks)
        only_arrives = is_vector and step.action == "meet" and before.action == "lay"
        is_stroke = (draws_lines(step) or step.action == "meet") and not only_arrives
        goes_on = not (is_stroke or step.action == "state") or step.action == "read"
        # The pole or the frame alone is too little for a frame, and goes with the driving link.
        is_start = before.links == (FRAME,) and not is_drawn
        is_new_group = step.links != before.links and not is_start
        # A body that is drawn apart is looked at before anything is done with it.
        is_body = index == 1 and before.action == "state" and step.action == "moments"
        if is_new_group or is_body or (is_drawn and not goes_on):
            starts.append(index)
            is_drawn = False
    return [Reveal(*ends) for ends in pairwise([*starts, len(steps)])]


def _in_force(steps: Sequence[Step], reveal: Reveal) -> list[VectorEquation]:
    """The equations stated earlier for this group whose vectors a frame draws."""
    shown = steps[reveal.start : reveal.stop]
    named = [mark.symbol for step in shown for mark in step.marks if isinstance(mark, Vector)]
    named += [step.reason.arguments.get("vector") for step in shown]
    own = (step for step in steps[: reveal.start] if step.links == shown[0].links)
    stated = [equation for step in own for equation in step.equations]
    used = [e for e in stated if any(term.symbol in named for term in (*e.left, *e.right))]
    # A line along a fixed guide has no term of its own, but it serves the last equation.
    return used[-2:] or (stated[-1:] if shown[0].action == "line" else [])


def _words(steps: Sequence[Step], reveal: Reveal, notation: Notation, scales: Scales) -> list[Part]:
    shown = steps[reveal.start : reveal.stop]
    recalled = [] if any(step.equations for step in shown) else _in_force(steps, reveal)
    words: list[Part] = [Formula(notation.equation(each)) for each in recalled]
    sentences: list[Rich] = []
    for step in without_repeats(shown):
        sentences.append(notation.rich(retold(step.reason)))
        formulas = [Formula(notation.equation(each)) for each in step.equations]
        formulas += [calculated(each, notation, scales) for each in step.calculations]
        if formulas:
            words += [Paragraph(joined(sentences, " ")), *formulas]
            sentences = []
    return [*words, Paragraph(joined(sentences, " "))] if sentences else words


def scales_at(exhibit: Exhibit, mu: float) -> Scales:
    """The exhibit's scales when its figure is drawn at `mu`."""
    kind = exhibit.construction.kind if exhibit.construction else ""
    return {**exhibit.scales, kind: mu} if kind in exhibit.scales else exhibit.scales


def _quotes_other_scales(exhibit: Exhibit) -> bool:
    """Whether its numbers hold a μ or a segment that `scales_at` cannot follow."""
    construction = exhibit.construction or Construction("")
    parts = (
        part
        for each in calculations_of(construction)
        for part in (each.result, *(leaves(each.formula) if each.formula else ()))
    )
    return any(
        part.plan != construction.kind
        if isinstance(part, Scale | Segment)
        else isinstance(part, Quantity) and part.symbol.base == "μ"
        for part in parts
    )


def _frames(exhibit: Exhibit, cuts: Sequence[Reveal | None]) -> tuple[float, list[Block]]:
    """All frames at one μ and in one box."""
    draw = exhibit.draw
    assert draw

    def last(mu: float) -> Block:
        return draw(mu, cuts[-1])

    if exhibit.topic in _SCHEMES:
        room = _SMALL_ROOM
    elif exhibit.construction is None:
        room = _GRAPH_ROOM if is_graph(exhibit) else _WIDE_ROOM
    else:
        room = FRAME_ROOM if exhibit.position else _TALL_ROOM
    mu, block = fitted(exhibit, room, last)
    marks = sum(len(step.marks) for step in (exhibit.construction or Construction("")).steps)
    is_crowded = marks > _MANY_MARKS and abs(exhibit.span) / mu < marks
    if is_crowded or exhibit.topic == "mesh" or block.width > 1.1 * room.real:
        mu, block = fitted(exhibit, _PAGE_ROOM if marks else _WIDE_ROOM, last)
    return mu, in_one_box([*(draw(mu, cut) for cut in cuts[:-1]), block])


def story_of(exhibit: Exhibit, notation: Notation) -> Story:
    construction = exhibit.construction or Construction("")
    steps, draw = construction.steps, exhibit.draw
    remarks = [Paragraph(notation.rich(each)) for each in construction.remarks]
    if draw is None:
        words = _words(steps, Reveal(0, len(steps)), notation, exhibit.scales) if steps else []
        return Story(exhibit.heading, shots=[Shot([*words, *remarks])])
    is_stepwise = any(step.marks for step in steps)
    cuts = reveals(steps) if is_stepwise else [Reveal(0, len(steps))]
    mu, blocks = _frames(exhibit, cuts if is_stepwise else [None])
    if mu != exhibit.mu and _quotes_other_scales(exhibit):
        remarks.append(Paragraph(notation.say("documents.sheet_scales")))
    shots = []
    for number, (cut, block) in enumerate(zip(cuts, blocks, strict=True), 1):
        words = _words(steps, cut, notation, scales_at(exhibit, mu)) if steps else []
        turns = quarter_turns(Construction("", steps[cut.start : cut.stop]))
        aside = coriolis_view(turns[0], notation) if turns else None
        words += remarks if cut is cuts[-1] else []
        shots.append(Shot(words, block, aside, str(number) if len(cuts) > 1 else ""))
    is_plan = exhibit.topic in ("velocity", "acceleration", "forces", "lever")
    return Story(exhibit.heading, exhibit.mu_text(mu) if exhibit.mu_text else "", shots, is_plan)
