"""What is allowed but looks like a slip: of a unit, a decimal comma or a point's name."""

from collections.abc import Iterator, Mapping

from planbuilder.core.wording import Message
from planbuilder.linkage.model.links import FRAME, Link

_FARTHEST_POINT = 20
"""Lengths of its link."""
_WIDEST_RATIO = 150


def doubtful_sizes(links: Mapping[str, Link]) -> Iterator[Message]:
    lengths = {link.id: abs(link.points[link.axis[1]]) for link in links.values() if link.axis[1:]}
    for link, length in lengths.items():
        for name, place in links[link].points.items():
            if abs(place) > _FARTHEST_POINT * length:
                yield Message(
                    "model.far_point", point=name, link=link, distance=abs(place), length=length
                )
    frame = list(links[FRAME].points.values())
    sizes = [*lengths.values(), *(abs(place - frame[0]) for place in frame if place != frame[0])]
    if lengths and max(sizes) > _WIDEST_RATIO * min(lengths.values()):
        yield Message("model.wide_ratio", largest=max(sizes), smallest=min(lengths.values()))


def stray_centers(links: Mapping[str, Link]) -> Iterator[Message]:
    """Points named like the centre of a link whose mass is nevertheless put at its middle."""
    for link in (each for each in links.values() if each.mass and each.center_name is None):
        for owner in links.values():
            for name in (each for each in owner.points if each.upper() == f"S{link.id}".upper()):
                yield Message("model.stray_center", point=name, owner=owner.id, link=link.id)
