"""What a handout can be about, and the position that it shows."""

import re
from collections.abc import Sequence
from copy import copy
from dataclasses import replace

import numpy as np

from planbuilder.construction.geometry import one
from planbuilder.errors import InputError
from planbuilder.kinematics.cycle import Position
from planbuilder.model.names import nearest
from planbuilder.model.section import Section
from planbuilder.model.units import ANGLE, LENGTH
from planbuilder.notation.table import Table
from planbuilder.notation.text import Rich
from planbuilder.results.kinematics import drive_symbol
from planbuilder.results.study import Study
from planbuilder.sheets.catalogue import SHEETS, sheet_names
from planbuilder.sheets.composition import Exhibit
from planbuilder.wording import Message

_PARTS = {"kinematics": ("mechanism", "velocity", "acceleration"), "forces": ("forces", "lever")}
"""Sheets of one position, and the topics that they divide into."""
SHEET_OF = {topic: sheet for sheet in SHEETS for topic in _PARTS.get(sheet, (sheet,))}
_POSITION = "--position"


def topic_names(study: Study, asked: Sequence[str] = ()) -> list[str]:
    """The topics asked for, in the order of the course, or all that the file has data for."""
    present = sheet_names(study)
    wanted = [name.strip().lower() for name in asked]
    known = list(dict.fromkeys([*SHEET_OF, *SHEETS]))
    for name in wanted:
        if name not in known:
            names = {"name": name, "nearest": nearest(name, known), "known": known}
            raise InputError(Message("documents.unknown_topic", **names), "--topic")
        if (sheet := SHEET_OF.get(name, name)) not in present:
            raise InputError(Message(f"sheets.no_data_{sheet}"), "--topic")
    if not wanted:
        return [topic for topic, sheet in SHEET_OF.items() if sheet in present]
    wanted += _PARTS["kinematics"] if "kinematics" in wanted else ()
    return [topic for topic in SHEET_OF if topic in wanted]


def topic_of(sheet: str, exhibit: Exhibit) -> str:
    topics = _PARTS.get(sheet, (sheet,))
    return exhibit.topic if exhibit.topic in topics else topics[0]


def is_of_one_position(sheet: str) -> bool:
    return sheet in _PARTS


def given_tables(tables: Sequence[Table]) -> list[Table]:
    return [table for table in tables if re.search("given|loads", table.name) and table.rows]


def position_text(study: Study, position: Position) -> Rich:
    """The first drive's coordinate, such as "φ₁ = 45°"."""
    symbol, unit = drive_symbol(study)
    value = round(position.value, 2) % 360 if unit == "°" else position.value
    return (study.notation.symbol(symbol), "\xa0=\xa0", study.notation.amount(value, unit))


def read_position(study: Study, typed: str | None) -> Position:
    """A number of the cycle, or a value of the first drive. By default, the sheets' own."""
    if not study.model.drives:
        raise InputError(Message("documents.no_positions"), _POSITION)
    course, mechanism = study.course, study.mechanism
    if typed is None:
        return course.main_position
    section, number = Section({_POSITION: typed}, ""), typed.strip().rstrip("'′’")
    if study.model.cycle and number.isdecimal():
        primes = "′" * (len(typed.strip()) - len(number))
        known = [position.number for position in course.positions]
        if number + primes not in known:
            message = Message("documents.no_position", number=number + primes, known=known)
            raise InputError(message, _POSITION)
        return course.positions[known.index(number + primes)]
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
    single.mechanism, single.course = mechanism, copy(study.course)
    single.course.main_position = Position("", position.value)
    single.course.positions = [single.course.main_position]
    return single
