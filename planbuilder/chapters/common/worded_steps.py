"""Steps set out in words and numbers, for the sheets of statics."""

from collections.abc import Sequence

from planbuilder.construction.notation import Notation
from planbuilder.construction.record import Step
from planbuilder.construction.text import Rich
from planbuilder.drawing.layout.pages import Panel, fixed_panel
from planbuilder.drawing.paragraphs import NARROWEST_PAGE, paragraph
from planbuilder.drawing.views.equations import written

_ENOUGH, _TALLEST = 30.0, 45.0
"""In letter heights: past the first a piece ends with its step, past the second at any line."""


def working_panels(
    notation: Notation, heading: str, steps: Sequence[Step], size: float = 3.5
) -> list[Panel]:
    """Each step's reason and calculations, in pieces that fit any page."""
    width = NARROWEST_PAGE * size / 3.5
    pieces: list[list[Rich]] = [[notation.say(heading)]]
    height = 0.0
    for step in steps:
        for number, line in enumerate([notation.rich(step.reason), *written([step], notation, {})]):
            own = paragraph([line], size, width).height / size + 0.7
            if height and (height + own > _TALLEST or (not number and height > _ENOUGH)):
                pieces.append([])
                height = 0.0
            pieces[-1].append(line)
            height += own
    return [fixed_panel(paragraph(piece, size, width), heading) for piece in pieces]
