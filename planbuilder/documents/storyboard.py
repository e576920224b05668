"""A construction cut into frames: one stroke of the pencil each, with its equation and reason."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from planbuilder.chapters.common.figures import Exhibit
from planbuilder.construction.arithmetic import NumberChain
from planbuilder.construction.formulas import Quantity, Scale, Scales, Segment, leaves
from planbuilder.construction.notation import Notation
from planbuilder.construction.record import Construction, Node, Step, Vector, VectorEquation
from planbuilder.construction.text import Rich, joined
from planbuilder.documents.parts import Formula, Paragraph, Part
from planbuilder.documents.pictures import SMALL_LETTERING, Fit, Place, clearly_fitted, is_graph
from planbuilder.documents.steps import retold, without_repeats, worked_out
from planbuilder.drawing.shapes import Block
from planbuilder.drawing.views.coriolis import coriolis_view, quarter_turns
from planbuilder.drawing.views.reveal import Reveal
from planbuilder.linkage.model.links import FRAME

BESIDE = 114.0
"""The widest frame that has its words beside it."""
_LOW, _TALL = complex(BESIDE, 83), complex(BESIDE, 122)
_WIDE, _PAGE, _GRAPH = 176 + 100j, 176 + 205j, 176 + 72j
_PLACES = (Place(_LOW), Place(_TALL), Place(_WIDE), Place(_PAGE))
_PLAN_PLACES = (
    *_PLACES[:3],
    *(Place(room, SMALL_LETTERING) for room in (_TALL, _WIDE)),
    Place(_PAGE),
)
"""From the least paper to the most. Only plans and schemes are printed with small lettering."""
_HALF_WIDTH = 86 + 83j
_MOST_WHOLE_PAGES = 8


@dataclass(frozen=True, eq=False)
class StepPicture:
    """One frame, true to scale at `zoom`. `aside` is a small sketch that belongs with its words."""

    words: Sequence[Part]
    block: Block | None = None
    aside: Block | None = None
    number: str = ""
    zoom: float = 1.0


@dataclass(frozen=True, eq=False)
class Story:
    heading: Rich
    mu: Rich = ""
    shots: Sequence[StepPicture] = field(default_factory=list)
    needs_scheme: bool = False
    is_sequence: bool = True
    """Whether its frames are one figure as it grows."""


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


def _words(steps: Sequence[Step], reveal: Reveal, chain: NumberChain, scales: Scales) -> list[Part]:
    notation = chain.notation
    shown = steps[reveal.start : reveal.stop]
    recalled = [] if any(step.equations for step in shown) else _in_force(steps, reveal)
    words: list[Part] = [Formula(notation.equation(each)) for each in recalled]
    sentences: list[Rich] = []
    for step in without_repeats(shown):
        sentences.append(notation.rich(retold(step.reason)))
        formulas = [Formula(notation.equation(each)) for each in step.equations]
        formulas += [worked_out(each, chain, scales) for each in step.calculations]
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
        for each in construction.calculations
        for part in (each.result, *(leaves(each.formula) if each.formula else ()))
    )
    return any(
        part.plan != construction.kind
        if isinstance(part, Scale | Segment)
        else isinstance(part, Quantity) and part.symbol.base == "μ"
        for part in parts
    )


def _fit(exhibit: Exhibit, cut: Reveal | None, frames: int = 1, on_slides: bool = False) -> Fit:
    """The last frame, whose μ all the frames share."""
    draw = exhibit.draw
    assert draw
    places: Sequence[Place] = _PLAN_PLACES if exhibit.position else _PLACES
    places = places[:-1] if frames > _MOST_WHOLE_PAGES else places
    # A slide is read from afar, so its lettering never shrinks.
    places = _PLACES[:2] if on_slides and exhibit.position else places
    if exhibit.topic in ("mechanism", "group"):
        places = (Place(_HALF_WIDTH), *places)
    elif exhibit.construction is None:
        places = [Place(_GRAPH if is_graph(exhibit) else _WIDE)]
    elif exhibit.is_dense or is_graph(exhibit):
        places = [Place(_PAGE)]
    return clearly_fitted(exhibit, places, lambda mu: draw(mu, cut))


def groups_story(groups: Sequence[Exhibit], notation: Notation) -> Story:
    """The structural groups at one μ, each above its name."""
    mu = max(_fit(each, None).mu for each in groups)
    shots = [
        StepPicture([Paragraph(each.heading)], each.draw(mu, None)) for each in groups if each.draw
    ]
    heading, scale = notation.say("documents.groups"), notation.mu("mechanism", mu)
    return Story(heading, scale, shots, is_sequence=False)


def story_of(exhibit: Exhibit, chain: NumberChain, on_slides: bool = False) -> Story:
    notation = chain.notation
    construction = exhibit.construction or Construction("")
    steps, draw = construction.steps, exhibit.draw
    remarks = [Paragraph(notation.rich(each)) for each in construction.remarks]
    if draw is None:
        chain.look_ahead([(each, exhibit.scales) for each in construction.calculations])
        words = _words(steps, Reveal(0, len(steps)), chain, exhibit.scales) if steps else []
        return Story(exhibit.heading, shots=[StepPicture([*words, *remarks])])
    is_stepwise = any(step.marks for step in steps)
    cuts = reveals(steps) if is_stepwise else [Reveal(0, len(steps))]
    mu, last, zoom = _fit(exhibit, cuts[-1] if is_stepwise else None, len(cuts), on_slides)
    blocks = [*(draw(mu * zoom, cut) for cut in cuts[:-1]), last]
    if mu != exhibit.mu and _quotes_other_scales(exhibit):
        remarks.append(Paragraph(notation.say("documents.sheet_scales")))
    chain.look_ahead([(each, scales_at(exhibit, mu)) for each in construction.calculations])
    shots = []
    for number, (cut, block) in enumerate(zip(cuts, blocks, strict=True), 1):
        words = _words(steps, cut, chain, scales_at(exhibit, mu)) if steps else []
        turns = quarter_turns(Construction("", steps[cut.start : cut.stop]))
        aside = coriolis_view(turns[0], notation) if turns else None
        words += remarks if cut is cuts[-1] else []
        shots.append(StepPicture(words, block, aside, str(number) if len(cuts) > 1 else "", zoom))
    is_plan = exhibit.topic in ("velocity", "acceleration", "forces", "lever")
    return Story(exhibit.heading, exhibit.mu_text(mu) if exhibit.mu_text else "", shots, is_plan)
