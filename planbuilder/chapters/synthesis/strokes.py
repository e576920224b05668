"""The steps that the problems of a stroke and K have in common."""

import cmath
import math
from collections.abc import Sequence

from planbuilder.chapters.synthesis.four_link import FourLink, distance
from planbuilder.chapters.synthesis.gauge import NoStroke
from planbuilder.chapters.synthesis.marks import Angle, Arc, Distance, line
from planbuilder.chapters.synthesis.symbols import condition_symbol
from planbuilder.chapters.synthesis.working import HALF_TURN, ONE, TWO, Rule, Working, sin
from planbuilder.construction.formulas import PI, Calculation, Formula, Number, Quantity, call
from planbuilder.construction.record import Mark, Node
from planbuilder.construction.symbols import LinkRef, PointName, Symbol
from planbuilder.core.wording import Message

_FAR = 2.0
"""Sizes of the mechanism beyond which a circle's centre is left off the figure."""


class Strokes:
    """The output's stroke H and the angle θ of its time ratio, where the conditions give them."""

    def __init__(self, working: Working) -> None:
        self.working, synthesis, gauge = working, working.synthesis, working.gauge
        output = synthesis.output
        self.slides = gauge.slides(output)
        self.stroke = self.length_of(output)
        ratios = synthesis.of("time_ratio")
        self.ratio = working.wanted(Symbol("K"), ratios[0]) if ratios else None
        begins, ends = gauge.working_stroke
        self.theta = working.sought(Symbol("θ"), abs(abs(ends - begins) - 180), "°")
        drive = gauge.mechanism.model.drives[0]
        self.in_rpm = drive.rpm is not None
        self.speed = working.size(
            Symbol("n" if self.in_rpm else "ω", (LinkRef(drive.link),)),
            "rpm" if self.in_rpm else "rad/s",
            lambda model: abs(model.drives[0].rpm or model.drives[0].speed),
        )
        self._by_speed(finds_stroke=True)

    def length_of(self, link: str) -> Quantity:
        """A link's stroke or swing: given, or the difference of its extremes, or still sought."""
        working, slides = self.working, self.working.gauge.slides(link)
        symbol = Symbol("H") if slides else Symbol("ψ", (LinkRef(link),))
        for condition in working.synthesis.of("stroke", link):
            return working.wanted(symbol, condition)
        length = working.sought(symbol, working.gauge.reach(link).length, "m" if slides else "°")
        if ends := working.synthesis.of("extreme", link):
            first, last = (working.wanted(condition_symbol(each), each) for each in ends)
            across = Number(360, "360°") - call("abs", last - first)
            reason = Message("synthesis.between_extremes", link=LinkRef(link))
            working.derive(reason, (length, last - first, first - last, across))
        return length

    def swing_of(self, link: str) -> Quantity:
        return self.stroke if link == self.working.synthesis.output else self.length_of(link)

    def _by_speed(self, finds_stroke: bool) -> None:
        """The stroke from a mean speed, or else the crank's speed."""
        working, ratio = self.working, self.ratio
        result, other = (self.stroke, self.speed) if finds_stroke else (self.speed, self.stroke)
        half, whole = (Number(30), Number(60)) if self.in_rpm else (PI, TWO * PI)
        for condition in working.synthesis.conditions:
            if condition.measure not in ("mean_speed", "working_speed") or not self.slides:
                continue
            speed = working.wanted(condition_symbol(condition), condition)
            if working.derive(Message("synthesis.by_mean_speed"), (result, half * speed / other)):
                continue
            if ratio:
                slower = whole * speed * ratio / (other * (ratio + ONE))
                quicker = whole * speed / (other * (ratio + ONE))
                working.derive(Message("synthesis.by_working_speed"), (result, slower, quicker))

    def find_speed(self) -> None:
        self._by_speed(finds_stroke=False)

    @property
    def is_even(self) -> bool:
        """Whether both strokes take the same time."""
        return self.theta.number < 1e-5

    def find_theta(self) -> bool:
        if not self.ratio:
            return False
        formula = HALF_TURN * ((self.ratio - ONE) / (self.ratio + ONE))
        return self.working.derive(Message("synthesis.theta"), (self.theta, formula))

    def take_extremes(self, four: FourLink) -> None:
        """As the figure's positions. In the first, the joint is farther from the crank's pivot."""
        working = self.working
        try:
            reach = working.gauge.reach(four.follower)
        except NoStroke:
            reach = working.gauge.reach(working.synthesis.output)
        working.positions = [reach.at_low, reach.at_high]
        first, second = (
            abs(at - working.places(four.pivot)[0]) for at in working.places(four.joint)
        )
        if four.kind != "RPR" and second > first:
            working.positions.reverse()

    def by_chord(self, four: FourLink, swing: Quantity, finds_swing: bool) -> None:
        """A rocker that swings evenly moves the ram by the chord of its joint."""
        working, pivot = self.working, four.stand
        joints = [n for n in working.chain.links[four.follower].points if n in working.chain.pins]
        for name in (each for each in joints if each != pivot and self.slides):
            length, center = distance(working, four.follower, pivot, name), working.fixed(pivot)
            rule: Rule = (length, self.stroke / (TWO * sin(swing / TWO)))
            if finds_swing:
                rule = (swing, TWO * call("arcsin", self.stroke / (TWO * length)))
            first, second = working.places(name)
            at = working.places(pivot)[0]
            marks = [center, *working.nodes(name), line(at, first), line(at, second)]
            working.derive(
                Message("synthesis.by_chord", point=PointName(name), link=LinkRef(four.follower)),
                rule,
                marks=[*marks, Distance(first, second, self.stroke, at)],
            )

    def is_near(self, radius: Quantity) -> bool:
        return radius.number < _FAR * self.working.gauge.mechanism.size

    def circle(self, four: FourLink, chord: Formula) -> tuple[Node, Quantity]:
        """The circle from which the joint's two extremes are seen at θ, and its radius."""
        working, pivot = self.working, self.working.places(four.pivot)[0]
        first, second = working.places(four.joint)
        # The centre sees the chord at twice the angle at which the pivot does.
        turn = cmath.rect(1, 2 * cmath.phase((second - pivot) / (first - pivot)))
        at = (first * turn - second) / (turn - 1)
        center, radius = Node(working.free_name(), at), working.sought(Symbol("R"), abs(at - first))
        marks: list[Mark] = [Arc(at, (first, second, pivot))]
        if self.is_near(radius):
            double = working.sought(Symbol("2θ"), 2 * self.theta.number, "°")
            marks += [
                center,
                Distance(at, pivot, radius),
                line(first, at),
                line(second, at),
                Angle(at, first, second, double, 0.2),
            ]
        names = {"center": center.name, "pivot": PointName(four.pivot), **ends_of(four.joint)}
        calculations = working.calculate((radius, chord / (TWO * sin(self.theta))))
        working.step(Message("synthesis.circle", **names), calculations, *marks, action="arc")
        return center, radius

    def crank_and_rod(self, four: FourLink, calculations: Sequence[Calculation]) -> None:
        """The last step, where the crank and the rod lie in one line."""
        working, pivot = self.working, self.working.places(four.pivot)[0]
        first, second = working.places(four.joint)
        near_pin = working.places(four.pin)[1]
        marks = [Arc(pivot, (near_pin,), True), *working.nodes(four.pin)]
        marks += [line(pivot, first), line(near_pin, second)]
        if not self.is_even:
            marks.append(Angle(pivot, first, second, self.theta, 0.62))
        names = {"pivot": PointName(four.pivot), **ends_of(four.joint)}
        working.step(Message("synthesis.in_one_line", **names), calculations, *marks)


def ends_of(name: str) -> dict[str, PointName]:
    return {"first": PointName(name, "1"), "second": PointName(name, "2")}


def degrees_between(first: complex, second: complex) -> float:
    return abs(math.degrees(cmath.phase(second / first)))
