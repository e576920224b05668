"""Lines of lettering as blocks: headings, sentences and formulas."""

from collections.abc import Sequence

from planbuilder.construction.text import Rich
from planbuilder.drawing.lettering import letter, wrap
from planbuilder.drawing.shapes import Block, Shape, Text, block_of, merged

NARROWEST_PAGE = 172.0
"""The width that a block can have on an A4 sheet."""


def paragraph(
    texts: Sequence[Rich], size: float, width: float = NARROWEST_PAGE, align: float = 0.0
) -> Block:
    """Each text from a new line, wrapped to `width`. `align` is 0 for left and 0.5 for centred."""
    shapes: list[Shape] = []
    baseline, floor = 0.0, 0.0
    for text in texts:
        whole = letter(text, size)
        for number, line in enumerate(
            [text] if whole.width <= width else wrap(text, size, width - 2 * size)
        ):
            lettering = letter(line, size)
            indent = 2 * size if number and not align else 0.0
            if lettering.width + indent > width:
                lettering = letter(line, size, round((width - indent) / lettering.width - 0.01, 2))
            baseline = min(baseline - 1.7 * size, floor - 0.45 * size - lettering.top)
            floor = baseline + lettering.bottom
            shapes.append(Text(lettering, complex(indent - align * lettering.width, baseline)))
    return block_of(shapes)


def headed(
    block: Block, lines: Sequence[Rich], size: float, width: float = NARROWEST_PAGE
) -> Block:
    """`block`, which stays where it is, under a centred heading."""
    heading = paragraph(lines, size, max(width, block.width), align=0.5)
    corner = complex(
        block.center.real - heading.width / 2, block.high.imag + 0.7 * size + heading.height
    )
    return merged([heading.at(corner), block])
