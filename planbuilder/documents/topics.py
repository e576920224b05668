"""What a handout can be about, and the position that it shows."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace

import numpy as np

from planbuilder.chapters.catalogue import CHAPTERS
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.common.values import drive_symbol
from planbuilder.construction.geometry import one
from planbuilder.construction.notation import Notation
from planbuilder.construction.text import Rich
from planbuilder.core.errors import InputError
from planbuilder.core.names import nearest
from planbuilder.core.section import Section
from planbuilder.core.units import ANGLE, LENGTH
from planbuilder.core.wording import Message
from planbuilder.linkage.kinematics.cycle import Position

CHAPTER_OF = {topic: chapter for chapter in CHAPTERS for topic in chapter.topics}
_POSITION = "--position"


def topic_names(study: Study, asked: Sequence[str] = ()) -> list[str]:
    """The topics asked for, in the order of the course, or all that the file has data for."""
    known: dict[str, tuple[str, ...]] = {topic: (topic,) for topic in CHAPTER_OF}
    known |= {each.name: each.topics for each in CHAPTERS if each.name not in known}
    wanted: list[str] = []
    for name in (each.strip().lower() for each in asked):
        if name not in known:
            names = {"name": name, "nearest": nearest(name, known), "known": list(known)}
            raise InputError(Message("documents.unknown_topic", **names), "--topic")
        if not (chapter := CHAPTER_OF[known[name][0]]).can_be_asked(study.model):
            raise InputError(Message(chapter.key("chapter_no_data")), "--topic")
        wanted += known[name]
    present = (topic for topic, chapter in CHAPTER_OF.items() if chapter.has_sheet(study.model))
    return [topic for topic in CHAPTER_OF if topic in wanted] or list(present)


def topic_title(notation: Notation, topic: str) -> str:
    return notation.word(CHAPTER_OF[topic].key(f"topic_{topic}"))


def position_text(study: Study, position: Position) -> Rich:
    """The first drive's coordinate, such as "φ₁ = 45°"."""
    symbol, unit = drive_symbol(study)
    value = round(position.value, 2) % 360 if unit == "°" else position.value
    return (study.notation.symbol(symbol), "\xa0=\xa0", study.notation.amount(value, unit))


def read_position(study: Study, typed: str | None) -> Position:
    """A number of the cycle, or a value of the first drive. By default, the sheets' own."""
    if not study.model.drives:
        raise InputError(Message("documents.no_positions"), _POSITION)
    cycle, mechanism = study.cycle, study.mechanism
    if typed is None:
        return cycle.main_position
    section, number = Section({_POSITION: typed}, ""), typed.strip().rstrip("'′’")
    if study.model.cycle and number.isdecimal():
        primes = "′" * (len(typed.strip()) - len(number))
        known = [position.number for position in cycle.positions]
        if number + primes not in known:
            message = Message("documents.no_position", number=number + primes, known=known)
            raise InputError(message, _POSITION)
        return cycle.positions[known.index(number + primes)]
    value = section.quantity(_POSITION, ANGLE if mechanism.is_rotary else LENGTH)
    return Position("", mechanism.nearest_value(value))


def at_position(study: Study, position: Position) -> Study:
    """The same project with one position to show. Its cycle still times the loads."""
    try:
        mechanism = study.mechanism
        if not mechanism.turns_fully:
            mechanism.require_within(np.array([position.value]))
        inputs = mechanism.regular_motion(position.value).scene.inputs
    except InputError as error:
        raise InputError(error.message, _POSITION) from None
    drives = tuple(
        replace(
            drive,
            position=float(one(value)) if drive.is_linear else round(float(one(value)), 2) % 360,
        )
        for drive, value in zip(study.model.drives, inputs, strict=True)
    )
    single = Study(replace(study.model, cycle=None, drives=drives))
    single.mechanism, single.cycle = mechanism, copy(study.cycle)
    single.cycle.main_position = Position("", position.value)
    single.cycle.positions = [single.cycle.main_position]
    return single
