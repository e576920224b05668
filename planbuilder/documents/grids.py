"""Tables cut to the width of a page."""

import numpy as np

from planbuilder.construction.notation import Notation
from planbuilder.construction.table import Table, cell_text
from planbuilder.construction.text import Rich, Script, flattened, plain
from planbuilder.documents.mathematics import sentence, width
from planbuilder.documents.parts import Grid, Measure

_PADDING = 1.1
_WIDEST = 15.0
_HEADER_WIDEST = 9.0
"""Ems beyond which a cell, and a header, go on to another line."""


def _with_italics(text: Rich) -> Rich:
    """The bare letter of a heading such as "v, m/s" is a symbol too."""
    first, *rest = flattened(text) or [""]
    is_letter = isinstance(first, str) and len(first) == 1 and first.isalpha()
    return (Script(first), *rest) if is_letter and plain(tuple(rest))[:1] == "," else text


def _ems(text: Rich, widest: float) -> float:
    longest_word = max((0.56 * len(word) for word in plain(text).split(" ")), default=0.0)
    whole = width(sentence(text))
    return (whole if whole <= widest else max(widest, min(longest_word, _WIDEST))) + _PADDING


def grids(table: Table, notation: Notation, measure: Measure, number: str = "") -> list[Grid]:
    """The table in as few parts as fit side by side. Each repeats the first column."""
    body = ([cell_text(cell, notation) for cell in row] for row in table.rows)
    rows = [[_with_italics(text) for text in row] for row in (table.header, *body)]
    needs = [
        max([_ems(header, _HEADER_WIDEST), *(_ems(text, _WIDEST) for text in column)])
        for header, *column in zip(*rows, strict=True)
    ]
    rest = list(range(1, len(needs)))
    parts = [[0, *rest]]
    # Words can wrap further, but numbers cannot.
    room = measure.ems * (1.25 if len(needs) <= 5 else 1.0)
    while len(parts) < len(rest) and any(sum(needs[c] for c in part) > room for part in parts):
        parts = [[0, *map(int, part)] for part in np.array_split(rest, len(parts) + 1)]
    return [
        Grid(
            [[row[column] for column in part] for row in rows],
            [measure.width * needs[column] / sum(needs[c] for c in part) for column in part],
            table.title,
            number,
            is_continued=part is not parts[0],
        )
        for part in parts
    ]
