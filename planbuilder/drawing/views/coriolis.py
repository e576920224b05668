"""The sketch that turns a relative velocity into the direction of the Coriolis acceleration."""

import cmath
import math

from planbuilder.construction.geometry import one
from planbuilder.construction.notation import Notation
from planbuilder.construction.record import Construction, QuarterTurn
from planbuilder.core.tolerances import ROUNDING
from planbuilder.drawing.dimensions import arc_arrow
from planbuilder.drawing.lettering import TEXT_SIZE
from planbuilder.drawing.shapes import Block, Pen
from planbuilder.drawing.sketch import Sketch


def quarter_turns(construction: Construction) -> list[QuarterTurn]:
    """Those whose Coriolis term is not zero, and so has a direction."""
    return [
        turn
        for turn in construction.marks(QuarterTurn)
        if abs(one(turn.after.tip)) > 1e3 * ROUNDING
    ]


def coriolis_view(turn: QuarterTurn, notation: Notation, size: float = TEXT_SIZE) -> Block:
    sketch = Sketch(size, {"view": "coriolis"})
    length = 7.5 * size
    for vector, pen in ((turn.before, Pen.MEDIUM), (turn.after, Pen.THICK)):
        tip = length * one(vector.tip) / abs(one(vector.tip))
        sketch.arrow(0j, tip, pen)
        sketch.label(notation.rich(vector.symbol), tip)
    start, sweep = cmath.phase(one(turn.before.tip)), math.copysign(math.pi / 2, one(turn.omega))
    arc_arrow(sketch, 0j, 0.5 * length, start, sweep, Pen.THIN)
    sketch.label(
        notation.symbol(turn.omega_symbol), cmath.rect(0.5 * length + 1, start + sweep / 2)
    )
    sketch.dot(0j)
    return sketch.finish()
