"""Styled text to strokes: indices, bars, fractions, underlines, and the slant."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from planbuilder.construction.text import Fraction, Rich, Root, Script, Underlined, flattened, plain
from planbuilder.drawing.font import BREAK, CAP_HEIGHT, glyph

SIZES = (1.8, 2.5, 3.5, 5.0, 7.0, 10.0)
TEXT_SIZE = 3.5
"""The usual height of letters, in millimetres."""
SIGNS = "⊥∥→∠↻↺∞≈≤≥√∑∫"
"""CAD fonts lack these, so each is a word of its own, which DXF draws as strokes."""
_WORD = re.compile(rf"[{SIGNS}]|[^\s{SIGNS}](?:[^{SIGNS}]*[^\s{SIGNS}])?")
_SLANT = math.tan(math.radians(15))
_STROKE = 0.09
"""A stroke's width as a share of the height of the capitals."""


def larger(size: float) -> float:
    return min((each for each in SIZES if each > size), default=SIZES[-1])


def smaller(size: float) -> float:
    return max((each for each in SIZES if each < size), default=SIZES[0])


class Word(NamedTuple):
    """A run of plain letters, for formats that keep text editable."""

    text: str
    size: float
    at: complex
    width: float


@dataclass(frozen=True, eq=False)
class Lettering:
    """Strokes by their width, from the left end of the baseline, and the box of their ink."""

    strokes: tuple[tuple[float, np.ndarray], ...]
    text: str
    size: float
    advance: float
    left: float
    bottom: float
    right: float
    top: float
    source: Rich
    squeeze: float

    @property
    def words(self) -> list[Word]:
        words = _pieces(_set(self.source, self.size), 0j)
        return [
            word._replace(at=_squeezed(word.at, self.squeeze), width=word.width * self.squeeze)
            for word in words
            if isinstance(word, Word)
        ]

    @property
    def rules(self) -> list[np.ndarray]:
        """The strokes that are not letters: bars, underlines and the lines of fractions."""
        pieces = _pieces(_set(self.source, self.size), 0j)
        return [_squeezed(piece, self.squeeze) for piece in pieces if not isinstance(piece, Word)]

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def center(self) -> complex:
        return complex(self.left + self.right, self.bottom + self.top) / 2


@dataclass
class _Run:
    """Slanted strokes, each with the size of the letters that it belongs to."""

    parts: list[tuple[float, np.ndarray]] = field(default_factory=list)
    advance: float = 0.0
    bottom: float = 0.0
    top: float = 0.0
    pieces: list["tuple[_Run, complex] | Word | np.ndarray"] = field(default_factory=list)

    def put(self, other: "_Run", x: float, y: float = 0.0) -> None:
        self.pieces.append((other, complex(x, y)))
        self.parts += [(size, points + complex(x, y)) for size, points in other.parts]
        self.advance = max(self.advance, x + other.advance)
        self.bottom, self.top = min(self.bottom, y + other.bottom), max(self.top, y + other.top)

    def rule(self, size: float, *points: complex) -> None:
        self.parts.append((size, np.array([*points, BREAK])))
        self.pieces.append(self.parts[-1][1])
        heights = [point.imag for point in points]
        self.bottom, self.top = min(self.bottom, *heights), max(self.top, *heights)


def _pieces(run: _Run, origin: complex) -> Iterator[Word | np.ndarray]:
    for piece in run.pieces:
        if isinstance(piece, Word):
            yield piece._replace(at=piece.at + origin)
        elif isinstance(piece, np.ndarray):
            yield piece + origin
        else:
            yield from _pieces(piece[0], origin + piece[1])


def _squeezed(points: Any, squeeze: float) -> Any:
    return points if squeeze == 1 else points.real * squeeze + 1j * points.imag


@lru_cache(maxsize=4000)
def letter(text: Rich, size: float, squeeze: float = 1.0) -> Lettering:
    """Set `text` with capitals `size` high. `squeeze` narrows it to fit a cell."""
    run = _set(text, size)
    strokes = []
    for each in sorted({part_size for part_size, _ in run.parts}):
        points = np.concatenate([points for part_size, points in run.parts if part_size == each])
        strokes.append((round(each * _STROKE, 2), _squeezed(points, squeeze)))
    ink = np.concatenate([points for _, points in strokes] or [np.zeros(1, complex)]).view(float)
    pad = size * _STROKE / 2
    left, bottom = (np.fmin.reduce(ink.reshape(-1, 2)) - pad).tolist()
    right, top = (np.fmax.reduce(ink.reshape(-1, 2)) + pad).tolist()
    name = plain(text).replace("\xa0", " ")
    return Lettering(
        tuple(strokes), name, size, run.advance * squeeze, left, bottom, right, top, text, squeeze
    )


