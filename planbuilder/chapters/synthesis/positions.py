"""Two or three positions of the crank and the follower: by inversion, or after Freudenstein."""

import cmath
import math
from collections.abc import Callable, Sequence
from functools import partial

from planbuilder.chapters.common.model import Model
from planbuilder.chapters.synthesis.four_link import FourLink, arm, bearing, distance
from planbuilder.chapters.synthesis.marks import Angle, Arc, line
from planbuilder.chapters.synthesis.section import Condition
from planbuilder.chapters.synthesis.working import (
    TWO,
    Rule,
    Working,
    cos,
    in_position,
    numbered,
    sin,
    sqrt,
)
from planbuilder.construction.formulas import Formula, Number, Quantity, call, evaluate, value_of
from planbuilder.construction.record import Mark, Node
from planbuilder.construction.symbols import PointName, Symbol
from planbuilder.core.wording import Message
from planbuilder.linkage.model.links import FRAME

Row = tuple[Formula, Formula, Formula]
"""a, b and c of an equation a·x + b·y = c."""


def fan(
    working: Working, center: str, tip: str, way: complex, angles: Sequence[Quantity]
) -> list[Mark]:
    """A link on its pivot in each position, with its angles from `way`."""
    pivot, tips = working.places(center)[0], working.places(tip)
    axis = pivot + way / abs(way) * abs(tips[0] - pivot)
    marks = [working.fixed(center), *working.nodes(tip), *(line(pivot, at) for at in (*tips, axis))]
    for index, (at, angle) in enumerate(zip(tips, angles, strict=True)):
        marks.append(Angle(pivot, axis, at, angle, 0.35 + 0.75 * index / len(angles)))
    return marks


class _Positions:
    """Coordinates count from the crank's pivot, with x along the guide if there is one."""

    def __init__(self, working: Working, four: FourLink) -> None:
        self.working, self.four, self.slides = working, four, four.kind == "RRP"
        self.stated = working.synthesis.of("position", four.follower)
        working.positions = [working.gauge.drive_at(each) for each in self.stated]
        self.crank, self.rod = four.crank_length(working), four.rod_length(working)
        self.way = four.way(working.models[0])

    def each(
        self, letter: str, link: str, unit: str, of: Callable[[Model, Condition], float]
    ) -> list[Quantity]:
        """A size in each position."""

        def value(condition: Condition, model: Model) -> float:
            return of(model, self.working.condition(model, condition))

        return [
            self.working.size(in_position(letter, link, number), unit, partial(value, condition))
            for number, condition in enumerate(self.stated, 1)
        ]

    def crank_angles(self, axis: Callable[[Model], complex]) -> list[Quantity]:
        four = self.four
        return self.each(
            "φ",
            four.crank,
            "°",
            lambda m, c: (four.crank_angle(m, c.drive) - bearing(axis(m))) % 360,
        )

    def follower_places(self, axis: Callable[[Model], complex]) -> list[Quantity]:
        four = self.four
        if self.slides:
            return self.each(
                "s", four.follower, "m", lambda m, c: (four.joint_at(m, c.wanted) / axis(m)).real
            )
        return self.each(
            "φ",
            four.follower,
            "°",
            lambda m, c: (four.rocker_angle(m, c.wanted) - bearing(axis(m))) % 360,
        )

    def moves(self, link: str) -> list[Quantity]:
        """Of the crank or the follower, since the first position."""
        is_crank = link == self.four.crank
        letter, unit = ("Δs", "m") if self.slides and not is_crank else ("Δφ", "°")

        def moved(model: Model, own: Condition) -> float:
            first = self.working.condition(model, self.stated[0])
            return own.drive - first.drive if is_crank else own.wanted - first.wanted

        return self.each(letter, link, unit, moved)

    def result(self, symbol: Symbol, formula: Formula, unit: str = "m") -> Rule:
        value = evaluate(formula, lambda leaf: value_of(leaf, {}))
        return self.working.sought(symbol, value, unit), formula

    def point(self, name: str, x: Formula, y: Formula) -> list[Rule]:
        return [self.result(Symbol(letter, (name,)), f) for letter, f in (("x", x), ("y", y))]

    def coefficients(self, rows: Sequence[Row], units: Sequence[str]) -> list[list[Rule]]:
        return [
            [
                self.result(Symbol(letter, (str(number),)), formula, unit)
                for letter, formula, unit in zip("abc", row, units, strict=True)
            ]
            for number, row in enumerate(rows, 2)
        ]


