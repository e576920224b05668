"""Drawing links, pairs and the frame at one position of a mechanism."""

from collections.abc import Collection, Iterable, Mapping
from itertools import combinations

import numpy as np

from planbuilder.construction.geometry import cross, one
from planbuilder.construction.notation import Notation
from planbuilder.construction.symbols import PointName
from planbuilder.construction.text import joined
from planbuilder.drawing.labels import SAME_PLACE
from planbuilder.drawing.shapes import BLACK, Pen
from planbuilder.drawing.sketch import Layer, Sketch
from planbuilder.drawing.views import symbols
from planbuilder.drawing.views.bodies import (
    GUIDE_PAST,
    Outline,
    guide_path,
    is_cylinder,
    outline_of,
    travel_range,
)
from planbuilder.drawing.views.plans import hatch_direction
from planbuilder.linkage.kinematics.scene import (
    Scene,
    arc_center_name,
    guide_letter,
    slide_direction,
)
from planbuilder.linkage.model.linkage import Linkage
from planbuilder.linkage.model.links import FRAME
from planbuilder.linkage.structure.chain import Pair

_BORE = 4.5


class Scheme:
    """A painter for one sketch and one μ. The mechanism's origin is the sketch's.

    `sweep` holds the positions that guides must be long enough for. With `replaced`, each higher
    pair is shown as the block that replaces it.
    """

    def __init__(
        self,
        sketch: Sketch,
        model: Linkage,
        notation: Notation,
        mu: float,
        sweep: Scene,
        replaced: bool = False,
    ) -> None:
        self.sketch, self.model, self.notation, self.mu = sketch, model, notation, mu
        self.sweep, self.chain, self.replaced = sweep, sweep.chain, replaced
        self._outlines: dict[str, Outline] = {}

    @property
    def moving_links(self) -> list[str]:
        return [link for link in self.chain.links if link != FRAME]

    def at(self, scene: Scene, point: str) -> complex:
        return complex(one(scene.points[point])) / self.mu

    def on(self, scene: Scene, link: str, local: np.ndarray | complex) -> np.ndarray:
        """Places in a link's own axes, on the sketch."""
        pose = scene.poses[link]
        return (one(pose.anchor) + one(pose.axis) * (np.asarray(local) - one(pose.local))) / self.mu

    def outline(self, link: str) -> Outline:
        if link not in self._outlines:
            self._outlines[link] = outline_of(
                self.chain.links[link], self.model, self.sweep, self.mu, self.replaced
            )
        return self._outlines[link]

    def whole(
        self, scene: Scene, indices: Mapping[str, str] | None = None, tagged: bool = True
    ) -> None:
        """The mechanism with its frame, names and link numbers."""
        self.links(scene, self.moving_links)
        self.frame(scene)
        self._moving_guides(scene)
        self.points(scene, self.chain.links, indices=indices, tagged=tagged)
        self.numbers(scene, self.moving_links)

    def links(self, scene: Scene, links: Iterable[str], pen: Pen = Pen.THICK) -> None:
        """Bars, plates and blocks. With any pen but the thick one, labels may break the lines."""
        is_main, links = pen is Pen.THICK, list(links)
        for link in links:
            if link in self.chain.stand_ins and not self.replaced:
                continue
            outline = self.outline(link)
            for bar in outline.bars:
                self.sketch.line(self.on(scene, link, bar), pen, soft=not is_main)
            if outline.plate:
                corners = list(self.on(scene, link, np.array(outline.plate)))
                self.sketch.line([*corners, corners[0]], pen, soft=not is_main)
                if is_main:
                    self.sketch.hatch(corners, 2.5, hatch_direction(corners), yields=True)
            for stub in outline.stubs if is_main else ():
                self.sketch.line(self.on(scene, link, stub), Pen.THIN)
            for weld in outline.welds if is_main else ():
                symbols.weld(self.sketch, *self.on(scene, link, np.array(weld)))
            for barrel in outline.barrels if pen is not Pen.FINE else ():
                self._barrel(self.on(scene, link, np.array(barrel)), pen)
            if pen not in (Pen.FINE, Pen.DASHED):
                self._slider(scene, link, pen)
        for link in links if is_main else ():
            self._at_hinges(scene, link, links)

    def _at_hinges(self, scene: Scene, link: str, drawn: Collection[str]) -> None:
        """Show a link running over the block that it is pinned to, and unbroken past a hinge."""
        for name in filter(self.is_hinge, self.chain.links[link].points):
            at, others = self.at(scene, name), set(self.chain.pins[name]) - {link}
            is_over_block = any(
                p.at == name
                and p.links[1] in others
                and p.links[1] in drawn
                and link not in p.links
                for p in self.chain.slides
            )
            arms = []
            for edge in (each for each in self.outline(link).edges if len(each) == 2):
                first, second = self.on(scene, link, edge) - at
                if abs(first) + abs(second) - abs(second - first) < 1e-4:
                    arms += [arm for arm in (first, second) if abs(arm) > 4]
            for arm in arms if is_over_block else ():
                self.sketch.line(
                    [at, at + arm * min(12 / abs(arm), 1)], Pen.THICK, layer=Layer.BODIES
                )
            is_midway = any(abs(a / abs(a) + b / abs(b)) < 1e-6 for a, b in combinations(arms, 2))
            if is_midway and not any(pair.at == name for pair in self.chain.slides):
                rest = [
                    self.at(scene, n)
                    for other in others - {FRAME}
                    for n in self.chain.links[other].points
                ]
                symbols.unbroken(self.sketch, at, arms[0], complex(np.mean(rest or [at - 1j])))

    def _barrel(self, ends: np.ndarray, pen: Pen) -> None:
        closed, opened = ends
        across = 1j * (opened - closed) / abs(opened - closed)
        wall = _BORE * across
        corners = [
            opened + across,
            opened + wall,
            closed + wall,
            closed - wall,
            opened - wall,
            opened - across,
        ]
        self.sketch.line(corners, pen, soft=pen is not Pen.THICK)

    def _slider(self, scene: Scene, link_id: str, pen: Pen) -> None:
        link = self.chain.links[link_id]
        if link.touches and not self.replaced and link.touches.radius:
            self.sketch.circle(
                self.at(scene, link.touches.center),
                link.touches.radius / self.mu,
                pen,
                soft=pen is not Pen.THICK,
            )
        if link.slides_on:
            symbols.block(
                self.sketch,
                self.at(scene, link.axis[0]),
                one(scene.poses[link_id].axis),
                self.block_size(link_id),
                pen,
            )

    def block_size(self, link: str) -> complex:
        pair = self.chain.slide_of(link)
        if is_cylinder(self.model, pair):
            return complex(1.6, _BORE - 0.7)
        # Of two blocks on one pin the first is longer, so that both can be seen.
        sharing = [each for each in self.chain.slides if each.at == pair.at]
        return symbols.BLOCK * symbols.zoom(self.sketch) + (
            3.5 if len(sharing) > 1 and pair is sharing[0] else 0
        )

    def frame(self, scene: Scene, links: Collection[str] | None = None) -> None:
        """The supports and fixed guides of `links`, or of all. Draw the links first."""
        wanted = set(self.moving_links if links is None else links)
        places = []
        for pair in self.chain.slides:
            if pair.links[0] == FRAME and pair.links[1] in wanted:
                places.append(self._fixed_guide(scene, pair))
        for name in self.chain.links[FRAME].points:
            if wanted.intersection(self.chain.pins.get(name, ())):
                at = self.at(scene, name)
                in_block = any(pair.at == name for pair in self.chain.slides)
                costs = {
                    way: self.sketch.crowding(symbols.support_outline(at, way))
                    for way in (-1j, 1j, -1, 1)
                }
                places.insert(
                    0, symbols.support(self.sketch, at, min(costs, key=costs.__getitem__), in_block)
                )
        if places:
            self.sketch.callout(self.notation.link(FRAME), places)

    def _fixed_guide(self, scene: Scene, pair: Pair) -> complex:
        assert pair.guide
        slider, reach, mu = pair.links[1], travel_range(self.sweep, pair), self.mu
        if slider in self.chain.stand_ins and not self.replaced:
            surface = guide_path(self.model.guide(pair.guide.name), reach, 14 * mu) / mu
            symbols.ground(self.sketch, surface, -1 if pair.is_straight else 1, Pen.THICK)
            return complex(surface[0])
        # The axis runs back to the point that it is drawn through.
        is_anchored = pair.is_straight and (
            pair.guide.anchor_name or abs((pair.guide.direction**2).imag) > 1e-9
        )
        shown = (min(reach[0], 16 * mu), max(reach[1], -16 * mu)) if is_anchored else reach
        axis = guide_path(pair.guide, shown, 22 * mu) / mu
        self.sketch.line(axis, Pen.AXIS, soft=True)
        if pair.is_straight:
            self.sketch.label_near(
                guide_letter(self.chain, pair.guide), axis[::-1] if sum(reach) >= 0 else axis
            )
        if is_cylinder(self.model, pair):
            self._barrel(guide_path(pair.guide, reach, 6 * mu) / mu, Pen.THICK)
        # The rail lies on the side away from the rest of the mechanism.
        middle = np.mean([self.at(scene, name) for name in self.chain.pins] or [0j])
        lean = cross(one(scene.poses[slider].axis), complex(middle - self.at(scene, pair.at)))
        side = -1 if lean > -1e-6 else 1
        width = _BORE if is_cylinder(self.model, pair) else self.block_size(slider).imag
        past = max(self.block_size(slider).real + 5, 10) * mu
        rail = (
            guide_path(pair.guide, travel_range(scene, pair), past, side * (width + 0.5) * mu) / mu
        )
        symbols.ground(self.sketch, rail, side)
        return complex(rail[0])

    def _moving_guides(self, scene: Scene) -> None:
        """The letter of each guide that the equations name by one, and the radius of each arc."""
        for pair in self.chain.slides:
            assert pair.guide
            carrier, reach = pair.links[0], travel_range(self.sweep, pair)
            if pair.guide.radius and (self.replaced or pair.links[1] not in self.chain.stand_ins):
                center = complex(self.on(scene, carrier, pair.guide.anchor))
                self.sketch.line([center, self.at(scene, pair.at)], Pen.AXIS, soft=True)
                if pair.guide.anchor_name is None:
                    self.sketch.dot(center, 0.5, fill=BLACK)
                    self.sketch.label(arc_center_name(self.chain, pair.guide), center)
            elif carrier != FRAME and pair.is_straight:
                letter = guide_letter(self.chain, pair.guide)
                if slide_direction(self.chain, pair).text == "∥" + letter:
                    ends = self.on(
                        scene, carrier, guide_path(pair.guide, reach, GUIDE_PAST * self.mu)
                    )
                    self.sketch.label_near(letter, ends[::-1])

    def loose_guides(self, scene: Scene, links: Collection[str]) -> None:
        """Dashed, the other half of each sliding pair that joins `links` to links not drawn."""
        for pair in self.chain.slides:
            carrier, slider = pair.links
            if pair.guide and slider in links and carrier not in links:
                is_contact = slider in self.chain.stand_ins and not self.replaced
                guide = self.model.guide(pair.guide.name) if is_contact else pair.guide
                path = guide_path(guide, travel_range(scene, pair), 15 * self.mu)
                self.sketch.line(self.on(scene, carrier, path), Pen.DASHED)
            elif carrier in links and slider not in links:
                self._slider(scene, self.chain.stand_ins.get(slider, slider), Pen.DASHED)

    def points(
        self,
        scene: Scene,
        links: Iterable[str],
        *,
        indices: Mapping[str, str] | None = None,
        only: Collection[str] | None = None,
        tagged: bool = True,
    ) -> None:
        """Hinges, centres of mass and other points, named. `indices` are position numbers."""
        shown = [self.chain.links[link] for link in links]
        centers = {
            link.center_name for link in shown if link.mass or link.center_name == f"S{link.id}"
        }
        names = [
            n
            for n in dict.fromkeys(n for link in shown for n in link.points)
            if only is None or n in only
        ]
        places: list[tuple[complex, list[str]]] = []
        for name in sorted(names, key=self.is_hinge):
            at = self.at(scene, name)
            data = {"point": name} if tagged and name not in self.chain.added_points else None
            if self.is_hinge(name):
                symbols.hinge(self.sketch, at, data)
            elif name in centers:
                symbols.mass_center(self.sketch, at, data)
            else:
                self.sketch.dot(at, 0.7, fill=BLACK, data=data)
            near = next((group for place, group in places if abs(place - at) < SAME_PLACE), None)
            if near is None:
                places.append((at, near := []))
            near.insert(0, name)
        radius = symbols.HINGE * symbols.zoom(self.sketch) + 0.2
        for at, group in places:
            text = joined(
                self.notation.point(PointName(name), (indices or {}).get(name, ""))
                for name in group
            )
            in_block = any(
                pair.at in group and (self.replaced or pair.links[1] not in self.chain.stand_ins)
                for pair in self.chain.slides
            )
            self.sketch.label(text, at, radius, reach=9.0 if in_block else 3.5)

    def is_hinge(self, name: str) -> bool:
        links = self.chain.pins.get(name, ())
        return len(links if self.replaced else self.chain.real(tuple(links))) > 1

    def numbers(self, scene: Scene, links: Iterable[str]) -> None:
        """Each link's number on a leader: from its longest bar, or from a corner of its block."""
        for link in links if self.replaced else self.chain.real(tuple(links)):
            outline, name = self.outline(link), self.notation.link(link)
            edges = [self.on(scene, link, edge) for edge in outline.edges]
            for closed, opened in (self.on(scene, link, np.array(e)) for e in outline.barrels):
                wall = 1j * _BORE * (opened - closed) / abs(opened - closed)
                edges = [np.array([closed, opened]) + wall]
            edge = max(edges, key=lambda each: abs(each[-1] - each[0]), default=np.zeros(2))
            chord, is_block = complex(edge[-1] - edge[0]), self.chain.links[link].slides_on
            if abs(chord) > (16 if is_block else 1):
                places = np.interp([0.76, 0.26, 0.86], np.linspace(0, 1, len(edge)), edge)
                self.sketch.callout(name, places, way=chord / abs(chord))
            elif is_block:
                half = self.block_size(link) * self.mu
                self.sketch.callout(
                    name, self.on(scene, link, np.array([half, -half, np.conj(half)]))
                )
            else:
                origin = complex(self.on(scene, link, 0j))
                self.sketch.callout(name, [origin], radius=symbols.HINGE)

    def ghost(self, scene: Scene, pen: Pen = Pen.FINE) -> None:
        """A further position of a cycle: thin lines, and a small mark on every point."""
        self.links(scene, self.moving_links, pen)
        for name in scene.points:
            data = None if name in self.chain.added_points else {"point": name}
            radius = 0.8 if self.is_hinge(name) else 0.4
            self.sketch.dot(
                self.at(scene, name), radius, Pen.THIN, data=data, named=False, layer=Layer.LINES
            )
