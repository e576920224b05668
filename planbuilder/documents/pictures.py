"""An exhibit's figure at a round scale that fits its place in a document."""

from collections.abc import Callable, Sequence

from planbuilder.drawing.shapes import Block, Page, merged
from planbuilder.sheets.composition import Exhibit
from planbuilder.sheets.scales import fitting_mu

_LETTERING = 18 + 12j
"""What labels add to a figure's width and height at the least."""
_MOST_TRIES = 6
_FAIR_ZOOM = 0.93
_EDGE = 0.6 + 0.6j


def is_graph(exhibit: Exhibit) -> bool:
    """A graph keeps its width, whatever its μ."""
    return not exhibit.span.real and bool(exhibit.span.imag) and exhibit.topic not in _PLANS


_PLANS = ("mechanism", "scheme", "group", "velocity", "acceleration", "forces", "lever")


def zoom_to_fit(block: Block, room: complex) -> float:
    return min(1.0, room.real / max(block.width, 1.0), room.imag / max(block.height, 1.0))


def _needed_mu(exhibit: Exhibit, room: complex) -> float:
    inner = room - _LETTERING
    return max(exhibit.span.real / inner.real, exhibit.span.imag / inner.imag)


def reduced(exhibit: Exhibit, room: complex) -> tuple[bool, Block]:
    """The figure as on its sheet, or else as large as `room` allows; and whether it is smaller."""
    assert exhibit.draw
    mu = max(exhibit.mu, _needed_mu(exhibit, room))
    block = exhibit.draw(mu, None)
    for _ in range(2):
        if (zoom := zoom_to_fit(block, room)) < _FAIR_ZOOM:
            smaller = exhibit.draw(mu := mu / zoom**1.4, None)
            block = max(block, smaller, key=lambda each: zoom_to_fit(each, room))
    return mu > exhibit.mu, block


def fitted(exhibit: Exhibit, room: complex, draw: Callable[[float], Block]) -> tuple[float, Block]:
    """The finest round μ at which `draw(μ)` fits `room`, and that drawing.

    Where lettering alone overflows the room, the search stops short of shrinking the figure away.
    """
    needed = _needed_mu(exhibit, room)
    mu = exhibit.mu if needed < 1e-11 else fitting_mu(needed, 1)
    block = draw(mu)
    for _ in range(_MOST_TRIES):
        zoom = zoom_to_fit(block, room)
        if zoom == 1:
            break
        coarser = fitting_mu(mu, 1 - 1e-6)
        smaller = draw(coarser)
        if zoom_to_fit(smaller, room) < min(1.0, 1.03 * zoom):
            break
        mu, block = coarser, smaller
    return mu, block


def in_one_box(blocks: Sequence[Block]) -> list[Block]:
    """Each drawing in the box that holds them all, so that nothing shifts from one to the next."""
    whole = merged(blocks)
    return [Block(block.groups, whole.low, whole.high) for block in blocks]


def page_of(block: Block) -> Page:
    moved = block.moved(_EDGE - block.low)
    size = moved.high + _EDGE
    return Page(round(size.real, 2), round(size.imag, 2), moved.groups)
