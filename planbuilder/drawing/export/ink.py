"""A page's ink as the least SVG that a renderer needs, and the pieces that full SVG shares.

It has no groups or data attributes, and a view's lettering is one path, so it is several times
quicker to write and to typeset than the SVG that users get.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby

import numpy as np

from planbuilder.drawing.shapes import BLACK, WHITE, Group, Line, Page, Pen, Ring, Shape, Text

Attributes = dict[str, str | float]
INK: Attributes = {
    "fill": "none",
    "stroke": BLACK,
    "stroke-linecap": "round",
    "stroke-linejoin": "round",
}
HIDDEN: Attributes = {"fill-opacity": 0, "font-family": "Libertinus Serif"}
"""The invisible text layer, with which viewers can find and copy lettering."""


def shift_of(group: Group, page: Page) -> complex:
    return group.offset - 1j * page.height


def place(point: complex, shift: complex) -> tuple[float, float]:
    """A point in SVG's axes, whose y runs down."""
    moved = complex(point) + shift
    return round(moved.real, 4), round(-moved.imag, 4)


def path_data(points: np.ndarray, shift: complex, decimals: int = 3) -> str:
    numbers = np.conj(points + shift).view(float).tolist()
    path = "M" + (f"%.{decimals}f %.{decimals}fL" * len(points)) % tuple(numbers)
    return path.replace("Lnan nanL", "M").replace("Mnan nanL", "M").rstrip("LM")


def runs(shapes: Sequence[Shape]) -> Iterator[tuple[Shape, list[Line]]]:
    """Each shape with the lines that share its path: its neighbours of one style."""

    def key(shape: Shape) -> object:
        is_plain = isinstance(shape, Line) and not shape.data and not shape.fill
        return (shape.pen, shape.color) if isinstance(shape, Line) and is_plain else id(shape)

    for _, alike in groupby(shapes, key=key):
        members = list(alike)
        yield members[0], [each for each in members if isinstance(each, Line) and len(each.points)]


def lines_data(lines: Sequence[Line], shift: complex) -> str:
    return "".join(path_data(line.points, shift) + "Z" * bool(line.fill) for line in lines)


def style(shape: Line | Ring) -> Attributes:
    found: Attributes = {"fill": shape.fill} if shape.fill else {}
    if shape.pen is Pen.NONE:
        return {**found, "stroke": "none"}
    found["stroke-width"] = shape.pen.width
    if shape.color != BLACK:
        found["stroke"] = shape.color
    if shape.pen.dashes:
        found["stroke-dasharray"] = " ".join(map(str, shape.pen.dashes))
    return found


def hidden_text(text: Text, shift: complex) -> Attributes:
    """Where the invisible twin of a piece of lettering stands, and how large it is."""
    (x, y), lettering = place(text.at, shift), text.lettering
    size = min(lettering.size, 1.7 * lettering.width / max(len(lettering.text), 1))
    found: Attributes = {"x": x, "y": y, "font-size": round(size, 2)}
    if text.direction != 1:
        found["transform"] = f"rotate({-math.degrees(cmath.phase(text.direction)):.2f} {x} {y})"
    return found


def _element(tag: str, attributes: Attributes, content: str = "") -> str:
    listed = " ".join([f'{name}="{value}"' for name, value in attributes.items()])
    return f"<{tag} {listed}>{content}</{tag}>"


def ink_svg(page: Page, searchable: bool = False) -> str:
    ink, hidden = [], []
    for group in page.groups:
        shift = shift_of(group, page)
        letters: dict[tuple[float, str], list[np.ndarray]] = {}
        for shape, lines in runs(group.shapes):
            if isinstance(shape, Text):
                for width, points in shape.lettering.strokes:
                    letters.setdefault((width, shape.color), []).append(
                        shape.at + shape.direction * points
                    )
                if searchable:
                    hidden.append(
                        _element("text", hidden_text(shape, shift), escape(shape.lettering.text))
                    )
            elif isinstance(shape, Ring):
                x, y = place(shape.center, shift)
                ink.append(
                    _element("circle", {"cx": x, "cy": y, "r": shape.radius, **style(shape)})
                )
            elif lines:
                ink.append(_element("path", {"d": lines_data(lines, shift), **style(shape)}))
        for (width, color), strokes in letters.items():
            data = path_data(np.concatenate(strokes), shift, 2)
            ink.append(_element("path", {"d": data, "stroke-width": width, "stroke": color}))
    across, down = f"{page.width:g}", f"{page.height:g}"
    root: Attributes = {
        "xmlns": "http://www.w3.org/2000/svg",
        "width": f"{across}mm",
        "height": f"{down}mm",
        "viewBox": f"0 0 {across} {down}",
    }
    paper = _element("rect", {"width": across, "height": down, "fill": WHITE})
    return _element(
        "svg",
        root,
        paper + _element("g", INK, "".join(ink)) + _element("g", HIDDEN, "".join(hidden)),
    )
