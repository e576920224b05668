"""Plans drawn in CAD: each letter is matched to the end of a line, and each figure to a plan."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from planbuilder.checking.cad import Caption, Drawing
from planbuilder.checking.letters import End, Letters
from planbuilder.checking.positions import column_heading, position_value
from planbuilder.checking.readings import Mu, Reading, located_readings
from planbuilder.checking.spelling import folded, spelt
from planbuilder.checking.vocabulary import Vocabulary
from planbuilder.construction.geometry import one
from planbuilder.drawing.labels import xy
from planbuilder.errors import InputError
from planbuilder.kinematics.cycle import Position
from planbuilder.results.study import Study
from planbuilder.wording import Message

Chooser = Callable[[str, complex, Sequence[complex]], int | None]
"""Given a letter, its place and the points that it may name: the index of one, or None to skip it."""

_SAME_POINT = 0.7
_TOUCHING = 1.0
_FARTHEST = 3.0
"""From a letter to its point, in heights of the letter."""
_CLEARLY_NEARER = 1.25
_POLE = re.compile(r"(?i)([pрπп]) ?[_^]? ?([vaаυ])? ?(['′’])? ?(\d+['′’]?)?")
_MU = re.compile(r"(?i)(?:[μµ]|mu|k)\W*_?([vaаυl])?\w{0,2}\W*?= ?(\d+(?:[.,]\d+)?)")
_NUMBERED = re.compile(r"(?i)(?:position|положени[еия]|пол\.)\D{0,4}(\d+['′’]?)(?![.,]?\d|°)")
_INDICES = {"v": "velocity", "a": "acceleration", "l": "mechanism"}


@dataclass(frozen=True)
class _Label:
    """`places` are the points that it may name, the nearest first."""

    caption: Caption
    names: tuple[str, ...]
    places: tuple[complex, ...]


class DrawnPlans:
    def __init__(
        self, study: Study, drawing: Drawing, position: str | None, choose: Chooser | None
    ) -> None:
        self.study, self.drawing, self.position, self.choose = study, drawing, position, choose

    def readings(self) -> list[Reading]:
        plans: dict[tuple[str, str], list[Reading]] = {}
        for labels in _figures(self.drawing):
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
        return [reading for found in plans.values() for reading in found]

    def _figure(self, labels: list[_Label]) -> list[Reading]:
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
            if name != pole[0] and name[0].islower() and not re.match("[av][A-Z]", folded(name))
            if (end := letters.ends.get(spelt(name).replace("'", ""))) and end.step > 0
        ]
        return self._located(heading, letters, (pole[0], label), points)

    def _mechanism(self, named: list[tuple[str, _Label]]) -> list[Reading]:
        links = self.study.model.links
        own = {folded(point) for link in links.values() for point in link.points}
        named = [(name, label) for name, label in named if folded(name) in own]
        joints = {folded(point) for point in self.study.mechanism.chain.pins}
        fixed = [each for each in named if folded(each[0]) in map(folded, links["0"].points)]
        # A group drawn apart, or many positions drawn over each other, is no plan of one position.
        if not fixed or not joints <= {folded(name) for name, _ in named}:
            return []
        if self._stated_mu(fixed[0][1], "mechanism") is None:
            return []
        heading = self._heading(fixed[0][1], None)
        letters = self._letters(heading, "mechanism")
        points = [(n, label, letters.ends[spelt(n)]) for n, label in named if n != fixed[0][0]]
        return self._located(heading, letters, fixed[0], points, fixed[0][0])

    def _letters(self, heading: str, plan: str) -> Letters:
        return Vocabulary(self.study, position_value(self.study, heading)[0]).letters[plan]

    def _located(
        self,
        heading: str,
        letters: Letters,
        origin: tuple[str, _Label],
        points: list[tuple[str, _Label, End]],
        prefix: str = "p",
    ) -> list[Reading]:
        start = self._place(*origin) if points else None
        places: dict[str, tuple[End, complex]] = {}
        for name, label, end in sorted(points, key=lambda each: each[2].step):
            at = None if start is None else self._place(name, label)
            if start is None or at is None:
                continue
            first = places.setdefault(prefix + name, (end, at - start))[1]
            if abs(first - (at - start)) > _SAME_POINT:
                raise InputError(Message("checking.letter_twice", name=name, at=_shown(at)))
        if not places:
            return []
        mu = self._stated_mu(origin[1], letters.kind)
        if mu is None:
            mu = self._implied_mu(letters, places)
        offsets = {name: at for name, (_, at) in places.items()}
        return [
            replace(each, mu=mu)
            for each in located_readings(heading, letters.kind, mu.value, offsets)
        ]

    def _place(self, name: str, label: _Label) -> complex | None:
        if len(label.places) == 1:
            return label.places[0]
        if self.choose is None:
            where = {"at": _shown(label.caption.low), "places": [_shown(at) for at in label.places]}
            raise InputError(Message("checking.ambiguous_letter", name=name, **where))
        index = self.choose(name, label.caption.low, label.places)
        return None if index is None else label.places[index]

    def _nearest(self, label: _Label, pattern: re.Pattern[str]) -> Iterator[re.Match[str]]:
        """Headings stand above their plans, so one below must be much nearer to count."""
        at = label.places[0]
        matches = [(c, found) for c in self.drawing.captions if (found := pattern.search(c.text))]
        matches.sort(
            key=lambda each: each[0].distance(at) * (1 + 2 * (each[0].high.imag < at.imag))
        )
        return (found for _, found in matches)

    def _kind(self, pole: re.Match[str], label: _Label, names: list[str]) -> str:
        if pole[2]:
            return _INDICES[spelt(pole[2])]
        if pole[1] in "πп" or pole[3] or any(re.fullmatch(r"n\d+", name) for name in names):
            return "acceleration"
        indices = (spelt(found[1] or "") for found in self._nearest(label, _MU))
        is_lettered_alike = not any("π" in caption.text for caption in self.drawing.captions)
        nearest = next((index for index in indices if index in ("v", "a")), "v")
        return _INDICES[nearest] if is_lettered_alike else "velocity"

    def _heading(self, label: _Label, index: str | None) -> str:
        if self.position:
            return self.position
        stated = index or next((found[1] for found in self._nearest(label, _NUMBERED)), None)
        if stated and self.study.model.cycle:
            return stated
        if self.study.model.cycle:
            raise InputError(Message("checking.which_position"))
        return column_heading(self.study, Position("", self.study.mechanism.start))

    def _stated_mu(self, label: _Label, plan: str) -> Mu | None:
        for found in self._nearest(label, _MU):
            if _INDICES.get(spelt(found[1] or "")) == plan and float(found[2].replace(",", ".")):
                return Mu(float(found[2].replace(",", ".")), is_bare=True)
        return None

    def _implied_mu(self, letters: Letters, places: dict[str, tuple[End, complex]]) -> Mu:
        """A student chooses the length of the first vector, and μ follows from it."""
        for name, (end, at) in places.items():
            size = abs(one(end.read(letters.original)))
            if size and abs(at) > 10 * _SAME_POINT:
                plan = Message(f"checking.plan_{letters.kind}")
                self.study.notify(Message("checking.implied_mu", plan=plan, name=name))
                return Mu(float(f"{size / abs(at):.4g}"))
        raise InputError(Message("checking.no_plan_in_dxf"))


def _shown(point: complex) -> str:
    return f"({point.real:.1f}; {point.imag:.1f})"


def _figures(drawing: Drawing) -> list[list[_Label]]:
    """The labels of each set of lines that touch one another."""
    if not drawing.lines:
        return []
    ends = np.array(drawing.lines)
    marks = np.array([at for at, _ in drawing.marks], complex)
    shapes = [*shapely.linestrings(xy(ends))]
    shapes += [
        shapely.Point(at.real, at.imag).buffer(radius + 0.01, 2) for at, radius in drawing.marks
    ]
    figure_of = _connected(shapes)
    points = np.concatenate([ends.ravel(), marks])
    owners = np.concatenate([np.repeat(figure_of[: len(ends)], 2), figure_of[len(ends) :]])
    is_marked = np.arange(len(points)) >= ends.size
    figures = defaultdict(list)
    for caption in drawing.captions:
        names = tuple(filter(None, map(str.strip, re.split(r"[;=≡]|,(?!\d)", caption.text))))
        if not names or max(map(len, names)) > 8:
            continue
        gaps = caption.distance(points)
        near = np.flatnonzero(gaps <= _FARTHEST * caption.size)
        near = near[is_marked[near]] if is_marked[near].any() else near
        if len(near):
            near = near[np.argsort(gaps[near], kind="stable")]
            places = _rivals(points[near], gaps[near])
            figures[owners[near[0]]].append(_Label(caption, names, places))
    return list(figures.values())


def _rivals(points: np.ndarray, gaps: np.ndarray) -> tuple[complex, ...]:
    """The nearest point, and others nearly as near. Where lines meet is likelier than a loose end."""
    is_close = gaps <= _CLEARLY_NEARER * gaps[0] + 0.2
    points, close = points[:200], points[is_close][:50]
    meeting = [at for at in close if np.sum(np.abs(points - at) < 0.05) > 1]
    rivals: list[complex] = []
    for at in meeting or close:
        if all(abs(at - other) > _SAME_POINT for other in rivals):
            rivals.append(complex(at))
    return tuple(rivals)


def _connected(shapes: list[object]) -> np.ndarray:
    """A number for each shape, shared by those that touch."""
    tree, figure_of = shapely.STRtree(shapes), np.full(len(shapes), -1)
    for seed in range(len(shapes)):
        edge = [seed] if figure_of[seed] < 0 else []
        while edge:
            index = edge.pop()
            figure_of[index] = seed
            near = tree.query(shapes[index], predicate="dwithin", distance=_TOUCHING)
            near = near[figure_of[near] < 0]
            figure_of[near] = seed
            edge += near.tolist()
    return figure_of
