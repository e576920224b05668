"""The headings of the columns: a drive's angle or travel, or a position's number."""

import re

from planbuilder.chapters.common.study import Study
from planbuilder.checking.cells import DEGREE_SIGN
from planbuilder.checking.readings import MOST_LINKS
from planbuilder.core.errors import InputError
from planbuilder.core.units import LENGTH, find_unit
from planbuilder.core.wording import Message, significant
from planbuilder.linkage.kinematics.cycle import Position

_WORD = r"(?i)^(?:positions?|pos|положение|полож|пол|no|№|#|(?:φ|ф|phi|s) ?[_1₁]* ?=)[. ]*"
_LONE = r"(?i)answers?|values?|given|ответы?|значени[ея]|результат|result"
_AMOUNT = r"([-+]?[0-9]{1,9}(?:[.,][0-9]+)?) ?(\D{1,12})"


def require_checkable(study: Study) -> None:
    """Refuse a project that has no plans, before its fault can be laid on the answers."""
    with study.model.blamed():
        if len(study.model.links) > MOST_LINKS:
            raise InputError(Message("checking.too_many_links", limit=MOST_LINKS), "links")
        if not (study.cycle.positions and study.model.drives):
            raise InputError(Message("checking.no_drive"), "drive")


def column_heading(study: Study, position: Position) -> str:
    if position.number:
        return position.number
    value = significant(position.value, study.model.language, 6).replace("−", "-")
    return f"{value}°" if study.mechanism.is_rotary else f"{value} {study.notation.unit('m')}"


def position_title(study: Study, heading: str) -> str:
    """What follows the word "position" above a figure."""
    if re.fullmatch(_LONE, heading):
        return column_heading(study, Position("", study.mechanism.start))
    return re.sub(_WORD, "", heading)


def position_value(study: Study, heading: str) -> tuple[float, bool]:
    """The first drive's value, and whether the heading is a number of the cycle."""
    mechanism, positions = study.mechanism, study.cycle.positions
    text = re.sub("[−–—]", "-", re.sub(_WORD, "", heading)).strip()
    if study.model.cycle is None and re.fullmatch(_LONE, text):
        return mechanism.start, False
    number = re.sub("['’`´*]", "′", text)
    for position in positions:
        if position.number and number == position.number:
            return position.value, True
    if study.cycle.is_turn and study.model.cycle and number == _closing_number(study):
        return positions[0].value, True
    if amount := re.fullmatch(_AMOUNT, text):
        value, unit = float(amount[1].replace(",", ".")), find_unit(amount[2])
        if mechanism.is_rotary and re.fullmatch(DEGREE_SIGN, amount[2], re.IGNORECASE):
            return _exact(study, value, amount[1]), False
        if not mechanism.is_rotary and unit and unit.dimension == LENGTH.dimension:
            return value * unit.size, False
    example = column_heading(study, Position("", mechanism.start))
    numbers = [position.number for position in positions if position.number]
    key = "checking.bad_position" if numbers else "checking.no_cycle"
    raise InputError(Message(key, text=heading, example=example, numbers=numbers))


def _closing_number(study: Study) -> str:
    """Position 12 of twelve, counted from 0, is position 0 again."""
    return str(study.model.first_position + study.cycle.count)


def _exact(study: Study, degrees: float, typed: str) -> float:
    """A known position's angle, rounded, is that position: loads may jump there."""
    mechanism = study.mechanism
    rounding = min(0.05, 0.51 * 10.0 ** -len(re.split("[.,]", typed + ".")[1]))
    for value in (mechanism.start, *(position.value for position in study.cycle.positions)):
        if abs((value - degrees + 180) % 360 - 180) <= rounding:
            return value
    return mechanism.nearest_value(degrees)
