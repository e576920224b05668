"""The crank-rocker from the rocker's extreme positions, with or without K."""

from collections.abc import Callable

from planbuilder.chapters.common.model import Model
from planbuilder.chapters.synthesis.four_link import FourLink, arm, bearing, distance
from planbuilder.chapters.synthesis.gauge import wrapped
from planbuilder.chapters.synthesis.marks import Angle, line
from planbuilder.chapters.synthesis.strokes import Strokes, degrees_between, ends_of
from planbuilder.chapters.synthesis.working import (
    HALF_TURN,
    TWO,
    Rule,
    Working,
    cos,
    either,
    length_symbol,
    numbered,
    sin,
    sqrt,
)
from planbuilder.construction.formulas import Formula, Quantity, call
from planbuilder.construction.geometry import one
from planbuilder.construction.record import Mark, Node, Notch
from planbuilder.construction.symbols import PointName, Symbol
from planbuilder.core.wording import Message
from planbuilder.linkage.model.links import FRAME


class _Problem:
    """Angles γ give the rocker's line of symmetry, and δ the crank's pivot from that line."""

    def __init__(self, working: Working, four: FourLink) -> None:
        self.working, self.four, self.strokes = working, four, Strokes(working)
        self.strokes.take_extremes(four)
        self.swing = self.strokes.swing_of(four.follower)
        self.rocker = distance(working, four.follower, four.stand, four.joint)
        self.frame = four.frame_length(working)
        self.pivot, self.stand = (working.places(name)[0] for name in (four.pivot, four.stand))
        self.ends = working.places(four.joint)
        self.middle = sum(self.ends) / 2 - self.stand
        aside = degrees_between(self.middle, self.pivot - self.stand)
        self.aside = working.sought(Symbol("δ"), aside, "°")
        self.symmetry = self._symmetry()
        self.x, self.y = (
            working.size(Symbol(letter, (four.stand,)), "m", self._coordinate(way))
            for letter, way in (("x", 1), ("y", 1j))
        )
        self.heading = working.direction(Symbol("β"), lambda model: bearing(self._frame(model)))
        self.names = {"pivot": PointName(four.pivot), "stand": PointName(four.stand)}

    def _frame(self, model: Model) -> complex:
        return arm(model, FRAME, self.four.pivot, self.four.stand)

    def _coordinate(self, way: complex) -> Callable[[Model], float]:
        return lambda model: (self._frame(model) / way).real

    def _symmetry(self) -> Quantity:
        working, four, true = self.working, self.four, bearing(self.middle)
        synthesis = working.synthesis
        stated = synthesis.of("extreme", four.follower) or synthesis.of("middle", four.follower)
        if not stated:
            return working.sought(Symbol("γ"), true, "°")

        def given(model: Model) -> float:
            mean = sum(working.condition(model, each).wanted for each in stated) / len(stated)
            return true + wrapped(four.rocker_angle(model, mean) - true, 180)

        return working.size(Symbol("γ"), "°", given)

    def lay_rocker(self) -> Quantity:
        working, four, (first, second) = self.working, self.four, self.ends
        chord = working.sought(Symbol("h"), abs(first - second))
        rule: Rule = (chord, TWO * self.rocker * sin(self.swing / TWO))
        working.step(
            Message("synthesis.lay_rocker", stand=PointName(four.stand), **ends_of(four.joint)),
            working.calculate(rule) if self.strokes.ratio else (),
            working.fixed(four.stand),
            *working.nodes(four.joint),
            *(line(self.stand, end) for end in self.ends),
            line(first, second),
            line(self.stand, self.stand + self.middle),
            Angle(self.stand, first, second, self.swing, 0.75),
        )
        return chord

    def _pivot_marks(self) -> list[Mark]:
        middle = self.stand + self.middle
        angle = Angle(self.stand, middle, self.pivot, self.aside, 0.35)
        return [self.working.fixed(self.four.pivot), line(self.stand, self.pivot), angle]

    def _by_frame(self) -> list[Rule]:
        """δ and the distance between the pivots, from their coordinates or their direction."""
        x, y, turned = self.x, self.y, self.heading - self.symmetry
        across = -(x * cos(self.symmetry) + y * sin(self.symmetry)) / self.frame
        return [
            (self.frame, sqrt(x**2 + y**2)),
            (self.aside, call("arccos", -cos(turned)), call("arccos", across)),
        ]

    def pivot_as_given(self) -> bool:
        return self.working.derive(
            Message("synthesis.pivot_given", **self.names),
            *self._by_frame(),
            marks=self._pivot_marks(),
        )

    def pivot_on_chord(self) -> None:
        height = self.rocker * cos(self.swing / TWO)
        self.working.derive(
            Message("synthesis.pivot_on_chord", **self.names, **ends_of(self.four.joint)),
            (self.aside, call("arccos", height / self.frame)),
            marks=[
                *self._pivot_marks(),
                line(self.ends[0], self.pivot),
                Notch(self.stand, self.pivot),
            ],
        )

    def pivot_on_circle(self, center: Node, radius: Quantity) -> None:
        working, frame, at = self.working, self.frame, complex(one(center.at))
        reach = working.sought(
            length_symbol(self.four.stand, center.name.name), abs(at - self.stand)
        )
        height, rise = self.rocker * cos(self.swing / TWO), radius * cos(self.strokes.theta)
        to_center: Rule = (reach, *either(height, rise), rise - height)
        marks, names = self._pivot_marks(), {**self.names, "center": center.name}
        marks += [line(self.stand, at)] if self.strokes.is_near(radius) else []
        if working.knows(frame):
            angle = call("arccos", (frame**2 + reach**2 - radius**2) / (TWO * frame * reach))
            working.derive(
                Message("synthesis.pivot_by_notch", **names),
                to_center,
                (self.aside, angle, HALF_TURN - angle),
                marks=[*marks, Notch(self.stand, self.pivot)],
            )
            return
        for known, other, way in ((self.y, self.x, 1 + 0j), (self.x, self.y, 1j)):
            if working.knows(known, self.symmetry):
                along, across = (
                    reach * f(self.symmetry) for f in (cos, sin)[:: 1 if way == 1 else -1]
                )
                roots: list[Formula] = [
                    *either(-along, sqrt(radius**2 - (known + across) ** 2)),
                    *either(along, sqrt(radius**2 - (known - across) ** 2)),
                ]
                foot = self.pivot + way * ((self.stand - self.pivot) / way).real
                working.derive(
                    Message("synthesis.pivot_at_level", level=known.symbol, **names),
                    to_center,
                    (other, *roots),
                    *self._by_frame(),
                    marks=[*marks, line(foot, self.pivot)],
                )

    def pivot_by_search(self) -> None:
        working = self.working
        working.step(
            Message("synthesis.pivot_by_search", pivot=self.names["pivot"]),
            working.take(*(each for each in (self.frame, self.aside) if not working.knows(each))),
            *self._pivot_marks(),
        )

    def finish(self) -> bool:
        working, four, frame, rocker = self.working, self.four, self.frame, self.rocker
        crank, rod = four.crank_length(working), four.rod_length(working)
        far, near = (
            working.sought(length_symbol(four.pivot, numbered(four.joint, n)), abs(at - self.pivot))
            for n, at in enumerate(self.ends, 1)
        )
        sides = [
            sqrt(frame**2 + rocker**2 - TWO * frame * rocker * cos(angle))
            for angle in either(self.aside, self.swing / TWO)
        ]
        halves = [each / TWO for each in either(far, near)]
        rules: list[Rule] = [(far, *sides), (near, *sides), (crank, halves[1]), (rod, halves[0])]
        self.strokes.crank_and_rod(four, working.calculate(*rules))
        if not (working.knows(self.x) or working.knows(self.y)):
            turns = either(self.symmetry - HALF_TURN, self.aside)
            more = either(self.symmetry + HALF_TURN, self.aside)
            reason = Message("synthesis.frame_heading", **self.names)
            level = self.pivot + abs(self.stand - self.pivot) / 2
            marks = [
                line(self.pivot, level),
                Angle(self.pivot, level, self.stand, self.heading, 0.8),
            ]
            working.derive(reason, (self.heading, *turns, *more), marks=marks)
        self.strokes.find_speed()
        return working.knows(crank, rod)


def from_swing(working: Working, four: FourLink) -> bool:
    problem = _Problem(working, four)
    strokes = problem.strokes
    strokes.by_chord(four, problem.swing, finds_swing=not working.knows(problem.swing))
    if not working.knows(problem.swing, problem.rocker):
        return False
    has_theta = strokes.find_theta()
    chord = problem.lay_rocker()
    if has_theta and strokes.is_even:
        problem.pivot_on_chord()
    elif has_theta:
        problem.pivot_on_circle(*strokes.circle(four, chord))
    elif not problem.pivot_as_given():
        return False
    if has_theta and not strokes.is_even and not working.knows(problem.frame, problem.aside):
        problem.pivot_by_search()
    return problem.finish()
