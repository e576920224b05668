"""The standard symbols of a kinematic scheme (GOST 2.770), in millimetres."""

import cmath
from collections.abc import Mapping

import numpy as np

from planbuilder.drawing.font import BREAK
from planbuilder.drawing.lettering import TEXT_SIZE
from planbuilder.drawing.shapes import BLACK, Pen, arc_points, rectangle
from planbuilder.drawing.sketch import Layer, Places, Sketch

HINGE = 1.5
BLOCK = complex(6.5, 3.5)
"""Half a block's length and width."""
_SUPPORT = complex(3.6, 7.0)
_HATCH = 2.4


def zoom(sketch: Sketch) -> float:
    """Symbols grow with the lettering, though less."""
    return max(sketch.size / TEXT_SIZE, 1.0) ** 0.7


def hinge(
    sketch: Sketch, at: complex, data: Mapping[str, str] | None = None, pen: Pen = Pen.MEDIUM
) -> None:
    sketch.dot(at, HINGE * zoom(sketch), pen, data=data)


def ground(sketch: Sketch, edge: Places, side: int, pen: Pen = Pen.MEDIUM) -> None:
    """A fixed surface, hatched on its left (`side` 1) or on its right (−1)."""
    points = np.asarray(edge, complex)
    sketch.line(points, pen)
    run = np.concatenate([[0], np.cumsum(np.abs(np.diff(points)))])
    places = np.arange(0, run[-1] - 1.6, 1.9)
    feet, ahead = np.interp(places, run, points), np.interp(places + 0.1, run, points)
    ways = (ahead - feet) / np.abs(ahead - feet)
    strokes = np.stack(
        [feet, feet + ways * cmath.rect(_HATCH * 1.2, side * np.pi / 4), 0 * feet + BREAK], axis=1
    )
    sketch.line(strokes.ravel(), Pen.THIN)


def unbroken(sketch: Sketch, at: complex, along: complex, crowd: complex) -> None:
    """The half ring that shows a link to be rigid across a hinge, on the side away from `crowd`."""
    sweep = -np.pi if ((crowd - at) / along).imag > 0 else np.pi
    sketch.line(arc_points(at, 1.9 * HINGE * zoom(sketch), cmath.phase(along), sweep), Pen.THICK)


def support_outline(at: complex, way: complex) -> np.ndarray:
    """The room that a support takes, without the part next to its hinge."""
    return at + way * rectangle(
        complex(3, -_SUPPORT.real - 2), complex(_SUPPORT.imag + _HATCH + 1, _SUPPORT.real + 2)
    )


def support(sketch: Sketch, at: complex, way: complex = -1j, over_block: bool = False) -> complex:
    """A fixed pivot's stand, from its hinge towards `way`. Returns a place on it for a leader."""
    way *= zoom(sketch)
    foot, half = at + way * (_SUPPORT.imag + 4.5 * over_block), 1j * way * _SUPPORT.real
    sketch.area(
        [at, foot + half, foot - half],
        Pen.MEDIUM,
        layer=Layer.BODIES if over_block else Layer.HATCHING,
    )
    ground(sketch, [foot - 1.6 * half, foot + 1.6 * half], -1)
    return foot + 1.3 * half


def block(
    sketch: Sketch, at: complex, direction: complex, half: complex = BLOCK, pen: Pen = Pen.THICK
) -> np.ndarray:
    """A slider. Returns its corners."""
    corners = at + direction * rectangle(-half, half)
    if pen is Pen.THICK:
        sketch.area(corners[:-1], pen)
    else:
        sketch.line(corners, pen, soft=True)
    return corners[:-1]


def mass_center(sketch: Sketch, at: complex, data: Mapping[str, str] | None = None) -> None:
    radius = 1.2 * zoom(sketch)
    sketch.dot(at, radius, Pen.THIN, data=data)
    for start in (0.0, np.pi):
        sketch.area([at, *arc_points(at, radius, start, np.pi / 2)], Pen.NONE, BLACK, Layer.JOINTS)


def weld(sketch: Sketch, corner: complex, first: complex, second: complex) -> None:
    """Fill the corner where two bars of one link meet, given a point on each."""
    if min(abs(first - corner), abs(second - corner)) > 5:
        legs = [corner + 3 * (end - corner) / abs(end - corner) for end in (first, second)]
        sketch.area([corner, *legs], Pen.NONE, BLACK, Layer.LINES)
