"""A drawing under way: lines first, then labels that keep clear of them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from enum import IntEnum

import numpy as np
import shapely

from planbuilder.construction.text import Rich
from planbuilder.drawing.hatching import edging, hatch_lines, parted, points_of
from planbuilder.drawing.labels import Label, Placer, xy
from planbuilder.drawing.lettering import TEXT_SIZE, letter
from planbuilder.drawing.shapes import (
    BLACK,
    WHITE,
    Block,
    Group,
    Line,
    Pen,
    Ring,
    Shape,
    Text,
    arc_points,
    bounds,
    outline,
    strokes_of,
)

Places = Sequence[complex] | np.ndarray
_ALONG = np.array([0.5, 0.42, 0.58, 0.33, 0.67, 0.24, 0.76, 0.15, 0.85])
_HEAD_WIDTH = 0.16
_GAP_ROUND_TEXT = 0.5
_ARE_LABELS_WANTED = ContextVar("are_labels_wanted", default=True)


@contextmanager
def without_labels() -> Iterator[None]:
    """Sketches drop their labels, whose placing takes most of the time."""
    token = _ARE_LABELS_WANTED.set(False)
    try:
        yield
    finally:
        _ARE_LABELS_WANTED.reset(token)


class Layer(IntEnum):
    HATCHING = 0
    LINES = 1
    BODIES = 2
    ARROWS = 3
    JOINTS = 4
    LETTERING = 5


@dataclass
class _Part:
    data: Mapping[str, str]
    shapes: list[tuple[Layer, Shape]] = field(default_factory=list)


class Sketch:
    """Lines are solid unless drawn `soft`: labels may stand on a soft line, which then breaks."""

    def __init__(
        self,
        size: float = TEXT_SIZE,
        data: Mapping[str, str] | None = None,
        is_labelled: bool = True,
    ) -> None:
        self.size, self._is_labelled = size, is_labelled and _ARE_LABELS_WANTED.get()
        self.color = BLACK
        self._main = self._part = _Part(data or {})
        self._parts: list[_Part] = []
        self._solid: list[object] = []
        self._soft: dict[Line, object] = {}
        self._hatched: list[tuple[_Part, object, float, complex, bool, str]] = []
        self._grids: list[tuple[_Part, np.ndarray]] = []
        self._labels: list[tuple[_Part, Label]] = []
        self._points: list[complex] = []
        self._reserved: list[complex] = []
        self._halos: list[object] = []
        self._bodies: list[object] = []

    @contextmanager
    def view(self, data: Mapping[str, str]) -> Iterator[None]:
        """Draw into an SVG group of its own, under the main one."""
        outer, self._part = self._part, _Part(data)
        self._parts.append(self._part)
        yield
        self._part = outer

    def reserve(self, points: Places) -> None:
        """Make the block reach these points, whatever is drawn."""
        self._reserved += list(points)

    def line(
        self,
        points: Places,
        pen: Pen = Pen.THIN,
        *,
        soft: bool = False,
        layer: Layer = Layer.LINES,
        data: Mapping[str, str] | None = None,
    ) -> None:
        array = np.asarray(points, complex)
        line = Line(array, pen, color=self.color, data=data or {})
        self._part.shapes.append((layer, line))
        geometry = _geometry(array)
        if soft:
            self._soft[line] = geometry
        else:
            self._solid.append(geometry)

    def grid(self, points: Places) -> None:
        """A fine line in the background, which labels take no heed of and which parts for them."""
        self._grids.append((self._part, np.asarray(points, complex)))

    def area(
        self, corners: Places, pen: Pen = Pen.THICK, fill: str = WHITE, layer: Layer = Layer.BODIES
    ) -> None:
        """A filled outline. It hides what lies on lower layers, and no label enters it."""
        array = np.asarray(corners, complex)
        self._part.shapes.append(
            (layer, Line(array, pen, self.color if fill == BLACK else fill, self.color))
        )
        self._solid.append(shapely.polygons(xy(array)))
        self._bodies += self._solid[-1:] if layer == Layer.BODIES else []

    def circle(
        self, center: complex, radius: float, pen: Pen = Pen.THIN, *, soft: bool = False
    ) -> None:
        if soft:
            self.line(arc_points(center, radius, 0, 2 * np.pi), pen, soft=True)
        else:
            self._part.shapes.append((Layer.LINES, Ring(center, radius, pen, color=self.color)))
            self._solid.append(_geometry(arc_points(center, radius, 0, 2 * np.pi)))

    def dot(
        self,
        at: complex,
        radius: float = 0.6,
        pen: Pen = Pen.THIN,
        fill: str = WHITE,
        data: Mapping[str, str] | None = None,
        named: bool = True,
        layer: Layer = Layer.JOINTS,
    ) -> None:
        """A marked point, which claims its place if it is `named`."""
        ring = Ring(at, radius, pen, self.color if fill == BLACK else fill, self.color, data or {})
        self._part.shapes.append((layer, ring))
        self._solid.append(shapely.polygons(xy(at + radius * _OCTAGON)))
        self._bodies += self._solid[-1:]
        if named:
            self.claim(at)

    def claim(self, at: complex) -> None:
        """Keep other points' labels farther from this place than from their own."""
        self._points.append(at)

    def head(self, tip: complex, direction: complex, length: float) -> None:
        back = tip - direction * length
        side = 1j * direction * length * _HEAD_WIDTH
        self.area([tip, back + side, back - side], Pen.NONE, BLACK, Layer.ARROWS)

    def arrow(self, tail: complex, tip: complex, pen: Pen = Pen.THIN) -> None:
        """A vector. Its head shrinks with it, and is left out where it could not be read."""
        length = abs(tip - tail)
        head = min(5.0 if pen is Pen.THICK else 3.8, 0.6 * length) if length > 1.5 else 0.0
        if length > 1e-6:
            direction = (tip - tail) / length
            self.line([tail, tip - direction * head * 0.8], pen, layer=Layer.ARROWS)
            if head:
                self.head(tip, direction, head)

    def hatch(
        self,
        corners: Places,
        spacing: float = 2.0,
        direction: complex = 1 + 1j,
        yields: bool = False,
    ) -> None:
        """Hatching that `yields` shrinks to an edging where it would bury other lines."""
        if len(corners) > 2:
            region = shapely.make_valid(shapely.polygons(xy(np.asarray(corners, complex))))
            self._hatched.append(
                (self._part, region, spacing, direction / abs(direction), yields, self.color)
            )

    def text(
        self,
        text: Rich,
        at: complex,
        anchor: complex = 0j,
        size: float | None = None,
        direction: complex = 1 + 0j,
    ) -> Text:
        """Lettering at a fixed place. `anchor` is the point of its box that lands `at`: 0 is the
        centre, −1 the middle of the left side, 1j the middle of the top."""
        lettering = letter(text, size or self.size)
        held = (
            lettering.center
            + complex(anchor.real * lettering.width, anchor.imag * lettering.height) / 2
        )
        shape = Text(lettering, at - direction * held, direction, self.color)
        self._part.shapes.append((Layer.LETTERING, shape))
        return shape

    def label(
        self,
        text: Rich,
        at: complex,
        radius: float = 0.7,
        *,
        size: float | None = None,
        optional: bool = False,
        rank: int = 0,
        reach: float = 2.0,
        towards: complex = 0.37 + 0.93j,
    ) -> None:
        """Name a point that is marked by something `radius` wide. Lower ranks choose first."""
        self._ask(
            text,
            size,
            np.array([at]),
            radius=radius,
            optional=optional,
            rank=rank,
            reach=reach,
            towards=towards,
        )

    def label_near(
        self, text: Rich, places: Places, *, size: float | None = None, rank: int = 2
    ) -> None:
        """Name a curve, beside the first of `places` on it that has room."""
        self._ask(text, size, np.asarray(places, complex), radius=0.3, rank=rank)

    def label_line(
        self,
        text: Rich,
        start: complex,
        end: complex,
        *,
        size: float | None = None,
        follows: bool = False,
        above: bool = False,
        optional: bool = False,
        along: Places = _ALONG,
        rank: int = 2,
    ) -> None:
        """Name a line, at the first free one of the shares `along` it."""
        length = abs(end - start)
        if length < 1.0:
            self.label(text, (start + end) / 2, size=size, optional=optional, rank=rank)
            return
        anchors = start + (end - start) * np.asarray(along)
        way = (end - start) / length
        self._ask(
            text,
            size,
            anchors,
            way=way,
            radius=0.3,
            follows=follows,
            one_side=above,
            optional=optional,
            rank=rank,
        )

    def callout(
        self,
        text: Rich,
        anchors: Places,
        *,
        way: complex | None = None,
        radius: float = 0.0,
        size: float | None = None,
    ) -> None:
        """Lettering on a leader's shelf, from the handiest of up to three places."""
        self._ask(
            text, size, np.asarray(anchors, complex), way=way, radius=radius, on_leader=True, rank=3
        )

    def _ask(self, text: Rich, size: float | None, anchors: np.ndarray, **options: object) -> None:
        if not self._is_labelled:
            return
        label = Label(letter(text, size or self.size), anchors, color=self.color)
        self._labels.append((self._part, replace(label, **options)))  # type: ignore[arg-type]

    def extent(self) -> tuple[complex, complex]:
        """The corners of the box round what is drawn so far."""
        shapes = [shape for part in (*self._parts, self._main) for _, shape in part.shapes]
        return bounds(np.concatenate([*map(outline, shapes), np.array(self._reserved, complex)]))

    def crowding(self, corners: Places) -> int:
        """How many solid things a region would touch."""
        region = shapely.polygons(xy(np.asarray(corners, complex)))
        return int(np.sum(shapely.intersects(region, self._solid)))

    def hides(self, points: Places) -> bool:
        """Whether a block or a joint would cover part of a line."""
        line = _geometry(np.asarray(points, complex))
        return bool(shapely.dwithin(line, self._bodies, 0.8).any())

    def clear_round(self, points: Places) -> None:
        """Soft lines and hatching part round this line, so that it stands out."""
        self._halos.append(shapely.buffer(_geometry(np.asarray(points, complex)), 1.0, quad_segs=2))

    def crop(self, center: complex, radius: float) -> None:
        """Keep only what is drawn and named so far within a circle."""
        window = shapely.polygons(xy(arc_points(center, radius, 0, 2 * np.pi)))

        def within(shape: Shape) -> Shape | None:
            if not isinstance(shape, Line):
                return shape if (abs(outline(shape) - center) < radius).all() else None
            is_whole = not (abs(shape.points - center) > radius).any()
            ends = np.append(shape.points, shape.points[: bool(shape.fill)])
            kept = points_of(shapely.intersection(_geometry(ends), window))
            part = shape if is_whole else replace(shape, points=kept, fill=None)
            if shape in self._soft:
                self._soft[part] = shapely.intersection(self._soft.pop(shape), window)
            return part if is_whole or len(kept) else None

        for part in (*self._parts, self._main):
            cut = ((layer, within(shape)) for layer, shape in part.shapes)
            part.shapes = [(layer, shape) for layer, shape in cut if shape]
        self._solid = list(shapely.intersection(shapely.make_valid(self._solid), window))
        inside = ((p, shapely.intersection(r, window), *rest) for p, r, *rest in self._hatched)
        self._hatched = [each for each in inside if not shapely.is_empty(each[1])]  # type: ignore[misc]
        near = ((p, x, x.anchors[abs(x.anchors - center) < radius - 2]) for p, x in self._labels)
        self._labels = [(p, replace(label, anchors=at)) for p, label, at in near if len(at)]

    def finish(self) -> Block:
        parts = [*self._parts, self._main]
        lines = shapely.STRtree([*self._solid, *self._soft.values()])
        regions = [edging(each[1], lines) if each[4] else each[1] for each in self._hatched]
        placer = Placer(self._solid, [*self._soft.values(), *regions], self._points)
        for part in parts:
            for _, shape in part.shapes:
                if isinstance(shape, Text):
                    placer.reserve(shape)
        placed = placer.place([label for _, label in self._labels])
        for (part, _), shapes in zip(self._labels, placed, strict=True):
            part.shapes += [
                (Layer.LETTERING if isinstance(s, Text) else Layer.LINES, s) for s in shapes
            ]
            self._soft |= {s: _geometry(s.points) for s in shapes if isinstance(s, Line)}
        texts = [shape for part in parts for _, shape in part.shapes if isinstance(shape, Text)]
        gaps = shapely.STRtree(
            [shapely.polygons(xy(text.corners(_GAP_ROUND_TEXT))) for text in texts] + self._halos
        )
        for (part, _, spacing, direction, _, color), region in zip(
            self._hatched, regions, strict=True
        ):
            strokes = points_of(parted(hatch_lines(region, spacing, direction), gaps))
            part.shapes.append((Layer.HATCHING, Line(strokes, Pen.FINE, color=color)))
        for part in parts:
            if lines := [xy(points) for owner, points in self._grids if owner is part]:
                strokes = points_of(parted(shapely.MultiLineString(lines), gaps))
                part.shapes.append((Layer.HATCHING, Line(strokes, Pen.FINE)))

        def final(shape: Shape) -> Shape:
            if not isinstance(shape, Line) or shape not in self._soft:
                return shape
            broken = parted(self._soft[shape], gaps)
            if broken is self._soft[shape]:
                return shape
            return replace(shape, points=points_of(broken), is_parted=True)

        finals = {shape: final(shape) for part in parts for _, shape in part.shapes}
        for text in (each for each in texts if each.leader):
            finals[text] = replace(text, leader=finals[text.leader])  # type: ignore[arg-type,index]
        ordered = (sorted(part.shapes, key=lambda each: each[0]) for part in parts)
        groups = tuple(
            Group([finals[shape] for _, shape in shapes], part.data)
            for part, shapes in zip(parts, ordered, strict=True)
        )
        return Block(groups, *self.extent())


_OCTAGON = 1.04 * np.exp(1j * np.pi / 4 * np.arange(8))


def _geometry(points: np.ndarray) -> object:
    if not np.isnan(points).any():
        return shapely.linestrings(xy(points if len(points) > 1 else np.repeat(points, 2)))
    return shapely.MultiLineString([xy(stroke) for stroke in strokes_of(points)])