def _cramer(rows: Sequence[Sequence[Rule]]) -> tuple[Formula, Formula]:
    (a2, b2, c2), (a3, b3, c3) = ([rule[0] for rule in row] for row in rows)
    determinant = a2 * b3 - a3 * b2
    return (c2 * b3 - c3 * b2) / determinant, (a2 * c3 - a3 * c2) / determinant


def _flat(rows: Sequence[Sequence[Rule]]) -> list[Rule]:
    return [rule for row in rows for rule in row]


def by_inversion(working: Working, four: FourLink, holds_crank: bool) -> bool:
    """With one link held, the rod's other joint goes round the joint that is sought on it."""
    own = _Positions(working, four)
    if len(own.stated) not in (2, 3):
        return False
    held = four.crank if holds_crank else four.follower
    known, sought = (four.joint, four.pin) if holds_crank else (four.pin, four.joint)
    is_shifted = own.slides and not holds_crank
    center = four.pivot if holds_crank or own.slides else four.stand
    origin, moves = working.places(center)[0], own.moves(held)
    angles, places = own.crank_angles(four.way), own.follower_places(four.way)
    offset = four.signed_offset(working) if own.slides else None
    rocker = None if own.slides else distance(working, four.follower, four.stand, four.joint)
    coordinates = _known_joint(own, holds_crank, angles, places, offset or rocker)
    points = [own.point(numbered(known, n), *each) for n, each in enumerate(coordinates, 1)]
    names = {"point": PointName(known), "center": PointName(center), "link": held}
    marks: list[Mark] = [working.fixed(center), *working.nodes(known)]
    reason = Message("synthesis.lay_positions" + "_on_guide" * own.slides, **names)
    working.derive(reason, *_flat(points), marks=marks)

    (x1, y1), true = (rule[0] for rule in points[0]), working.places(known)
    turned, rows, marks, chords = [], [], [], list[Mark]()
    at_sought = working.places(sought)[0]
    for number, (point, move, at) in enumerate(zip(points, moves, true, strict=True), 1):
        if number == 1:
            continue
        x, y = (rule[0] for rule in point)
        name = numbered(known, number) + "′"
        if is_shifted:
            back = at - own.way * move.number
            turned.append(own.point(name, x - move, y))
            marks.append(line(at, back))
        else:
            back = origin + (at - origin) * cmath.rect(1, -math.radians(move.number))
            turned.append(
                own.point(name, x * cos(move) + y * sin(move), y * cos(move) - x * sin(move))
            )
            marks.append(Arc(origin, (at, (at + back) / 2, back)))
        marks.append(Node(PointName(known + "′", str(number)), back))
        chords += [line(true[0], back), line((true[0] + back) / 2, at_sought)]
        x, y = (rule[0] for rule in turned[-1])
        rows.append((x - x1, y - y1, (x**2 + y**2 - x1**2 - y1**2) / TWO))
    reason = Message("synthesis.shift_back" if is_shifted else "synthesis.turn_back", **names)
    working.derive(reason, *_flat(turned), marks=marks)

    system = own.coefficients(rows, ("m", "m", "m²"))
    at = (at_sought - origin) / own.way
    index = (numbered(sought, 1),)
    x, y = (working.sought(Symbol(a, index), v) for a, v in (("x", at.real), ("y", at.imag)))
    length = own.crank if holds_crank else rocker
    rules: list[Rule] = []
    if len(rows) == 2:
        rules += zip((x, y), _cramer(system), strict=True)
        rules += [(length, sqrt(x**2 + y**2))] if length else [(offset, y)] if offset else []
    else:
        a, b, c = (rule[0] for rule in system[0])
        if length:
            angle = (angles if holds_crank else places)[0]
            rules += [(length, c / (a * cos(angle) + b * sin(angle)))]
            rules += [(x, length * cos(angle)), (y, length * sin(angle))]
        elif offset:
            rules += [(y, offset), (x, (c - b * y) / a)]
    rules.append((own.rod, sqrt((x - x1) ** 2 + (y - y1) ** 2)))
    where = {"sought": PointName(sought, "1"), "point": PointName(known)}
    reason = Message(
        "synthesis.two_bisectors" if len(rows) == 2 else "synthesis.one_bisector", **where
    )
    working.derive(reason, *_flat(system), *rules, marks=[*chords, working.nodes(sought)[0]])
    if length and len(rows) == 2:
        first = (angles if holds_crank else places)[0]
        cosine = call("arccos", x / length)
        reason = Message("synthesis.first_angle", link=held)
        working.derive(reason, (first, cosine, Number(360, "360°") - cosine))
    return working.knows(own.crank, own.rod, x, y)


