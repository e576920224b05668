"""The flywheel in axial section. Only what is calculated is dimensioned."""

import numpy as np

from planbuilder.chapters.flywheel.rim import Rim
from planbuilder.construction.notation import Notation
from planbuilder.drawing.dimensions import dimension
from planbuilder.drawing.shapes import Block, Pen
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views.reveal import view_data

_SHAFT, _HUB, _DISC = 0.1, 0.22, 0.25
"""The shaft and the hub as shares of the diameter, and the disc as a share of the rim's width."""
_DIMENSION_STEP = 11.0


def rim_view(rim: Rim, notation: Notation, mu: float) -> Block:
    sketch = Sketch(3.5, view_data("rim", mu))
    outer, inner, half = rim.diameter / mu / 2, rim.bore / mu / 2, rim.width / mu / 2
    shaft, hub, disc = _SHAFT * outer, _HUB * outer, _DISC * half
    side = np.array([half, half, disc, disc, half, half]) + 1j * np.array(
        [shaft, hub, hub, inner, inner, outer]
    )
    if not rim.bore:
        side = side[[0, -1]]
    section = np.concatenate([side, -side[::-1].conj(), side[:1]])
    for cut in (section, section.conj()):
        sketch.line(cut, Pen.THICK)
        sketch.hatch(cut)
    for face in (-half, half):
        sketch.line([face - 1j * outer, face + 1j * outer], Pen.THICK)
    sketch.line([-half - 4, half + 4], Pen.AXIS)

    def millimetres(length: float) -> str:
        return notation.number(round(1000 * length, 0 if length >= 0.02 else 1))

    diameters = [(inner, rim.bore)] * bool(rim.bore) + [(outer, rim.diameter)]
    for rank, (radius, size) in enumerate(diameters, 1):
        through = half + rank * _DIMENSION_STEP + 2
        ends = (half - 1j * radius, half + 1j * radius)
        dimension(sketch, *ends, through, 1j, "⌀" + millimetres(size))
    ends = (-half + 1j * outer, half + 1j * outer)
    dimension(sketch, *ends, 1j * (outer + _DIMENSION_STEP), 1, millimetres(rim.width))
    return sketch.finish()
