"""Handouts for a lecture: step by step on A4, as a worksheet with its key, or as slides."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from planbuilder.chapters.common.study import Study
from planbuilder.construction.arithmetic import NumberChain
from planbuilder.construction.text import Rich, joined
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message
from planbuilder.documents.grids import grids
from planbuilder.documents.handout_opening import (
    bare_scheme,
    data_in_words,
    given_scheme,
    stated_conditions,
    subtitle,
)
from planbuilder.documents.heights import height
from planbuilder.documents.lessons import Lesson, plan_lesson
from planbuilder.documents.mathematics import sentence
from planbuilder.documents.parts import Formula, Measure, Paragraph, Part
from planbuilder.documents.pictures import Place, in_one_box, in_one_column, zoom_to_fit
from planbuilder.documents.steps import as_parts, book_notation
from planbuilder.documents.storyboard import BESIDE, StepPicture, Story, groups_story, story_of
from planbuilder.documents.typesetting import Typesetter
from planbuilder.documents.worksheets import ROOM, Task, known_motion, tasks_of
from planbuilder.drawing.shapes import Block

FORMS = ("steps", "worksheet", "key", "slides")
_PAGE = Measure(180.0, 10.5)
_PAGE_HEIGHT = 235.0
_SCHEME = (Place(110 + 135j), Place(176 + 135j))
_WORKSHEET_SCHEME = (Place(170 + 170j),)
"""Students take their directions from this scheme, so it is large."""
_GUTTER = 5.0
_SLIDE = Measure(298.0, 16.0)
_SLIDE_HEIGHT = 138.0
_SLIDE_TEXT = 124.0
_SLIDE_SCHEME = 62.0
_SLIDE_PITCH = 1.25
_LARGEST_ZOOM = 1.9


def handout_bytes(
    study: Study,
    topics: Sequence[str] = (),
    position: str | None = None,
    form: str = "steps",
    preface: Rich = "",
) -> bytes:
    """A PDF. `position` is a number of the cycle or a value of the drive, as it was typed."""
    with study.model.blamed():
        if form not in FORMS:
            raise InputError(Message("model.bad_choice", value=form, options=FORMS), "--form")
        handout = _Handout(plan_lesson(study, topics, position), preface)
        if form == "steps":
            return handout.steps()
        return handout.slides() if form == "slides" else handout.worksheet(form == "key")


class _Handout:
    def __init__(self, lesson: Lesson, preface: Rich) -> None:
        self.lesson, self.preface = lesson, [Paragraph(preface)] if preface else []
        self.notation = book_notation(lesson.study.notation)
        self.setter = Typesetter(self.notation)

    def _pdf(self, layout: str, **data: Any) -> bytes:
        heading = {"title": self.lesson.title, "subtitle": subtitle(self.lesson)}
        return self.setter.pdf(layout, {**heading, **data})

    def _picture(self, block: Block | None, room: complex, most: float = 1.0) -> Any:
        return block and self.setter.picture(block, most * zoom_to_fit(block, room / most))

    def _opening(
        self, places: Sequence[Place], remarks: Sequence[Part] = (), is_task: bool = False
    ) -> StepPicture:
        """The scheme, with the data beside it."""
        notation, single = self.notation, self.lesson.single
        words = [*self.preface, *data_in_words(self.lesson.given, notation)]
        words += stated_conditions(self.lesson)
        block = None
        if single:
            mu, block = given_scheme(single, places, with_helpers=not is_task)
            words.append(
                Paragraph(notation.say("documents.scheme_at", mu=notation.mu("mechanism", mu)))
            )
        return StepPicture([*words, *remarks], block)

    def _stories(self, measure: Measure, on_slides: bool = False) -> Iterator[Story]:
        notation, chain = self.notation, NumberChain(self.notation)
        for topic in self.lesson.topics:
            groups = [e for e in topic.exhibits if e.topic == "group"]
            # The opening has shown the scheme already.
            is_shown = bool(groups and self.lesson.single)
            others = (each for each in topic.exhibits[is_shown:] if each not in groups)
            yield from (story_of(exhibit, chain, on_slides) for exhibit in others)
            if groups:
                yield groups_story(groups, notation)
            words: list[Part] = [
                g for table in topic.results for g in grids(table, notation, measure)
            ]
            words += as_parts(topic.composition.summary)
            if words:
                yield Story(notation.say("documents.results"), shots=[StepPicture(words)])

    def _remarks(self) -> list[Part]:
        """How to read the frames and the equations, if there are any."""
        steps = [
            step
            for topic in self.lesson.topics
            for exhibit in topic.exhibits
            for step in (exhibit.construction.steps if exhibit.construction else ())
        ]
        is_stepwise, has_equations = (
            any(getattr(s, n) for s in steps) for n in ("marks", "equations")
        )
        return self._said(*("legend",) * is_stepwise, *("underlines",) * has_equations)

    def _said(self, *names: str) -> list[Part]:
        sentences = [self.notation.say(f"documents.{name}") for name in names]
        return [Paragraph(joined(sentences, " "))] if names else []

    def _row(self, shot: StepPicture) -> dict[str, Any]:
        """A frame beside its words, or above them if it is wide."""
        width = shot.block.width * shot.zoom if shot.block else 0.0
        is_beside = 0 < width <= 1.04 * BESIDE and bool(shot.words)
        column = max(width + 3, 62.0) if is_beside else 0.0
        measure = replace(_PAGE, width=_PAGE.width - column - _GUTTER * is_beside)
        words = sum(height(part, measure, 1.2) for part in shot.words)
        return {
            "number": shot.number,
            "column": column,
            "aside_left": bool(is_beside and shot.block and shot.block.height * shot.zoom < words),
            "picture": self._picture(shot.block, complex(_PAGE.width - 2, _PAGE_HEIGHT), shot.zoom),
            "aside": self._picture(shot.aside, complex(measure.width, 45)),
            "parts": self.setter.parts(shot.words, measure),
            "breakable": (not is_beside and len(shot.words) > 3) or words > _PAGE_HEIGHT / 2,
        }

    def steps(self) -> bytes:
        stories = [
            {**_headed(story), "across": across, "rows": [self._row(shot) for shot in shots]}
            for story in self._stories(_PAGE)
            for across, shots in [_arranged(story)]
        ]
        opening = [self._row(self._opening(_SCHEME)), self._row(StepPicture(self._remarks()))]
        return self._pdf("handout", opening=opening, stories=stories, tasks=[], name_line="")

    def worksheet(self, is_key: bool) -> bytes:
        word = self.notation.word
        remarks = [
            *known_motion(self.lesson, self.notation),
            *self._said("assignment", "true_size"),
        ]
        return self._pdf(
            "handout",
            opening=[self._row(self._opening(_WORKSHEET_SCHEME, remarks, is_task=True))],
            stories=[],
            tasks=[self._task(task, is_key) for task in tasks_of(self.lesson, self.notation)],
            name_line=word("documents.key" if is_key else "documents.name_line"),
        )

    def _task(self, task: Task, is_key: bool) -> dict[str, Any]:
        return {
            **_headed(task),
            "picture": self._picture(task.solved if is_key else task.given, ROOM + 4 + 4j),
            "questions": [
                (sentence(each.name), sentence(each.answer if is_key else ""), each.unit)
                for each in task.questions
            ],
            "segments": sentence(task.segments if is_key else ""),
        }

    def slides(self) -> bytes:
        opening = self._opening([Place(150 + 135j)], self._remarks())
        slides = list(self._slides(Story(self.notation.say("results.given")), opening, None))
        single = self.lesson.single
        reminder = bare_scheme(single, complex(_SLIDE_SCHEME, 80)) if single else None
        for story in self._stories(replace(_SLIDE, width=0.9 * _SLIDE.width), on_slides=True):
            # The directions on a plan are those of the mechanism, which therefore stays in sight.
            scheme = reminder if story.needs_scheme else None
            slides += [
                slide
                for shot in _boxed(story, in_one_box)
                for slide in self._slides(story, shot, scheme)
            ]
        return self._pdf("slides", slides=slides)

    def _slides(
        self, story: Story, shot: StepPicture, scheme: Block | None
    ) -> Iterator[dict[str, Any]]:
        """A frame's slide, repeated where its words need more than one."""
        if not (shot.words or shot.block):
            return
        text = _SLIDE_TEXT * bool(shot.words) if shot.block else _SLIDE.width
        side = _SLIDE_SCHEME if scheme else 0.0
        room = complex(_SLIDE.width - text - side - 2 * _GUTTER, _SLIDE_HEIGHT)
        measure = replace(_SLIDE, width=text or _SLIDE.width)
        for words in _slidefuls(shot.words, measure):
            yield {
                **_headed(story),
                "number": shot.number and f"{shot.number}/{len(story.shots)}",
                "columns": (side, text),
                "scheme": self._picture(scheme, complex(side, 85), 1.2),
                "aside": self._picture(shot.aside, complex(side or 50, 48), 1.2),
                "picture": self._picture(shot.block, room, _LARGEST_ZOOM),
                "parts": self.setter.parts(words, measure),
            }


