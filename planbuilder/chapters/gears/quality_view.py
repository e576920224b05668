"""The graph of the quality indices against x₁, with the allowed zone and the shift taken."""

import math

import numpy as np

from planbuilder.chapters.gears.quality import USUAL_SHIFT, Bound, Quality
from planbuilder.chapters.gears.quantities import PairValues, index_symbols, named, reason
from planbuilder.construction.formulas import Calculation, Quantity
from planbuilder.construction.notation import Notation
from planbuilder.construction.record import Construction, Step
from planbuilder.construction.text import Rich, joined
from planbuilder.core.wording import significant
from planbuilder.drawing.shapes import Block, Pen, rectangle
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views.graphs import Curve, Graph, draw_graph, graph_data
from planbuilder.drawing.views.reveal import Reveal

_SLIDING = (3, 4)
"""Its rows among the indices."""
_STRIP = 3.0


def _bounds(quality: Quality) -> list[Quantity]:
    """Of the zone's ends, those that a condition sets."""
    if not quality.zone:
        return []
    number, (low, high) = quality.pair.numbers[0], quality.zone
    # Only the bound of undercut has a formula; the others are read off the graph.
    least = named("x′_min", round(low.shift, 3), index=number)
    if low.cause == "undercut":
        least = named("x_min", low.shift, index=number)
    most = named("x_max", round(high.shift, 3), index=number)
    return [value for value, bound in ((least, low), (most, high)) if bound.cause]


def choice_record(quality: Quality, is_chosen: bool) -> Construction:
    pair, demands = quality.pair, quality.demands
    first, second = (wheel.x for wheel in PairValues(pair).wheels)
    names = {"first": first.symbol, "second": second.symbol, "value": round(second.number, 3)}
    limits = {"tip": demands.tip, "ratio": demands.contact_ratio}
    steps = [Step("line", reason("choice_curves", **names))]
    if not quality.zone:
        none = Step("read", reason("choice_no_zone", **names, **limits))
        return Construction("shift_choice", [*steps, none])
    low, high = quality.zone
    if is_chosen:
        case = "usual" if first.number == USUAL_SHIFT else "even"
    else:
        case = "inside" if low.shift <= first.number <= high.shift else "outside"
    ends = tuple(map(Calculation, _bounds(quality)))
    steps += [
        Step("line", reason("choice_zone", **limits), calculations=ends),
        Step("read", reason(f"choice_{case}"), calculations=(Calculation(first),)),
    ]
    return Construction("shift_choice", steps)


