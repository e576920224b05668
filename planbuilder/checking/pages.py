"""Plain pages for reports and forms: blocks one under another."""

from collections.abc import Sequence

from planbuilder.drawing.papers import PAPERS
from planbuilder.drawing.paragraphs import paragraph
from planbuilder.drawing.shapes import Block, Page

MARGIN = 15.0
WIDTH, HEIGHT = (side - 2 * MARGIN for side in PAPERS["A4"])
"""The room on an A4 page."""
_GAP = 6.0


def flowed(blocks: Sequence[Block], title: str) -> list[Page]:
    """A4 pages, numbered if there are several."""
    pages: list[list[Block]] = [[]]
    top = MARGIN + HEIGHT
    for block in blocks:
        if pages[-1] and top - block.height < MARGIN:
            pages.append([])
            top = MARGIN + HEIGHT
        pages[-1].append(block.at(complex(MARGIN, top)))
        top -= block.height + _GAP
    for number, placed in enumerate(pages if len(pages) > 1 else (), 1):
        label = paragraph([f"{number} / {len(pages)}"], 2.5)
        placed.append(label.at(complex(MARGIN + WIDTH - label.width, MARGIN - 4)))
    return [page_of(placed, *PAPERS["A4"], title) for placed in pages]


def page_of(blocks: Sequence[Block], width: float, height: float, title: str) -> Page:
    return Page(width, height, tuple(group for block in blocks for group in block.groups), title)
