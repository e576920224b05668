"""Plans drawn in CAD: which figure is which plan, at which position and to what scale."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from planbuilder.chapters.common.study import Study
from planbuilder.checking.cad import Drawing
from planbuilder.checking.cad_labels import SAME_POINT, Label, figures, is_beside, is_point_name
from planbuilder.checking.letters import End, Letters
from planbuilder.checking.positions import column_heading, position_value
from planbuilder.checking.readings import Mu, Reading, located_readings
from planbuilder.checking.spelling import folded, spelt
from planbuilder.checking.vocabulary import Vocabulary
from planbuilder.construction.geometry import one
from planbuilder.construction.symbols import PlanKind
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message
from planbuilder.linkage.kinematics.cycle import Position
from planbuilder.linkage.model.links import FRAME

Chooser = Callable[[str, complex, Sequence[complex]], int | None]
"""From a letter, its place and the points that it may name to an index, or None to skip it."""

_PLAINLY_OFF = 2.0
_POLE = re.compile(r"(?i)([pрπп]) ?[_^]? ?([vaаυ])? ?(['′’])? ?(\d+['′’]?)?")
# The last number of "μv = vB/pb = 3.24/85 = 0.038", unless μ is only a factor in some formula.
_MU = re.compile(
    r"(?i)(?<![·*×/)\w])(?<![·*×/] )(?:[μµ]|mu|k)_? ?([vaаυl])?\w{0,2} ?(?:=[^=μµ]*)*"
    r"= ?(\d{1,9}(?:[.,]\d+)?)(?![.,]?\d| ?[/·*] ?\d)"
)
_NUMBERED = re.compile(r"(?i)(?:position|положени[еия]|пол\.)\D{0,4}(\d+['′’]?)(?![.,]?\d|°)")
_INDICES: dict[str, PlanKind] = {"v": "velocity", "a": "acceleration", "l": "mechanism"}


class DrawnPlans:
    def __init__(
        self, study: Study, drawing: Drawing, position: str | None, choose: Chooser | None
    ) -> None:
        self.study, self.drawing, self.position, self.choose = study, drawing, position, choose
        self._vocabularies: dict[str, Vocabulary] = {}

    def readings(self) -> list[Reading]:
        plans: dict[tuple[str, PlanKind], list[Reading]] = {}
        for labels in figures(self.drawing):
            if found := self._figure(labels):
                key = (found[0].position, found[0].plan)
                known = {reading.quantity for reading in plans.get(key, ())}
                own = {reading.quantity for reading in found}
                if own == known:
                    where = {"position": key[0], "plan": Message(f"checking.plan_{key[1]}")}
                    raise InputError(Message("checking.two_plans", **where))
                # A smaller figure with the same letters is an enlarged detail.
                plans[key] = max(found, plans.get(key, []), key=len)
        if not plans:
            raise InputError(Message("checking.no_plan_in_dxf"))
        for (heading, plan), found in plans.items():
            self._tell_missing(heading, plan, found)
        return [reading for found in plans.values() for reading in found]

    def _tell_missing(self, heading: str, plan: PlanKind, found: list[Reading]) -> None:
        """A letter that stands too far from its point must not pass for a right one."""
        letters = self._letters(heading, plan)
        segments = filter(None, (letters.segment(spelt(each.quantity)) for each in found))
        seen = {end.key for segment in segments for end in segment.ends or ()}
        joints = self.study.mechanism.chain.pins.keys() - letters.links[FRAME].points.keys()
        if missing := sorted(joints - seen):
            where = {"position": heading, "plan": Message(f"checking.plan_{plan}")}
            self.study.notify(Message("checking.letters_missing", points=missing, **where))

    def _figure(self, labels: list[Label]) -> list[Reading]:
        named = [(name, label) for label in labels for name in label.names]
        poles = [(match, label) for name, label in named if (match := _POLE.fullmatch(name))]
        poles = [(match, label) for match, label in poles if match[1].islower() or match[2]]
        if not poles:
            return self._mechanism(named)
        # Beside a mechanism's own point p, the pole has an index.
        pole, label = max(poles, key=lambda each: len(each[0][0]) + (each[0][1] == "π"))
        plan = self._kind(pole, label, [name for name, _ in named])
        heading = self._heading(label, pole[4])
        letters = self._letters(heading, plan)
        points = [
            (name, own, end)
            for name, own in named
            if name != pole[0] and name[0].islower() and is_point_name(name)
            if (end := letters.ends.get(spelt(name).replace("'", ""))) and end.step > 0
        ]
        return self._located(
            heading, letters, (pole[0], label), points, "π" if pole[1] == "π" else "p"
        )

    def _mechanism(self, named: list[tuple[str, Label]]) -> list[Reading]:
        links = self.study.model.links
        own = {folded(point) for link in links.values() for point in link.points}
        named = [(name, label) for name, label in named if folded(name) in own]
        joints = {folded(point) for point in self.study.mechanism.chain.pins}
        fixed = [each for each in named if folded(each[0]) in map(folded, links[FRAME].points)]
        # A group drawn apart, or many positions drawn over each other, is no plan of one position.
        if not fixed or not joints <= {folded(name) for name, _ in named}:
            return []
        if self._stated_mu(fixed[0][1], "mechanism") is None:
            return []
        heading = self._heading(fixed[0][1], None)
        letters = self._letters(heading, "mechanism")
        points = [(n, label, letters.ends[spelt(n)]) for n, label in named if n != fixed[0][0]]
        return self._located(heading, letters, fixed[0], points, fixed[0][0])

    def _letters(self, heading: str, plan: PlanKind) -> Letters:
        if heading not in self._vocabularies:
            value = position_value(self.study, heading)[0]
            self._vocabularies[heading] = Vocabulary(self.study, value)
        return self._vocabularies[heading].letters[plan]

    def _located(
        self,
        heading: str,
        letters: Letters,
        origin: tuple[str, Label],
        points: list[tuple[str, Label, End]],
        prefix: str,
    ) -> list[Reading]:
        start = self._place(*origin) if points else None
        if start is None:
            return []
        mu = self._stated_mu(origin[1], letters.kind)
        places: dict[str, tuple[End, complex]] = {}
        for name, label, end in sorted(points, key=lambda each: each[2].step):
            if mu and letters.kind != "mechanism":
                right = complex(one(end.read(letters.original)))
                either_way = (start + right / mu.value, start + right * mu.value)
                gaps = [abs(at - label.places[0]) for at in either_way]
                label = _doubted(label, either_way[gaps[1] < gaps[0]], start)
            if (at := self._place(name, label)) is None:
                continue
            first = places.setdefault(prefix + name, (end, at - start))[1]
            if abs(first - (at - start)) > SAME_POINT:
                raise InputError(Message("checking.letter_twice", name=name, at=shown_place(at)))
        if not places:
            return []
        mu = mu or self._implied_mu(letters, places)
        offsets = {name: at for name, (_, at) in places.items()}
        return [
            replace(each, mu=mu)
            for each in located_readings(heading, letters.kind, mu.value, offsets)
        ]

    def _place(self, name: str, label: Label) -> complex | None:
        if len(label.places) == 1:
            return label.places[0]
        if self.choose is None:
            where = {
                "at": shown_place(label.caption.low),
                "places": [shown_place(at) for at in label.places],
            }
            raise InputError(Message("checking.ambiguous_letter", name=name, **where))
        index = self.choose(name, label.caption.low, label.places)
        return None if index is None else label.places[index]

    def _nearest(self, label: Label, pattern: re.Pattern[str]) -> Iterator[re.Match[str]]:
        """Headings stand above their plans, so one below must be much nearer to count."""
        at = label.places[0]
        matches = [(c, found) for c in self.drawing.captions for found in pattern.finditer(c.text)]
        matches.sort(
            key=lambda each: each[0].distance(at) * (1 + 2 * (each[0].high.imag < at.imag))
        )
        return (found for _, found in matches)

    def _kind(self, pole: re.Match[str], label: Label, names: list[str]) -> PlanKind:
        if pole[2]:
            return _INDICES[spelt(pole[2])]
        if pole[1] in "πп" or pole[3] or any(re.fullmatch(r"n\d+", name) for name in names):
            return "acceleration"
        indices = (spelt(found[1] or "") for found in self._nearest(label, _MU))
        is_lettered_alike = not any("π" in caption.text for caption in self.drawing.captions)
        nearest = next((index for index in indices if index in ("v", "a")), "v")
        return _INDICES[nearest] if is_lettered_alike else "velocity"

    def _heading(self, label: Label, index: str | None) -> str:
        if self.position:
            return self.position
        stated = index or next((found[1] for found in self._nearest(label, _NUMBERED)), None)
        if stated and self.study.model.cycle:
            return stated
        if self.study.model.cycle:
            raise InputError(Message("checking.which_position"))
        return column_heading(self.study, Position("", self.study.mechanism.start))

    def _stated_mu(self, label: Label, plan: PlanKind) -> Mu | None:
        for found in self._nearest(label, _MU):
            if _INDICES.get(spelt(found[1] or "")) == plan and float(found[2].replace(",", ".")):
                return Mu(float(found[2].replace(",", ".")), is_bare=True)
        return None

    def _implied_mu(self, letters: Letters, places: dict[str, tuple[End, complex]]) -> Mu:
        """A student chooses the length of the first vector, and μ follows from it."""
        for name, (end, at) in places.items():
            size = abs(one(end.read(letters.original)))
            if size and abs(at) > 10 * SAME_POINT:
                plan = Message(f"checking.plan_{letters.kind}")
                self.study.notify(Message("checking.implied_mu", plan=plan, name=name))
                return Mu(float(f"{size / abs(at):.4g}"))
        raise InputError(Message("checking.no_plan_in_dxf"))


def _doubted(label: Label, right: complex, pole: complex) -> Label:
    """A letter on a wrong point, with a point in the right place beside it, may be only astray."""
    if any(abs(place - right) < _PLAINLY_OFF for place in label.places):
        return label
    others = [place for place in label.around if abs(place - right) < 2 * SAME_POINT]
    # A short line from the letter to the pole is its vector, and no leader.
    others = [p for p in others if abs(p - pole) > SAME_POINT or is_beside(label.caption, p)]
    return replace(label, places=(*label.places, *others[:1]))


def shown_place(point: complex) -> str:
    return f"({point.real:.1f}; {point.imag:.1f})"
