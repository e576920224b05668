"""Circled enlargements of a scheme's links that are too short to read."""

from collections.abc import Iterator
from itertools import combinations

from planbuilder.construction.geometry import one
from planbuilder.drawing.layout.scales import ENLARGEMENTS
from planbuilder.drawing.paragraphs import headed
from planbuilder.drawing.shapes import Block, Pen, bounds
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views.annotations import senses
from planbuilder.drawing.views.details import Detail, roman
from planbuilder.drawing.views.reveal import view_data
from planbuilder.drawing.views.scheme import Scheme
from planbuilder.linkage.kinematics.motion import Motion
from planbuilder.linkage.kinematics.scene import Scene
from planbuilder.linkage.model.links import FRAME

SHORTEST_READABLE = 11.0
"""Millimetres between two joints of a link, below which their symbols run together."""
_RADIUS = 32.0
_MOST_DETAILS = 2


def short_links(scene: Scene, mu: float) -> dict[str, list[complex]]:
    """The links that need a detail, shortest first, each with its two nearest joints."""
    chain, found = scene.chain, []
    joints = {*chain.pins, *(pair.at for pair in chain.slides)}
    for link in chain.real(tuple(each for each in chain.links if each != FRAME)):
        places = [one(scene.points[n]) / mu for n in chain.links[link].points if n in joints]
        pairs = [
            (abs(a - b), link, [a, b]) for a, b in combinations(places, 2) if abs(a - b) > 0.05
        ]
        found += sorted(pairs, key=lambda pair: pair[0])[:1]
    found.sort(key=lambda pair: pair[0])
    return {link: ends for size, link, ends in found[:_MOST_DETAILS] if size < SHORTEST_READABLE}


def scheme_details(
    scheme: Scheme, motion: Motion, numerals: Iterator[int]
) -> dict[str, tuple[Detail, Block]]:
    """Circle each short link on the scheme, and draw it enlarged with its arrows."""
    found, notation, size = {}, scheme.notation, scheme.sketch.size
    for link, ends in short_links(motion.scene, scheme.mu).items():
        length = abs(ends[1] - ends[0])
        times = max(each for each in ENLARGEMENTS if each * length <= 1.1 * _RADIUS)
        detail = Detail(roman(next(numerals)), sum(bounds(ends)) / 2, times, _RADIUS)
        detail.encircle(scheme.sketch)
        sketch = Sketch(size, view_data("detail", scheme.mu / times))
        large = Scheme(sketch, scheme.model, notation, scheme.mu / times, motion.scene)
        large.whole(motion.scene, tagged=False)
        senses(large, motion, [link])
        sketch.crop(detail.center * times, _RADIUS)
        sketch.circle(detail.center * times, _RADIUS, Pen.THIN, soft=True)
        found[link] = detail, headed(sketch.finish(), [detail.heading(notation)], size)
    return found
