"""Supports and external forces on the scheme of a structure."""

import cmath
import math
from collections.abc import Sequence

from planbuilder.chapters.truss.parts import External
from planbuilder.construction.geometry import dot
from planbuilder.construction.text import Rich
from planbuilder.drawing.dimensions import arc_arrow
from planbuilder.drawing.shapes import Pen
from planbuilder.drawing.sketch import Layer, Sketch
from planbuilder.drawing.views import symbols

_ROLLER = complex(3.6, 6.0)
"""Half the width of a roller's stand, and its height."""
_WHEEL = 1.1
_PAST_SUPPORT = 13.0
_ASIDE = 11.0


def clearest(ways: Sequence[complex], taken: Sequence[complex], enough: float = 60) -> complex:
    """The first of `ways` that is `enough` degrees from all of `taken`, or else the farthest."""

    def room(way: complex) -> float:
        turns = (abs(math.degrees(cmath.phase(way / each))) for each in taken)
        return round(min([enough, *turns]), 3)

    return max(ways, key=room)


def roller(sketch: Sketch, at: complex, way: complex) -> complex:
    """A stand on wheels, from its hinge towards `way`. Returns a place on it for a leader."""
    foot, half = at + way * _ROLLER.imag, 1j * way * _ROLLER.real
    sketch.area([at, foot + half, foot - half], Pen.MEDIUM, layer=Layer.HATCHING)
    for side in (-0.6, 0.6):
        sketch.dot(foot + side * half + way * _WHEEL, _WHEEL, named=False)
    floor = foot + way * 2 * _WHEEL
    symbols.ground(sketch, [floor - 1.6 * half, floor + 1.6 * half], -1)
    return foot + 0.8 * half - way


def force_arrow(
    sketch: Sketch,
    external: External,
    at: complex,
    ray: complex,
    name: Rich,
    seat: complex = 0j,
    pen: Pen = Pen.THICK,
) -> None:
    """The force out along `ray`, past a support that stands towards `seat`.

    Where `ray` is not the force's own line, a dashed tie leads to the arrow.
    """
    way, length = external.force / abs(external.force), 10 + 2.6 * sketch.size
    along = dot(way, ray)
    gap = _PAST_SUPPORT if dot(ray, seat) > 0.7 else symbols.HINGE + 0.3
    if abs(along) < 1 - 1e-9:
        gap = max(gap, _ASIDE)
        sketch.line([at, at + ray * gap], Pen.DASHED)
    near = at + ray * gap
    far = near + way * math.copysign(length, along)
    sketch.arrow(*((near, far) if along > 0 else (far, near)), pen)
    sketch.label_line(name, near, far, along=[0.8, 0.6, 0.95, 0.4], rank=1)


def couple_arrow(sketch: Sketch, at: complex, moment: float, name: Rich) -> None:
    sweep = math.copysign(2.6, moment)
    tip = arc_arrow(sketch, at, 11, math.pi / 2 - sweep / 2, sweep, Pen.THICK)
    sketch.label_near(name, [at + 11j, tip], rank=1)
