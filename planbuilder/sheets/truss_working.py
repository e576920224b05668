"""Steps set out in words and numbers, for the sheets of statics."""

from collections.abc import Sequence

from planbuilder.construction.record import Step
from planbuilder.drawing.paragraphs import NARROWEST_PAGE, paragraph
from planbuilder.drawing.shapes import Block, stacked
from planbuilder.notation.style import Notation
from planbuilder.sheets.layout import Panel, fixed_panel
from planbuilder.views.equations import written

_TALLEST = 110.0


def working_panels(
    notation: Notation, heading: str, steps: Sequence[Step], size: float = 3.5
) -> list[Panel]:
    """Each step's reason and calculations, in pieces that fit any page and end with a step."""
    width = NARROWEST_PAGE * size / 3.5
    pieces: list[list[Block]] = [[paragraph([notation.say(heading)], size, width)]]
    for number, step in enumerate(steps):
        block = paragraph([notation.rich(step.reason), *written([step], notation, {})], size, width)
        height = sum(each.height + size for each in pieces[-1]) + block.height
        if number and height > _TALLEST * size / 3.5:
            pieces.append([])
        pieces[-1].append(block)
    return [fixed_panel(stacked(piece, size, align=0), heading) for piece in pieces]
