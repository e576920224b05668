"""One cell of a table of answers: a size, with a direction or a sense of rotation if it has one."""

import re
from dataclasses import replace
from decimal import Decimal

from planbuilder.checking.readings import Entry
from planbuilder.core import limits
from planbuilder.core.errors import InputError
from planbuilder.core.spreadsheets import Cell, Grid, is_date
from planbuilder.core.units import find_unit
from planbuilder.core.wording import Message

DEGREE_SIGN = r"(?:°|º|˚|deg(?:rees?)?|град(?:ус\w*|\.)?)"
_NUMBER = r"[-+−–]? ?(?:[0-9]+(?:[ '’.,][0-9]{3}(?![0-9]))*(?:[.,][0-9]*)?|[.,][0-9]+)"
_SIZE = re.compile(_NUMBER + r"(?:[eE][-+]?[0-9]+)?")
_ANGLE = re.compile(
    rf"(?:[∠@<]|под(?: углом)?|at) ?({_NUMBER}) ?{DEGREE_SIGN}?"
    rf"|(?<![0-9])({_NUMBER}) ?{DEGREE_SIGN}",
    re.IGNORECASE,
)
_CLOCK = r"\.? ?ч(?:ас\w*)?\.?(?: ?с(?:тр\w*)?\.?)?"
_SENSES = (
    (1, rf"(?i)[↺⟲↶]|ccw|acw|(?:counter|anti)[- ]?clockwise|пр(?:отив)?{_CLOCK}|против"),
    (-1, rf"(?i)[↻⟳↷]|cw|clockwise|по{_CLOCK}"),
)
_ARROWS = dict(zip("→↗↑↖←↙↓↘", range(0, 360, 45), strict=True)) | {
    word: 90 * quarter
    for words in ("right up left down", "вправо вверх влево вниз")
    for quarter, word in enumerate(words.split())
}
_ARROW_SLACK = 45.0
_PROTRACTOR = 1.0
_NOTHING = re.compile(r"(?i)[-–—−?.…]*|n/?a|н/д|нет")


def read_cell(cell: Cell, grid: Grid, unit: str) -> Entry | None:
    """None for a cell that was left blank. `unit` is its row's, and may be repeated in it."""
    if not isinstance(cell, str):
        return _sized(Entry(), cell, f"{cell:.12g}")
    if _NOTHING.fullmatch(cell):
        return None
    refusal = InputError(Message("checking.bad_cell", text=cell))
    # Of a sum written out, the result is the answer.
    cell = re.sub(r"^.*\w.*[=≈] ?(?=[-+−–]?[.,]?\d)", "", cell)
    if re.fullmatch(r"\d\d?\.\d\d\.\d{4}|\d\d?[.-][^\W\d]{3}|[^\W\d]{3}[.-]\d\d", cell):
        raise InputError(Message("checking.date", text=cell))
    if len(cell) > 80:
        raise refusal
    if is_date(cell):
        raise InputError(Message("spreadsheets.is_date", text=cell))
    entry, rest = _without_direction(cell, grid)
    rest = rest.strip(" ;()[]").rstrip(", ").lstrip("≈~= ")
    if not rest and entry != Entry():
        return entry
    size = _SIZE.match(rest)
    number = grid.number(size[0]) if size else None
    if size is None or number is None:
        raise refusal
    own_unit = rest[size.end() :].strip()
    if own_unit and (find_unit(own_unit) or 0) != find_unit(unit):
        raise refusal
    return _sized(entry, number, size[0])


def _without_direction(text: str, grid: Grid) -> tuple[Entry, str]:
    for sense, words in _SENSES:
        if found := re.search(words, text):
            return Entry(sense=sense), text.replace(found[0], " ", 1)
    for word, degrees in _ARROWS.items():
        if word in text.lower():
            return Entry(direction=degrees, slack=_ARROW_SLACK), text.lower().replace(word, " ", 1)
    # A space parts a size from its angle, where elsewhere it may part thousands.
    text = re.sub(rf"(?<=[0-9]) (?=[0-9.,]+ ?{DEGREE_SIGN})", ";", text)
    if (found := _ANGLE.search(text)) and (angle := grid.number(found[1] or found[2])) is not None:
        rest = text[: found.start()] + " " + text[found.end() :]
        return Entry(direction=angle % 360, slack=_PROTRACTOR), rest
    return Entry(), text


def _sized(entry: Entry, number: float, typed: str) -> Entry:
    if abs(number) > limits.MAGNITUDE:
        raise InputError(Message("checking.bad_cell", text=typed))
    places = max(0, -int(Decimal(f"{number:.12g}").as_tuple().exponent))
    signs = {"is_negative": number < 0, "has_plus": number > 0 and typed.startswith("+")}
    return replace(entry, size=abs(number), rounding=0.5 * 10.0**-places, **signs)
