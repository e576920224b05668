"""The belt's sheet: one figure with its working, which the note and the handouts retell."""

import cmath
import math

from planbuilder.chapters.belt.section import Belt

from planbuilder.chapters.common import sizes
from planbuilder.chapters.common.composition import Composition
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.common.worded_steps import worded
from planbuilder.construction.formulas import Calculation, Quantity
from planbuilder.construction.record import Construction, Step
from planbuilder.construction.symbols import Symbol
from planbuilder.core.wording import Message
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.shapes import Block, Pen
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views.reveal import Reveal, view_data


def compose(study: Study, frame: Frame) -> Composition:
    sheet, belt = Composition(study, frame), study.model.section(Belt)

    def view(mu: float, _: Reveal | None, size: float) -> Block:
        sketch = Sketch(size, view_data("belt", mu))
        pulleys = ((0j, belt.driving / 2 / mu), (belt.distance / mu + 0j, belt.driven / 2 / mu))
        for center, radius in pulleys:
            sketch.circle(center, radius, Pen.THICK)
        angle = math.acos((belt.driving - belt.driven) / 2 / belt.distance)
        for side in (angle, -angle):
            sketch.line([center + cmath.rect(radius, side) for center, radius in pulleys])
        return sketch.finish()

    first = Quantity(Symbol("d", ("1",)), belt.driving, "m")
    second = Quantity(Symbol("d", ("2",)), belt.driven, "m")
    ratio = Calculation(Quantity(Symbol("u"), belt.ratio), second / first)
    record = Construction("belt", [Step("state", Message("belt.ratio"), calculations=(ratio,))])
    width = belt.distance + (belt.driving + belt.driven) / 2
    span = complex(width, max(belt.driving, belt.driven))
    heading = study.notation.say("belt.chapter_title")
    scale = sheet.scale("length", width, sizes.MAIN_FIGURE, "length")
    figure = sheet.figure("belt", heading, view, span, scale, record=record)
    sheet.block("drive", heading, [sheet.show(figure), *worded(sheet, record.steps)])
    return sheet