def _known_joint(
    own: _Positions,
    holds_crank: bool,
    angles: Sequence[Quantity],
    places: Sequence[Quantity],
    size: Quantity | None,
) -> list[tuple[Formula, Formula]]:
    """Its coordinates from the pivot of the held link. `size` is the offset or the rocker."""
    working, four, crank = own.working, own.four, own.crank
    assert size
    if own.slides:
        on_crank = [(crank * cos(each), crank * sin(each)) for each in angles]
        return [(each, size) for each in places] if holds_crank else on_crank
    x, y = (
        working.size(
            Symbol(letter, (four.stand,)),
            "m",
            partial(lambda way, m: (arm(m, FRAME, four.pivot, four.stand) / way).real, way),
        )
        for letter, way in (("x", 1), ("y", 1j))
    )
    if holds_crank:
        return [(x + size * cos(each), y + size * sin(each)) for each in places]
    return [(crank * cos(each) - x, crank * sin(each) - y) for each in angles]


def by_closure(working: Working, four: FourLink) -> bool:
    """Three positions with all their angles: the contour's equation is linear in three ratios."""
    own = _Positions(working, four)
    if len(own.stated) != 3:
        return False

    def axis(model: Model) -> complex:
        return four.way(model) if own.slides else arm(model, FRAME, four.pivot, four.stand)

    angles, places = own.crank_angles(axis), own.follower_places(axis)
    pairs = list(zip(angles, places, strict=True))
    if own.slides:
        terms = [(s * cos(angle), sin(angle), s**2) for angle, s in pairs]
    else:
        terms = [(cos(other), cos(angle), cos(angle - other)) for angle, other in pairs]
    rows = [(a - terms[0][0], b - terms[0][1], c - terms[0][2]) for a, b, c in terms[1:]]
    system = own.coefficients(rows, ("m", "", "m²") if own.slides else ("", "", ""))
    units = ("m", "m²") if own.slides else ("", "")
    try:
        ratios = [
            own.result(Symbol(letter), formula, unit)
            for letter, formula, unit in zip("pq", _cramer(system), units, strict=True)
        ]
    except ZeroDivisionError:
        return False
    (p, q), (angle, place), crank = (rule[0] for rule in ratios), pairs[0], own.crank
    way = axis(working.models[0])
    marks = fan(working, four.pivot, four.pin, way, angles)
    if own.slides:
        marks += working.nodes(four.joint)
    else:
        marks += fan(working, four.stand, four.joint, way, places)
    reason = Message("synthesis.closure_of_slider" if own.slides else "synthesis.closure")
    working.derive(reason, *_flat(system), *ratios, marks=marks)
    rules: list[Rule]
    if own.slides:
        other = four.signed_offset(working)
        rules = [(crank, p / TWO), (other, q / p)]
        along, across = place - crank * cos(angle), other - crank * sin(angle)
    else:
        frame = four.frame_length(working)
        other = distance(working, four.follower, four.stand, four.joint)
        rules = [(frame, p * crank, -q * other), (crank, frame / p), (other, -(frame / q))]
        along = frame + other * cos(place) - crank * cos(angle)
        across = other * sin(place) - crank * sin(angle)
    rules.append((own.rod, sqrt(along**2 + across**2)))
    working.derive(Message("synthesis.from_ratios"), *rules)
    return working.knows(crank, own.rod, other)
