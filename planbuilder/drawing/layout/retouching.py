"""The user's own changes to the lettering of a finished drawing."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from planbuilder.core.names import latinised
from planbuilder.drawing.lettering import letter
from planbuilder.drawing.papers import LabelPin
from planbuilder.drawing.shapes import Block, Line, Pen, Shape, Text, block_of, merged

_NEEDS_LEADER = 4.0
"""Millimetres from its owner past which a moved label is joined to it."""


def label_name(text: Text) -> str:
    """As the file names a piece of lettering: its letters in a row, with no indices lowered."""
    return latinised(text.lettering.text)


def retouched(block: Block, pins: Mapping[str, LabelPin]) -> Block:
    blocks = [Block((), block.low, block.high)]
    for group in block.groups:
        changed = [s for s in group.shapes if isinstance(s, Text) and label_name(s) in pins]
        gone = {shape for text in changed for shape in (text, text.leader)}
        shapes = [shape for shape in group.shapes if shape not in gone]
        shapes += [new for text in changed for new in _changed(text, pins[label_name(text)])]
        blocks += [block_of(shapes, group.data).moved(group.offset)] if shapes else []
    return merged(blocks)


def _changed(text: Text, pin: LabelPin) -> Iterator[Shape]:
    lettering = text.lettering if pin.text is None else letter(pin.text, text.lettering.size)
    if not lettering.text:
        return
    text = replace(text, lettering=lettering, at=text.at + pin.move)
    corners = text.corners(0.5)
    if text.owner is None or np.abs(corners - text.owner).min() < _NEEDS_LEADER:
        yield replace(text, leader=None)
        return
    near, far = sorted(corners[:2], key=lambda corner: abs(corner - (text.owner or 0j)))
    leader = Line(np.array([text.owner, near, far]), Pen.FINE, data={"leader": ""})
    yield from (replace(text, leader=leader), leader)
