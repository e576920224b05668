"""The Maxwell–Cremona diagram, with compressed bars thick and stretched ones thin."""

from collections.abc import Iterator, Sequence

from planbuilder.chapters.truss.cremona import Diagram
from planbuilder.construction.geometry import cross
from planbuilder.construction.notation import Notation
from planbuilder.construction.text import joined
from planbuilder.drawing.lettering import TEXT_SIZE, smaller
from planbuilder.drawing.shapes import Block, Pen
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views.details import find_details, with_insets
from planbuilder.drawing.views.plan_figure import SAME_PLACE, Arrow, plan_figure, plan_points
from planbuilder.drawing.views.reveal import Reveal, view_data

_LANE = 2.7
"""In letter heights, between forces that are set side by side."""
_PAST = 4.0


def diagram_view(
    diagram: Diagram,
    notation: Notation,
    mu: float,
    size: float = TEXT_SIZE,
    numerals: Iterator[int] | None = None,
    reveal: Reveal | None = None,
) -> Block:
    """With `numerals`, short forces get numbered details."""
    figure = plan_figure(diagram.record, notation, mu, reveal)
    details = find_details(figure, numerals) if numerals else []
    sketch = Sketch(size, view_data("forces", mu))
    if reveal:
        sketch.reserve(plan_points(diagram.record) / mu)
    _bars(sketch, diagram, mu, reveal)
    middle = sum(diagram.points.values()) / len(diagram.points) / mu
    for arrow, shift in _lanes(figure.arrows, middle, _LANE * size):
        is_enlarged = any(each.holds(arrow.tail) and each.holds(arrow.tip) for each in details)
        _force(sketch, arrow, shift, not is_enlarged)
    for spot in figure.spots:
        for node, at in spot.nodes:
            sketch.dot(at, 0.7, data={"field": node.name.name})
        sketch.label(spot.name(notation), spot.at, 0.9)
    for detail in details:
        detail.encircle(sketch)
    insets = [(detail, detail.view(figure, notation, mu, size)) for detail in details]
    return with_insets(sketch.finish(), insets)


def _bars(sketch: Sketch, diagram: Diagram, mu: float, reveal: Reveal | None) -> None:
    drawn: dict[tuple[complex, ...], list[str]] = {}
    for bar, step in diagram.drawn_at.items():
        if reveal and step >= reveal.stop:
            continue
        start, end = (each / mu for each in diagram.segment(bar))
        is_new = bool(reveal and step >= reveal.start)
        is_thick = is_new if reveal else bar.force is not None and bar.force < 0
        sketch.line([start, end], Pen.THICK if is_thick else Pen.THIN, data={"bar": bar.link})
        if is_new:
            low, high = sorted((start, end), key=lambda at: (at / bar.way).real)
            sketch.line([low - _PAST * bar.way, high + _PAST * bar.way], Pen.FINE)
        if abs(end - start) > SAME_PLACE:
            ends = sorted((round(at.real, 3), round(at.imag, 3)) for at in (start, end))
            drawn.setdefault(tuple(complex(*each) for each in ends), []).append(bar.link)
    for (start, end), links in drawn.items():
        start, end = _own_part(start, end, list(drawn))
        text, size = ", ".join(links), smaller(sketch.size) if sketch.size > TEXT_SIZE else None
        sketch.label_line(text, start, end, size=size, optional=True)


def _shared(start: complex, end: complex, other: Sequence[complex]) -> tuple[float, float] | None:
    """The shares of a segment between which another lies along it."""
    length = abs(end - start)
    seen = [(each - start) / (end - start) for each in other]
    low, high = max(min(p.real for p in seen), 0), min(max(p.real for p in seen), 1)
    is_along = all(abs(p.imag) * length < SAME_PLACE for p in seen)
    return (low, high) if is_along and (high - low) * length > SAME_PLACE else None


def _own_part(
    start: complex, end: complex, segments: Sequence[Sequence[complex]]
) -> tuple[complex, complex]:
    """What no shorter segment covers, so that a number beside it can mean only this one."""
    low, high = 0.0, 1.0
    for other in segments:
        is_shorter = abs(other[1] - other[0]) < abs(end - start) - SAME_PLACE
        if is_shorter and (shared := _shared(start, end, other)):
            rests = [(low, min(high, shared[0])), (max(low, shared[1]), high)]
            rest = max(rests, key=lambda each: each[1] - each[0])
            low, high = rest if rest[1] > rest[0] else (low, high)
    return start + (end - start) * low, start + (end - start) * high


def _lanes(arrows: list[Arrow], middle: complex, gap: float) -> Iterator[tuple[Arrow, complex]]:
    """Each force with its shift: one that would lie on another moves out beside it."""
    placed: list[tuple[complex, complex]] = []
    for arrow in sorted(arrows, key=lambda each: "support" in each.data[0]):
        shift = 0j
        while arrow.length > SAME_PLACE and any(
            _shared(arrow.tail + shift, arrow.tip + shift, other) for other in placed
        ):
            shift += gap * _outward(arrow, middle)
        placed.append((arrow.tail + shift, arrow.tip + shift))
        yield arrow, shift


def _outward(arrow: Arrow, middle: complex) -> complex:
    way = (arrow.tip - arrow.tail) / arrow.length
    return 1j * way if cross(way, middle - arrow.tail) < 0 else -1j * way


def _force(sketch: Sketch, arrow: Arrow, shift: complex, is_named: bool) -> None:
    for data in arrow.data:
        sketch.line([arrow.tail, arrow.tip], Pen.FINE, data=data)
    for end in (arrow.tail, arrow.tip) if shift else ():
        sketch.line([end, end + shift * (1 + 1.5 / abs(shift))], Pen.FINE, soft=True)
    tail, tip = arrow.tail + shift, arrow.tip + shift
    sketch.arrow(tail, tip, Pen.MEDIUM if arrow.pen is Pen.THICK else Pen.THIN)
    if is_named and arrow.length > 0.05:
        sketch.label_line(joined(arrow.names), tail, tip, rank=1)
