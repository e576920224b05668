"""The paths of the common centre of mass, enlarged, with their numbered positions."""

import numpy as np

from planbuilder.chapters.balancing.analysis import Balance, State
from planbuilder.construction.notation import Notation
from planbuilder.construction.symbols import PointName
from planbuilder.drawing.lettering import TEXT_SIZE, smaller
from planbuilder.drawing.shapes import Block, Pen, bounds
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views import symbols
from planbuilder.drawing.views.reveal import Reveal, view_data

_SHARED_NAME = 1.5
_AXIS_PAST = 12.0


def draw_path(
    sketch: Sketch, state: State, mu: float, pen: Pen, when: str, soft: bool = False
) -> None:
    if state.travel:
        sketch.line(state.path / mu, pen, soft=soft, data={"path": when})


def _reached(balance: Balance) -> np.ndarray:
    """The paths, and the crank's fixed pivot from which the axes are drawn."""
    pivot = np.ravel(balance.scene.points[balance.design.linkage.arms[0].pivot])
    return np.concatenate([pivot, balance.before.path, balance.after.path])


def paths_span(balance: Balance) -> complex:
    low, high = bounds(_reached(balance))
    return high - low


def paths_view(
    balance: Balance,
    notation: Notation,
    mu: float,
    reveal: Reveal | None = None,
    size: float = TEXT_SIZE,
) -> Block:
    sketch = Sketch(size, view_data("center-path", mu))
    _axes(sketch, balance, notation, mu)
    start, stop = (reveal.start, reveal.stop) if reveal else (2, len(balance.paths.steps))
    for first, (when, state) in zip((0, 2), balance.states.items(), strict=True):
        name = notation.point(PointName(state.masses.name))
        caption = (name, " (", notation.say(f"balancing.{when}"), ")")
        if stop > first + 1 and state.travel:
            is_bold = first + 1 >= start or not (reveal or balance.after.travel)
            draw_path(sketch, state, mu, Pen.THICK if is_bold else Pen.MEDIUM, when)
            _numbers(sketch, state, mu)
            places = state.path[len(state.path) * np.array([3, 19, 35]) // 48] / mu
            sketch.callout(caption, places)
        elif stop > first:
            sketch.dot(state.here / mu, 2.0, Pen.MEDIUM, data={"center": when})
            symbols.mass_center(sketch, state.here / mu)
            sketch.callout(caption, [state.here / mu], radius=2.0)
    return sketch.finish()


def _axes(sketch: Sketch, balance: Balance, notation: Notation, mu: float) -> None:
    points = _reached(balance) / mu
    origin, (low, high) = complex(points[0]), bounds(points)
    for letter, way in (("x", 1 + 0j), ("y", 1j)):
        behind, ahead = (((corner - origin) / way).real for corner in (low, high))
        tip = origin + way * (ahead + _AXIS_PAST)
        sketch.line([origin + way * (behind - 5), tip - way], Pen.FINE, soft=True)
        sketch.head(tip, way, 3.5)
        sketch.label(letter, tip, 0.5)
    symbols.hinge(sketch, origin)
    pivot = PointName(balance.design.linkage.arms[0].pivot)
    sketch.label(notation.point(pivot), origin, 2.2, towards=-2 - 2j)


def _numbers(sketch: Sketch, state: State, mu: float) -> None:
    places: list[tuple[complex, list[str]]] = []
    for position, center in state.numbered:
        at = center / mu
        sketch.dot(at, 0.7, named=False)
        near = next((numbers for place, numbers in places if abs(place - at) < _SHARED_NAME), None)
        if near is None:
            places.append((at, near := []))
            sketch.claim(at)
        near.append(position.number)
    middle = complex(state.path.mean()) / mu
    is_crowded = len(state.numbered) > 16 or abs(state.travel) / mu < 9 * sketch.size
    for at, numbers in places:
        sketch.label(
            ",".join(numbers if len(numbers) < 4 else [numbers[0], "…", numbers[-1]]),
            at,
            0.9,
            size=smaller(sketch.size) if is_crowded else None,
            optional=is_crowded,
            towards=2 * (at - middle) / (abs(at - middle) or 1),
            reach=3,
        )
