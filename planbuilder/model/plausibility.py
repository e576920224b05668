"""Sizes that are allowed but look like a slip of a unit or a decimal comma."""

from collections.abc import Iterator, Mapping

from planbuilder.model.links import FRAME, Link
from planbuilder.wording import Message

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