class QualityDiagram:
    """All the curves share one axis, so sliding is divided by a round number where it is large."""

    def __init__(self, quality: Quality, notation: Notation) -> None:
        self.quality, self.notation = quality, notation
        shown = quality.shown
        shifts, curves = quality.shifts[shown], quality.curves[:, shown]
        self.top = max(2.0, math.ceil(2 * np.nanmax(curves[0], initial=0) + 0.2) / 2)
        own = np.abs(shifts - quality.pair.shifts[0]).argmin()
        sliding = np.nan_to_num(curves[_SLIDING, own]).max()
        divisor = next((n for n in (1, 2, 4, 5) if sliding / n <= 0.85 * self.top), 10)
        self.names = [notation.symbol(each) for each in index_symbols(quality.pair)]
        for row in _SLIDING:
            bar = "|" * (quality.demands.sliding == "signed")
            self.names[row] = (bar, self.names[row], bar, f"/{divisor}" * (divisor > 1))
            curves[row] /= divisor
        # Between the samples too, so that a steep curve reaches the edge of the graph.
        fine = np.linspace(shifts[0], shifts[-1], 600)
        values = np.array([np.interp(fine, shifts, row) for row in curves])
        values[(values < 0) | (values > self.top)] = np.nan
        self.curves = [Curve(fine, row) for row in values]
        self.x = PairValues(quality.pair).wheels[0].x
        edge = Curve(shifts[[0, -1]], np.full(2, self.top), pen=Pen.FINE)
        letters = [notation.symbol(each) for each in index_symbols(quality.pair, numbered=False)]
        self.graph = Graph(
            [*self.curves, edge], notation.symbol(self.x.symbol), joined(dict.fromkeys(letters))
        )

    def _number(self, value: float) -> str:
        return significant(round(value, 3) + 0.0, self.notation.language, 6)

    def _stated(self, shift: Quantity) -> Rich:
        return (self.notation.symbol(shift.symbol), " = ", self._number(shift.number))

    def view(self, mu_x: float, mu_y: float, reveal: Reveal | None = None) -> Block:
        sketch, steps = Sketch(data=graph_data("quality", mu_x, mu_y)), reveal.stop if reveal else 3
        draw_graph(sketch, self.graph, self.notation, mu_x, mu_y)
        self._name_curves(sketch, mu_x, mu_y)
        if steps > 1:
            self._limits(sketch, mu_x, mu_y)
        if steps > 1 and self.quality.zone:
            self._zone(sketch, self.quality.zone, mu_x, self.top / mu_y)
        if steps > 2:
            foot, top = self.x.number / mu_x + 0j, 1j * self.top / mu_y
            sketch.line([foot, foot + top], Pen.MEDIUM, soft=True, data={"line": "shift"})
            sketch.text(self._stated(self.x), foot + top + 1j, -1j)
            for curve in self.curves:
                if np.isfinite(value := np.interp(self.x.number, curve.x, curve.y)):
                    sketch.dot(foot + 1j * value / mu_y, 0.7, named=False)
        return sketch.finish()

    def _name_curves(self, sketch: Sketch, mu_x: float, mu_y: float) -> None:
        """On leaders, from where each stands farthest from the other lines."""
        heights = np.array([curve.y for curve in self.curves]) / mu_y
        places = self.curves[0].x / mu_x
        uprights = [self.x.number, *(each.shift for each in self.quality.zone or ())]
        aside = np.abs(places - np.array([*uprights, *self.graph.x_range])[:, None] / mu_x).min(0)
        for row, (own, name) in enumerate(zip(heights, self.names, strict=True)):
            others = np.abs(np.delete(heights, row, axis=0) - own)
            room = np.fmin(np.fmin.reduce(others), np.minimum(aside, self.top / mu_y - own))
            thirds = np.array_split(np.flatnonzero(np.isfinite(own)), 3)
            best = [part[room[part].argmax()] for part in thirds if len(part)]
            best.sort(key=lambda index: -room[index])
            if clear := [index for index in best if room[index] >= 0.4 * room[best[0]]]:
                sketch.callout(name, places[clear] + 1j * own[clear])

    def _limits(self, sketch: Sketch, mu_x: float, mu_y: float) -> None:
        demands = self.quality.demands
        contact, tip, *_ = index_symbols(self.quality.pair, numbered=False)
        for symbol, value in ((contact, demands.contact_ratio), (tip, demands.tip)):
            ends = np.array(self.graph.x_range) / mu_x + 1j * value / mu_y
            sketch.line(ends, Pen.DASHED)
            text = ("[", self.notation.symbol(symbol), "] = ", self._number(value))
            if value / mu_y > 2 * sketch.size:
                sketch.text(text, ends[1] + 1.5, -1)
            else:
                sketch.label(text, ends[1])

    def _zone(self, sketch: Sketch, zone: tuple[Bound, Bound], mu_x: float, top: float) -> None:
        """Its ends are hatched on their forbidden sides, and explained below the axis."""
        say, level, values = self.notation.say, -3.6 * sketch.size, iter(_bounds(self.quality))
        ends = np.clip([bound.shift for bound in zone], *self.graph.x_range) / mu_x
        is_wide = ends[1] - ends[0] > 4 * sketch.size
        for x, side in zip(ends, (-1, 1), strict=True):
            tail = ends.mean() if is_wide else x + side * 6
            sketch.arrow(complex(tail, level), complex(x, level), Pen.FINE)
        for bound, x, side in zip(zone, ends, (-1, 1), strict=True):
            if not bound.cause:
                continue
            line = [complex(x, level - 2), complex(x, top)]
            sketch.line(line, Pen.MEDIUM, soft=True, data={"line": "bound"})
            sketch.hatch(rectangle(x + 0j, complex(x + side * _STRIP, top)), 1.5)
            at = complex(x + side * 7, level + 0.2 * sketch.size)
            sketch.text(self._stated(next(values)), at, -side)
            sketch.text(say(f"gears.beyond_{bound.cause}"), at - 1.7j * sketch.size, -side)
        below = 1.0 if is_wide else -4.2 * sketch.size
        sketch.text(say("gears.zone"), complex(ends.mean(), level + below), -1j)