@lru_cache(maxsize=4000)
def _set(text: Rich, size: float) -> _Run:
    match text:
        case str():
            return _word(text, size)
        case Script():
            return _script(text, size)
        case Fraction():
            return _fraction(text, size)
        case Root():
            return _root(text, size)
        case Underlined():
            return _underlined(text, size)
    run = _Run()
    for part in text:
        run.put(_set(part, size), run.advance)
    return run


def _word(text: str, size: float) -> _Run:
    pieces, advance = [], 0.0
    for character in text:
        pieces.append(glyph(character).points + advance)
        advance += glyph(character).advance
    scale = size / CAP_HEIGHT
    if not text.strip():
        return _Run(advance=advance * scale)
    points = np.concatenate(pieces) * scale
    heights = points.imag
    bottom, top = float(np.fmin.reduce(heights)), float(np.fmax.reduce(heights))
    starts = [0.0, *accumulate(glyph(character).advance * scale for character in text)]
    words = [
        Word(run[0], size, complex(start), starts[run.end()] - start - 0.2 * size)
        for run in _WORD.finditer(text)
        for start in [starts[run.start()]]
    ]
    return _Run([(size, points + _SLANT * heights)], advance * scale, bottom, top, [*words])


def _script(text: Script, size: float) -> _Run:
    run, base = _Run(), _set(text.base, size)
    run.put(base, 0)
    if text.bar:
        height = base.top + 0.24 * size
        start = _SLANT * height - 0.05 * size
        run.rule(size, complex(start, height), complex(start + base.advance - 0.15 * size, height))
    small = smaller(size)
    if text.sub:
        run.put(_set(text.sub, small), base.advance - 0.13 * size, -0.32 * size)
        run.advance += 0.14 * size
    if text.sup:
        rise = max(0.62 * size, base.top - 0.45 * size)
        run.put(
            _set(text.sup, small),
            base.advance + _SLANT * rise - (0 if text.bar else 0.08 * size),
            rise,
        )
    return run


def _fraction(text: Fraction, size: float) -> _Run:
    run, top, bottom = _Run(), _set(text.top, size), _set(text.bottom, size)
    width, axis, gap = max(top.advance, bottom.advance) + 0.3 * size, 0.35 * size, 0.3 * size
    run.put(top, (width - top.advance) / 2, axis + gap - min(top.bottom, 0))
    run.put(bottom, (width - bottom.advance) / 2, axis - gap - bottom.top)
    run.rule(smaller(size), complex(0, axis), complex(width, axis))
    run.advance = width + 0.25 * size
    return run


def _root(text: Root, size: float) -> _Run:
    run, body = _Run(), _set(text.body, size)
    run.put(body, 0.8 * size)
    top, bottom = max(body.top, size) + 0.3 * size, min(body.bottom, 0)
    sign = (0.45j * size, complex(0.25 * size, bottom), complex(0.7 * size, top))
    run.rule(size, *sign, complex(run.advance + 0.1 * size, top))
    run.advance += 0.3 * size
    return run


def _underlined(text: Underlined, size: float) -> _Run:
    run, body, note = _Run(), _set(text.body, size), _set(text.note, smaller(size))
    width = max(body.advance, note.advance)
    start = (width - body.advance) / 2
    run.put(body, start)
    for line in range(text.lines):
        depth = -(0.62 + 0.22 * line) * size
        run.rule(
            smaller(size),
            complex(start - 0.1 * size, depth),
            complex(start + body.advance - 0.1 * size, depth),
        )
    if text.note:
        run.put(note, (width - note.advance) / 2 - 0.1 * size, -1.12 * size - smaller(size))
    return run


def wrap(text: Rich, size: float, width: float) -> list[Rich]:
    """Break `text` at its spaces into lines. A formula breaks before a sign, and repeats it."""
    words: list[list[Rich]] = [[]]
    for piece in flattened(text):
        for part in re.split("( )", piece) if isinstance(piece, str) else [piece]:
            if part == " ":
                words.append([])
            elif part:
                words[-1].append(part)
    is_formula = ["="] in words
    lines: list[list[Rich]] = [[]]
    chunks: list[list[Rich]] = []
    for word in filter(None, words):
        # In a formula only a sign may start a line.
        if (
            chunks
            and is_formula
            and word not in _SIGNS
            and _set((*chunks[-1], *word), size).advance < width * 0.8
        ):
            chunks[-1] += [" ", *word]
        else:
            chunks.append(list(word))
    for chunk in chunks:
        reserve = 1.2 * size if is_formula else 0.0
        if lines[-1] and _set((*lines[-1], " ", *chunk), size).advance + reserve > width:
            lines[-1] += [" ", chunk[0]] if chunk[:1] in _SIGNS and is_formula else []
            lines.append([])
        lines[-1] += [" ", *chunk] if lines[-1] else chunk
    return [tuple(line) for line in lines if line]


_SIGNS: tuple[list[Rich], ...] = (["="], ["+"], ["−"])
