"""The marks of a gear construction, put on a sketch."""

from collections.abc import Callable
from typing import Any

import numpy as np

from planbuilder.chapters.gears.marks import Role, Trace
from planbuilder.construction.geometry import Points
from planbuilder.construction.notation import Notation
from planbuilder.construction.record import Construction, Figure, Node, Vector
from planbuilder.drawing.lettering import smaller
from planbuilder.drawing.shapes import BLACK, Block, Pen, bounds
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views.reveal import Reveal, shown_marks, view_data

Placing = Callable[[Points], Any]
"""From a construction's points to the paper's."""
_PENS = {
    Role.OUTLINE: Pen.THICK,
    Role.RESULT: Pen.THICK,
    Role.MAIN: Pen.MEDIUM,
    Role.LINE: Pen.THIN,
    Role.AXIS: Pen.AXIS,
    Role.AUXILIARY: Pen.FINE,
    Role.OTHER_POSITION: Pen.DASHED,
}


def magnification(mu: float) -> float:
    """Millimetres of paper for one of the wheel, at `mu` metres per millimetre."""
    return 1e-3 / mu


def all_points(construction: Construction) -> np.ndarray:
    corners = [corner for figure in construction.marks(Figure) for corner in figure.corners]
    return np.array([*corners, *(node.at for node in construction.marks(Node))], complex)


def span_of(construction: Construction) -> complex:
    """The width and height of a drawing of wheels, in metres."""
    low, high = bounds(all_points(construction))
    return (high - low) * 1e-3


def _pen(role: Role, is_new: bool | None) -> Pen:
    if is_new is None or (not is_new and role in (Role.AXIS, Role.AUXILIARY, Role.OTHER_POSITION)):
        return _PENS[role]
    if not is_new:
        return Pen.THIN
    return Pen.MEDIUM if role is Role.AUXILIARY else Pen.THICK


def draw_marks(
    sketch: Sketch,
    construction: Construction,
    notation: Notation,
    placing: Placing,
    reveal: Reveal | None = None,
    is_dense: bool = False,
) -> None:
    """In a dense drawing the auxiliary points are named small, and only where there is room."""
    if reveal:
        sketch.reserve(placing(all_points(construction)))
    for mark, is_new in shown_marks(construction, reveal):
        match mark:
            case Trace():
                sketch.line(
                    placing(np.array(mark.corners)),
                    _pen(mark.role, is_new),
                    soft=is_dense and mark.role not in (Role.OUTLINE, Role.RESULT, Role.MAIN),
                    data={"line": mark.name} if mark.name else None,
                )
            case Vector():
                pen = Pen.THIN if is_new is False else Pen.THICK
                sketch.arrow(placing(mark.tail), placing(mark.tip), pen)
            case Node():
                _point(sketch, mark, complex(placing(mark.at)), notation, is_dense)


def _point(sketch: Sketch, node: Node, at: complex, notation: Notation, is_dense: bool) -> None:
    name = notation.point(node.name)
    if node.point:
        sketch.dot(at, 0.8, data={"point": node.point})
        sketch.label(name, at, 0.9)
        return
    sketch.dot(at, 0.4, fill=BLACK, named=bool(node.name.name))
    if node.name.name:
        size = smaller(sketch.size) if is_dense or sketch.size > 3.5 else None
        sketch.label(
            name, at, 0.4, size=size, optional=is_dense, rank=1, reach=1 if is_dense else 2
        )


def marks_view(
    construction: Construction,
    notation: Notation,
    mu: float,
    reveal: Reveal | None = None,
    size: float = 3.5,
) -> Block:
    sketch, zoom = Sketch(size, view_data(construction.kind, mu)), magnification(mu)
    draw_marks(sketch, construction, notation, lambda at: at * zoom, reveal)
    return sketch.finish()
