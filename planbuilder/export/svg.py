"""A page as SVG, one unit a millimetre, with all lettering as strokes."""

import math
from collections.abc import Mapping
from itertools import groupby
from typing import Any

import numpy as np
import svgwrite

from planbuilder.drawing.shapes import BLACK, WHITE, Group, Line, Page, Pen, Ring, Shape, Text

_SEARCH_FONT = "Libertinus Serif"


def to_svg(page: Page, searchable: bool = True) -> bytes:
    """`searchable` adds an invisible text layer, so that viewers can find and copy lettering."""
    drawing = svgwrite.Drawing(
        size=(f"{page.width:g}mm", f"{page.height:g}mm"),
        viewBox=f"0 0 {page.width:g} {page.height:g}",
        debug=False,
    )
    if page.title:
        drawing.set_desc(title=page.title)
    drawing.add(drawing.rect(size=(page.width, page.height), fill=WHITE))
    ink = drawing.add(
        drawing.g(fill="none", stroke=BLACK, stroke_linecap="round", stroke_linejoin="round")
    )
    hidden = drawing.g(fill_opacity=0, font_family=_SEARCH_FONT)
    for group in page.groups:
        writer = _GroupWriter(drawing, group.offset - 1j * page.height)
        ink.add(writer.write(group))
        for shape in group.shapes if searchable else ():
            if isinstance(shape, Text):
                hidden.add(writer.searchable(shape))
    drawing.add(hidden)
    return b'<?xml version="1.0" encoding="utf-8"?>\n' + drawing.tostring().encode()


def _data(data: Mapping[str, str]) -> dict[str, str]:
    return {f"data-{key}": value or "true" for key, value in data.items()}


class _GroupWriter:
    def __init__(self, drawing: Any, shift: complex) -> None:
        self.drawing = drawing
        self.shift = shift

    def write(self, group: Group) -> Any:
        element = self.drawing.g(**_data(group.data))
        # Neighbours of one style share a path, which keeps a dense sheet small and quick to open.
        for _, alike in groupby(group.shapes, key=_style_key):
            first, *rest = alike
            if isinstance(first, Text):
                element.add(self._text(first))
            elif isinstance(first, Ring):
                element.add(
                    self.drawing.circle(
                        self._xy(first.center), round(first.radius, 3), **_style(first)
                    )
                )
            elif first.data and len(first.points) == 2:
                element.add(self.drawing.line(*map(self._xy, first.points), **_style(first)))
            else:
                lines = [
                    each for each in (first, *rest) if isinstance(each, Line) and len(each.points)
                ]
                end = "Z" if first.fill else ""
                if path := "".join(self._path(line.points, 3) + end for line in lines):
                    element.add(self.drawing.path(path, **_style(first)))
        return element

    def _xy(self, point: complex) -> tuple[float, float]:
        moved = complex(point) + self.shift
        return round(moved.real, 4), round(-moved.imag, 4)

    def _path(self, points: np.ndarray, decimals: int) -> str:
        numbers = np.conj(points + self.shift).view(float).tolist()
        path = "M" + (f"%.{decimals}f %.{decimals}fL" * len(points)) % tuple(numbers)
        return path.replace("Lnan nanL", "M").replace("Mnan nanL", "M").rstrip("LM")

    def _text(self, text: Text) -> Any:
        color = {} if text.color == BLACK else {"stroke": text.color}
        element = self.drawing.g(**{"data-text": text.lettering.text}, **color)
        for width, points in text.lettering.strokes:
            element.add(
                self.drawing.path(
                    self._path(text.at + text.direction * points, 2), stroke_width=width
                )
            )
        return element

    def searchable(self, text: Text) -> Any:
        x, y = self._xy(text.at)
        lettering = text.lettering
        size = min(lettering.size, 1.7 * lettering.width / max(len(lettering.text), 1))
        element = self.drawing.text(lettering.text, insert=(x, y), font_size=round(size, 2))
        if text.direction != 1:
            element.rotate(round(-math.degrees(np.angle(text.direction)), 2), (x, y))
        return element


def _style_key(shape: Shape) -> object:
    if isinstance(shape, Line) and not shape.data and not shape.fill:
        return shape.pen, shape.color
    return id(shape)


def _style(shape: Line | Ring) -> dict[str, Any]:
    style: dict[str, Any] = _data(shape.data)
    if shape.pen is Pen.NONE:
        style["stroke"] = "none"
    else:
        style["stroke_width"] = shape.pen.width
        if shape.color != BLACK:
            style["stroke"] = shape.color
    if shape.pen.dashes:
        style["stroke_dasharray"] = " ".join(map(str, shape.pen.dashes))
    if shape.fill:
        style["fill"] = shape.fill
    return style
