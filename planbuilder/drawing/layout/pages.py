"""From panels to pages: as few pages as stay legible, then scales as large as those pages hold."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from planbuilder.construction.formulas import Scales
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.layout.packing import Run, Size, shapes_of, spread
from planbuilder.drawing.layout.scales import ScaleRange
from planbuilder.drawing.shapes import Block

_MOST_RUNS_A_PAGE = 18
_MOST_SHRINKS = 12


@dataclass(frozen=True, eq=False)
class Panel:
    """One block of a sheet, still free in its scales.

    `scales` names those that change its size. `estimate` gives that size cheaply, for blocks that
    are slow to build; `reads` names scales that only change its numbers. Neighbours of one `series`
    flow in rows, or in columns if they are text, and those of one `section` are kept together.
    A last panel that is `on_title` stands right above the title block.
    """

    build: Callable[[Scales], Block]
    scales: tuple[str, ...] = ()
    estimate: Callable[[Scales], Size] | None = None
    reads: tuple[str, ...] = ()
    series: str | None = None
    on_title: bool = False
    section: str | None = None
    is_text: bool = False


def in_section(name: str, panels: Sequence[Panel]) -> list[Panel]:
    return [replace(panel, section=name) for panel in panels]


def fixed_panel(block: Block, series: str | None = None, on_title: bool = False) -> Panel:
    return Panel(lambda _: block, series=series, on_title=on_title)


class Layout:
    def __init__(self, panels: Sequence[Panel], ranges: Sequence[ScaleRange], frame: Frame) -> None:
        self.panels = panels
        self.ranges = {each.name: each for each in ranges}
        self.frame = frame
        self.gap = frame.gap
        self.room: Size = (frame.inner_width, frame.inner_height)
        self.keeps_sections, self.breaks_between_sections = True, False
        self._misjudged: dict[Panel, Size] = {}
        self._built: dict[tuple[object, ...], Block] = {}
        self._sizes: dict[tuple[object, ...], Size] = {}

    def arrange(
        self, show_mu: Callable[[float], str]
    ) -> tuple[list[list[Block]], dict[str, float]]:
        """The blocks of each page in their places, and the chosen μ of each family."""
        least = self._least_scales(show_mu)
        self._settle_sections(least)
        tried = []
        while True:
            scales = self._grown(least)
            before = self._pages(scales)
            blocks = [self._build(panel, scales) for panel in self.panels]
            pages = self._pages(scales)
            fewest = min(len(before), len(self._pages(least)) or len(before))
            if pages and (len(pages) <= fewest or scales in tried):
                break
            if scales in tried:
                raise self._too_small()
            tried.append(scales)
            # An estimate was too small. The true sizes are known now, so the search is repeated.
            least = self._least_scales(show_mu)
        return [
            self._place(page, number, blocks, scales) for number, page in enumerate(pages)
        ], scales

    def _key(self, panel: Panel, names: Sequence[str], scales: Scales) -> tuple[object, ...]:
        return (panel, *(scales[name] for name in names))

    def _build(self, panel: Panel, scales: Scales) -> Block:
        key = self._key(panel, (*panel.scales, *panel.reads), scales)
        if key not in self._built:
            self._built[key] = panel.build(scales)
        block = self._built[key]
        size_key = self._key(panel, panel.scales, scales)
        known = self._sizes.get(size_key, (0.0, 0.0)) if panel.reads else (0.0, 0.0)
        self._sizes[size_key] = (max(block.width, known[0]), max(block.height, known[1]))
        if panel.estimate:
            width, height = panel.estimate(scales)
            self._misjudged[panel] = (block.width - width, block.height - height)
        return block

    def _size(self, panel: Panel, scales: Scales) -> Size:
        key = self._key(panel, panel.scales, scales)
        if key not in self._sizes:
            if panel.estimate:
                (width, height), (wider, taller) = (
                    panel.estimate(scales),
                    self._misjudged.get(panel, (0, 0)),
                )
                return width + wider, height + taller
            self._build(panel, scales)
        return self._sizes[key]

    def _runs(self, page: range, number: int, scales: Scales) -> tuple[Run, ...]:
        boxes = [
            (w + self.gap, h + self.gap)
            for w, h in (self._size(self.panels[i], scales) for i in page)
        ]
        width, height = self.frame.title_size(number)
        if self._stands_on_title(page):
            above_width, above_height = boxes.pop()
            width, height = max(width, above_width), height + above_height
        corner_width, corner_height = self.frame.corner
        boxes[0] = (max(boxes[0][0], corner_width), boxes[0][1] + corner_height)
        runs = []
        placed = zip(page, boxes, strict=False)
        for key, members in groupby(
            placed, key=lambda each: self.panels[each[0]].series or each[0]
        ):
            indices, sizes = zip(*members, strict=True)
            panel = self.panels[indices[0]]
            section = panel.section if self.keeps_sections and panel.section else (key,)
            runs.append(Run(sizes, section, panel.is_text))
        return (*runs, Run(((width, height),), None))

    def _stands_on_title(self, page: range) -> bool:
        return len(page) > 1 and self.panels[page[-1]].on_title

    def _fits(self, page: range, number: int, scales: Scales) -> bool:
        runs = self._runs(page, number, scales)
        return len(runs) <= _MOST_RUNS_A_PAGE and bool(shapes_of(runs, self.room))

    def _pages(self, scales: Scales, most: int = 10_000) -> list[range]:
        """The panels of each page; empty if one fits no page, or if `most` pages are too few."""
        pages: list[range] = []
        start, count = 0, len(self.panels)
        while start < count:
            if len(pages) == most:
                return []
            low, high = start, count
            if len(pages) == most - 1:
                low = high = count if self._fits(range(start, count), len(pages), scales) else start
            while low < high:
                middle = high if high == count and low == start else (low + high + 1) // 2
                if self._fits(range(start, middle), len(pages), scales):
                    low = middle
                else:
                    high = middle - 1
            if low == start:
                return []
            if self.breaks_between_sections and low < count:
                whole = self._section_start(start, low)
                low = whole if self._fits(range(start, whole), len(pages), scales) else low
            pages.append(range(start, low))
            start = low
        return pages

    def _section_start(self, start: int, stop: int) -> int:
        """The break at `stop`, moved back out of a section unless the page would be left empty."""
        sections = [panel.section or panel.series for panel in self.panels]
        moved = stop
        while moved > start and sections[stop] and sections[moved - 1] == sections[stop]:
            moved -= 1
        return moved if moved > start else stop

    def _settle_sections(self, least: Scales) -> None:
        """Sections stay in one piece, and on one page, unless that costs too many pages."""
        count = len(self._pages(least))
        if count > 1:
            self.keeps_sections = False
            self.keeps_sections = len(self._pages(least)) >= count
            count, self.breaks_between_sections = len(self._pages(least)), True
            self.breaks_between_sections = len(self._pages(least)) <= count * 5 // 4

    def _fits_alone(self, index: int, scales: Scales) -> bool:
        """Whether a panel fits an empty page. It is built only if its estimate is in doubt."""
        page, number = range(index, index + 1), min(index, 1)
        if self._fits(page, number, scales):
            return True
        width, height = self._size(self.panels[index], scales)
        if width < 1.5 * self.room[0] and height < 1.5 * self.room[1]:
            self._build(self.panels[index], scales)
        return self._fits(page, number, scales)

    def _least_scales(self, show_mu: Callable[[float], str]) -> dict[str, float]:
        """The coarsest readable scales, made coarser still where a block would not fit a page."""
        scales = {name: each.candidates()[0] for name, each in self.ranges.items()}
        for index, panel in enumerate(self.panels):
            for _ in range(_MOST_SHRINKS):
                if self._fits_alone(index, scales):
                    break
                families = [self.ranges[name] for name in panel.scales]
                for family in families:
                    if family.fixed:
                        raise self._too_fine(family, scales, show_mu)
                if families:
                    largest = max(
                        families, key=lambda each: each.extent / scales[each.name] / each.least
                    )
                    scales[largest.name] = largest.coarser(scales[largest.name])
            else:
                raise self._too_small()
        return scales

    def _too_small(self) -> InputError:
        return InputError(Message("sheets.too_small", paper=self.frame.paper), "sheet.paper")

    def _too_fine(
        self, family: ScaleRange, scales: Scales, show_mu: Callable[[float], str]
    ) -> InputError:
        trial = dict(scales)
        users = [index for index, panel in enumerate(self.panels) if family.name in panel.scales]
        for _ in range(200):
            trial[family.name] = family.coarser(trial[family.name])
            if all(self._fits_alone(index, trial) for index in users):
                values = {
                    "given": show_mu(scales[family.name]),
                    "fitting": show_mu(trial[family.name]),
                }
                message = Message("sheets.mu_too_fine", paper=self.frame.paper, **values)
                return InputError(message, f"sheet.scales.{family.setting or family.name}")
        return self._too_small()

    def _grown(self, least: Scales) -> dict[str, float]:
        scales = dict(least)
        count = len(self._pages(scales))
        finer = {
            name: [mu for mu in family.candidates() if mu < scales[name]]
            for name, family in self.ranges.items()
        }

        def share_of_wanted(family: ScaleRange) -> float:
            """Its size halfway through the next step, so that a long step waits its turn."""
            return (
                family.extent
                / math.sqrt(scales[family.name] * finer[family.name][0])
                / family.wanted
            )

        while growing := [self.ranges[name] for name in finer if finer[name]]:
            name = min(growing, key=share_of_wanted).name
            trial = {**scales, name: finer[name].pop(0)}
            if self._pages(trial, count):
                scales = trial
            else:
                finer[name] = []
        return scales

    def _place(
        self, page: range, number: int, blocks: Sequence[Block], scales: Scales
    ) -> list[Block]:
        _, cells = spread(self._runs(page, number, scales), (0.0, 0.0, *self.room), self.room)
        left, top, width, height = cells[0]
        cells[0] = (left, top + self.frame.corner[1], width, height - self.frame.corner[1])
        placed = []
        for index, (left, top, width, height) in zip(page, cells, strict=False):
            block = blocks[index]
            x, y = left + (width - block.width) / 2, top + (height - block.height) / 2
            if (
                self.panels[index].is_text
                and index == page[0]
                and len(page) > 1
                and self.panels[page[1]].is_text
            ):
                x = left + self.gap / 2
            if index == page[-1] and self._stands_on_title(page):
                title_width, title_height = self.frame.title_size(number)
                x = self.room[0] - max((title_width + block.width) / 2, block.width + self.gap / 2)
                y = self.room[1] - title_height - block.height - self.gap / 2
            placed.append(block.at(self.frame.top_left + complex(x, -y)))
        return placed
