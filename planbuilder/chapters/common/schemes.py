"""The plan of the mechanism, as several sheets show it."""

from functools import partial

from planbuilder.chapters.common.composition import Exhibit
from planbuilder.chapters.common.study import Study
from planbuilder.drawing.layout.scales import ScaleRange
from planbuilder.drawing.shapes import Block
from planbuilder.drawing.views.mechanism import growing_view, position_view, scene_span
from planbuilder.drawing.views.reveal import Reveal
from planbuilder.linkage.kinematics.cycle import Position

LEAST_VECTOR = {"A1": 80.0, "A2": 70.0, "A3": 60.0, "A4": 60.0}
"""Millimetres that the longest vector of a single plan takes at least."""


def length_range(
    study: Study, extent: float, least: float, wanted: float, most: float
) -> ScaleRange:
    """The scheme's scale. A short crank on a large mechanism asks for a larger drawing."""
    lengths = [
        abs(link.points[link.axis[1]]) for link in study.model.links.values() if link.axis[1:]
    ]
    crowding = extent / min(lengths, default=extent)
    least = min(max(least, 10 * crowding), 1.6 * least)
    wanted = min(max(wanted, 30 * crowding), most)
    return ScaleRange("length", extent, least, wanted, most, study.model.sheet.scales.get("length"))


def scheme_exhibit(study: Study, position: Position, mu: float) -> Exhibit:
    model, notation, motion = study.model, study.notation, study.at(position)

    def draw(mu: float, reveal: Reveal | None) -> Block:
        if reveal:
            return growing_view(model, motion.scene, notation, mu, reveal)
        return position_view(model, motion, notation, mu)

    mu_text = partial(notation.mu, "mechanism")
    heading = notation.say("sheets.mechanism_plan")
    return Exhibit(
        "mechanism",
        heading,
        motion.scene.record,
        {"mechanism": mu},
        draw,
        mu,
        scene_span(motion.scene),
        mu_text,
        position,
    )
