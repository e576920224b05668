"""A worksheet and its key: the same pages, with the constructions left out or drawn in."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from planbuilder.chapters.common.figures import Exhibit
from planbuilder.chapters.common.given import given_quantities
from planbuilder.construction.arithmetic import write_line
from planbuilder.construction.formulas import Calculation, Quantity, Scales, Segment, leaves
from planbuilder.construction.geometry import one
from planbuilder.construction.notation import Notation
from planbuilder.construction.record import Construction, Node, Vector
from planbuilder.construction.symbols import POLE
from planbuilder.construction.table import Table, cell_text
from planbuilder.construction.text import Rich, joined, plain
from planbuilder.documents.lessons import Lesson, Topic
from planbuilder.documents.parts import Paragraph
from planbuilder.documents.pictures import fitted, in_one_box, is_graph, zoom_to_fit
from planbuilder.documents.storyboard import draws_lines, scales_at
from planbuilder.drawing.shapes import WHITE, Block, Pen, Ring, block_of, merged
from planbuilder.drawing.views.reveal import Reveal

ROOM = 174 + 190j
_PLAN_ROOM, _BODY_ROOM, _GRAPH_ROOM = 174 + 135j, 150 + 95j, 174 + 80j
_MOTION = ("v", "a", "ω", "ε")
_MOST_QUESTIONS = 30


@dataclass(frozen=True)
class Question:
    name: Rich
    answer: Rich
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Task:
    """`given` and `solved` share one box, so the key can be laid over a student's page."""

    heading: Rich
    questions: Sequence[Question]
    mu: Rich = ""
    given: Block | None = None
    solved: Block | None = None
    segments: Rich = ""


def tasks_of(lesson: Lesson, notation: Notation) -> Iterator[Task]:
    for topic in lesson.topics:
        if table := topic.composition.questions:
            yield _table_task(table, topic, lesson.study.notation, has_scheme=bool(lesson.single))
        # The other plans need the mechanism's, so with them it is given.
        elif topic.name != "mechanism" or len(lesson.topics) == 1:
            # Figures before a topic's first construction are its data.
            first = next((n for n, each in enumerate(topic.exhibits) if each.construction), 0)
            tasks = (_task(each, notation, n < first) for n, each in enumerate(topic.exhibits))
            yield from (task for task in tasks if task.questions or task.solved)


def known_motion(lesson: Lesson, notation: Notation) -> list[Paragraph]:
    """The velocities and accelerations that the tasks need from topics that are left out."""
    exhibits = (each for topic in lesson.topics for each in topic.exhibits)
    calculations = [c for each in exhibits for c in each.calculations]
    found = {each.result.symbol for each in calculations if isinstance(each.result, Quantity)}
    found |= {each.symbol for each in given_quantities(lesson.single)} if lesson.single else set()
    needed = {
        leaf.symbol: write_line(Calculation(leaf), notation, {}).text
        for each in calculations
        for leaf in (leaves(each.formula) if each.formula else ())
        if isinstance(leaf, Quantity) and leaf.symbol.base in _MOTION and leaf.symbol not in found
    }
    text = notation.say("documents.known_motion", values=joined(needed.values(), "; "))
    return [Paragraph(text)] if needed and lesson.single else []


def _table_task(table: Table, topic: Topic, notation: Notation, has_scheme: bool) -> Task:
    texts = ([cell_text(cell, notation) for cell in row] for row in table.rows)
    questions = [Question(name, answer) for name, answer in texts]
    if has_scheme:
        return Task(table.title, questions)
    scheme = topic.exhibits[0]
    draw = scheme.draw
    assert draw
    block = fitted(scheme, 150 + 100j, lambda mu: draw(mu, None))[1]
    return Task(table.title, questions, given=block, solved=block)


def _task(exhibit: Exhibit, notation: Notation, is_given: bool) -> Task:
    construction, draw = exhibit.construction or Construction(""), exhibit.draw
    calculations = construction.calculations
    if draw is None:
        return Task(exhibit.heading, _questions(calculations, notation, exhibit.scales))
    is_body = bool(exhibit.position) and not any(construction.marks(Vector))
    room = _BODY_ROOM if is_body else _PLAN_ROOM if exhibit.position else ROOM
    room = _GRAPH_ROOM if is_graph(exhibit) and not construction.steps else room
    mu, solved = fitted(exhibit, room, lambda mu: draw(mu, None))
    scales = scales_at(exhibit, mu)
    start = solved if is_given else _start(exhibit, construction, mu, solved)
    given, solved = in_one_box([start, solved])
    return Task(
        exhibit.heading,
        _questions(calculations, notation, scales),
        exhibit.mu_text(mu) if exhibit.mu_text and zoom_to_fit(solved, ROOM + 4) == 1 else "",
        given,
        solved,
        _segments(calculations, notation, scales),
    )


def _start(exhibit: Exhibit, construction: Construction, mu: float, solved: Block) -> Block:
    """What a student starts from: the points marked before the first line, or where it starts."""
    steps = construction.steps
    if exhibit.draw is None or not steps:
        return Block((), solved.low, solved.high)
    first_links = (
        n for n, step in enumerate(steps) if draws_lines(step) or step.links != steps[0].links
    )
    count = next(first_links, 0)
    block = exhibit.draw(mu, Reveal(count, count))
    poles = (node.at for node in construction.marks(Node) if node.point == POLE)
    first = next(chain(poles, (vector.tail for vector in construction.marks(Vector))), None)
    if first is None or any(group.shapes for group in block.groups):
        return block
    return merged([block, block_of([Ring(complex(one(first)) / mu, 0.9, Pen.THIN, WHITE)])])


def _questions(
    calculations: Sequence[Calculation], notation: Notation, scales: Scales
) -> list[Question]:
    """Each quantity that is worked out, once. Of too many, the last ones are the results."""
    found: dict[str, Question] = {}
    for each in calculations:
        if isinstance(each.result, Quantity) and each.formula:
            line = write_line(Calculation(each.result), notation, scales)
            found[plain(line.symbol)] = Question(line.symbol, line.value, line.unit)
    return list(found.values())[-_MOST_QUESTIONS:]


def _segments(calculations: Sequence[Calculation], notation: Notation, scales: Scales) -> Rich:
    """The lengths that a teacher checks with a ruler."""
    lines = {}
    for each in calculations:
        for part in (each.result, *(leaves(each.formula) if each.formula else ())):
            if isinstance(part, Segment):
                line = write_line(Calculation(part), notation, scales)
                lines[line.symbol] = (line.symbol, "\xa0=\xa0", line.value)
    listed = joined(lines.values(), "; ")
    return notation.say("documents.segments", segments=listed) if lines else ""
