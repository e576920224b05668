"""The dimensions that drawings of teeth share, in millimetres of paper."""

import cmath
from collections.abc import Callable

import numpy as np

from planbuilder.construction.formulas import Quantity
from planbuilder.construction.notation import Notation
from planbuilder.construction.text import Rich
from planbuilder.core.wording import significant
from planbuilder.drawing.dimensions import arc_arrow
from planbuilder.drawing.labels import upright
from planbuilder.drawing.lettering import letter
from planbuilder.drawing.shapes import Pen, arc_points
from planbuilder.drawing.sketch import Sketch

Worked = Callable[[Quantity], float]
"""A size as the printed calculation gives it."""
HEAD = 3.5
_ROOMY_MODULE = 3.6
"""Letter heights. Smaller teeth carry symbols alone, and the tables give the values."""


class Dimensioner:
    def __init__(
        self, sketch: Sketch, notation: Notation, worked: Worked, module: float, zoom: float
    ) -> None:
        self.sketch, self.notation, self.worked, self.zoom = sketch, notation, worked, zoom
        self.module, self.decimals = module * zoom, 3 if module < 1 else 2
        self.is_cramped = self.module < _ROOMY_MODULE * sketch.size

    def text(self, quantity: Quantity, has_room: bool = False) -> Rich:
        symbol, is_angle = self.notation.symbol(quantity.symbol), quantity.unit == "°"
        if self.is_cramped and not has_room:
            return symbol
        # A printed half goes up, as it does by hand.
        rounded = round(self.worked(quantity) + 1e-9, 2 if is_angle else self.decimals)
        return (symbol, "=", significant(rounded, self.notation.language, 12), "°" * is_angle)

    def radius(self, start: complex, tip: complex, clear: complex, text: Rich) -> None:
        """Lettered as far out as there is room: before `clear`, where the circles begin."""
        way, width = (tip - start) / abs(tip - start), letter(text, self.sketch.size).width
        # The centre's letter must not stand in the fan of radii.
        knee = start + way * min(3 * self.sketch.size, abs(tip - start) / 4)
        self.sketch.line([start, knee], Pen.FINE)
        self.sketch.line([knee, tip], Pen.FINE, soft=True)
        self.sketch.head(tip, way, HEAD)
        end = (tip if abs(clear - start) < width + 8 else clear) - way * (HEAD + 1)
        half = min((width / 2 + 1) / max(abs(end - start), 1), 0.5)
        shares = np.linspace(1 - half, half, 8)
        self.sketch.label_line(text, start, end, follows=True, above=True, along=shares, rank=1)

    def arc(self, center: complex, radius: float, first: float, sweep: float, text: Rich) -> None:
        points = arc_points(center, radius, first, sweep)
        if radius * sweep > 2.6 * HEAD:
            arc_arrow(self.sketch, center, radius, first, sweep, Pen.FINE, both_ends=True)
        else:
            tail = (HEAD + 2) / radius
            self.sketch.line(arc_points(center, radius, first - tail, sweep + 2 * tail), Pen.FINE)
            for tip, sense in ((points[0], 1j), (points[-1], -1j)):
                self.sketch.head(tip, sense * (tip - center) / radius, HEAD)
        half = letter(text, self.sketch.size).width / 2 + 1

        def tangent(share: float) -> np.ndarray:
            outward = cmath.rect(1, first + sweep * share)
            way = upright(1j * outward)
            return center + radius * outward + way * np.array([-half, half])

        def crowding(ends: np.ndarray) -> int:
            up = 1j * (ends[1] - ends[0]) / (2 * half)
            return self.sketch.crowding([*(ends + up), *(ends[::-1] + up * (1 + self.sketch.size))])

        spare = max(0.5 - half / (radius * sweep), 0)
        places = (tangent(0.5 + spare * each) for each in (0, -0.5, 0.5, -1, 1))
        start, end = min(places, key=crowding)
        self.sketch.label_line(text, start, end, follows=True, above=True, along=[0.5])