def _headed(section: Story | Task) -> dict[str, Any]:
    return {"heading": sentence(section.heading), "mu": sentence(section.mu)}


def _boxed(story: Story, boxes: Callable[[Sequence[Block]], list[Block]]) -> Sequence[StepPicture]:
    blocks = [shot.block for shot in story.shots if shot.block]
    if not (blocks and story.is_sequence):
        return story.shots
    return [replace(s, block=block) for s, block in zip(story.shots, boxes(blocks), strict=True)]


def _arranged(story: Story) -> tuple[int, Sequence[StepPicture]]:
    """How many frames stand in a row. Those without formulas do, with their words under them."""
    shots = _boxed(story, in_one_box)
    width = max(shot.block.width * shot.zoom if shot.block else _PAGE.width for shot in shots)
    across = min(3, len(shots), int((_PAGE.width + _GUTTER) / (width + _GUTTER + 1)))
    is_brief = all(isinstance(part, Paragraph) for shot in shots for part in shot.words)
    return (across, shots) if is_brief and across > 1 else (1, _boxed(story, in_one_column))


def _slidefuls(words: Sequence[Part], measure: Measure) -> list[list[Part]]:
    """The words in runs that fit a slide. A sentence stays with its first formula."""
    runs: list[list[Part]] = [[]]
    sizes = [height(part, measure, _SLIDE_PITCH) + 0.4 * measure.em for part in words]
    used = 0.0
    for index, (part, size) in enumerate(zip(words, sizes, strict=True)):
        leads = isinstance(part, Paragraph) and any(
            isinstance(p, Formula) for p in words[index + 1 : index + 2]
        )
        if runs[-1] and used + size + (sizes[index + 1] if leads else 0) > _SLIDE_HEIGHT:
            runs.append([])
            used = 0.0
        runs[-1].append(part)
        used += size
    return runs
