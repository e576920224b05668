"""What each kind of sheet hands to the layout, and the finished sheet."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from planbuilder.construction.formulas import Scales
from planbuilder.construction.notation import Notation
from planbuilder.construction.record import Construction
from planbuilder.construction.table import Table
from planbuilder.construction.text import Rich
from planbuilder.core.wording import Message
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.layout.pages import Panel, fixed_panel
from planbuilder.drawing.layout.scales import ScaleRange
from planbuilder.drawing.paragraphs import NARROWEST_PAGE, paragraph
from planbuilder.drawing.shapes import Block, Page
from planbuilder.drawing.views.reveal import Reveal
from planbuilder.drawing.views.tables import table_views
from planbuilder.linkage.kinematics.cycle import Position

_MOST_LINES = 16


@dataclass(frozen=True, eq=False)
class Exhibit:
    """One figure or calculation of a sheet, as handouts, the note and the web page retell it.

    `scales` are the sheet's own, so that segments come out as they are there. `draw(mu, reveal)`
    draws the figure alone at any μ, with 3.5 mm lettering; `mu` is the sheet's, and `span` the
    figure's width and height in physical units. A calculation has no figure, and a graph no record.
    """

    topic: str
    heading: Rich
    construction: Construction | None = None
    scales: Scales = field(default_factory=dict)
    draw: Callable[[float, Reveal | None], Block] | None = None
    mu: float = 1.0
    span: complex = 0j
    mu_text: Callable[[float], Rich] | None = None
    position: Position | None = None
    is_dense: bool = False
    """Whether its lines lie so close that it takes a whole page of a document."""


class NoteWriter(Protocol):
    """The note under way, for a chapter that writes its own text. Each `lead` is the key of the
    sentence that refers to the figure or the tables, as ``{where}``."""

    def subheading(self, text: Rich) -> None: ...
    def tell(self, sentence: Message) -> None: ...
    def lines(self, lines: Sequence[Rich]) -> None: ...
    def tables(self, tables: Sequence[Table], lead: str) -> None: ...
    def figure(self, exhibit: Exhibit, lead: str) -> None: ...
    def gallery(self, exhibits: Sequence[Exhibit], lead: str, caption: Rich) -> None: ...


@dataclass(frozen=True)
class Composition:
    """A chapter's sheet before layout, and what the documents retell of it.

    `exhibits` and `tables` are called with the scales that the layout chose.
    """

    panels: Sequence[Panel]
    ranges: Sequence[ScaleRange]
    exhibits: Callable[[Scales], list[Exhibit]] = lambda _: []
    tables: Callable[[Scales], list[Table]] = lambda _: []
    """Of results."""
    given: Sequence[Table] = ()
    conditions: Sequence[Rich] = ()
    """What the tables of data leave unsaid, such as where the loads act."""
    summary: Sequence[Rich] = ()
    """Results in lines, where no exhibit works them out."""
    questions: Table | None = None
    """The same for a worksheet, with their answers."""
    write_note: "Callable[[NoteWriter, Sheet], None] | None" = None
    """In place of the note's usual retelling of the exhibits."""


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str
    pages: list[Page]
    scales: Scales
    composition: Composition

    @property
    def exhibits(self) -> list[Exhibit]:
        return self.composition.exhibits(self.scales)

    @property
    def tables(self) -> list[Table]:
        return self.composition.tables(self.scales)


def table_panels(
    table: Table, notation: Notation, frame: Frame, size: float = 3.5, on_title: bool = False
) -> list[Panel]:
    blocks = table_views(table, notation, size, min(frame.block_width, 420), frame.block_height)
    return [fixed_panel(block, on_title=on_title and block is blocks[-1]) for block in blocks]


def text_panels(
    lines: Callable[[Scales], list[Rich]],
    reads: Sequence[ScaleRange],
    size: float = 3.5,
    series: str | None = None,
) -> list[Panel]:
    """Lines whose numbers depend on the scales `reads`, in pieces short enough for any page."""
    sample = {each.name: each.candidates()[-1] for each in reads}
    count = len(lines(sample))
    pieces = -(-count // _MOST_LINES)
    width = NARROWEST_PAGE * size / 3.5

    def panel(start: int, stop: int) -> Panel:
        def build(scales: Scales) -> Block:
            return paragraph(lines(scales)[start:stop], size, width)

        return Panel(build, reads=tuple(sample), series=series, is_text=True)

    return [
        panel(count * piece // pieces, count * (piece + 1) // pieces) for piece in range(pieces)
    ]
