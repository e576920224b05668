"""The frame and the title block, drawn from a template."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from planbuilder.core.errors import InputError
from planbuilder.core.resources import read_template
from planbuilder.core.wording import Message
from planbuilder.drawing.lettering import SIZES, TEXT_SIZE, letter, wrap
from planbuilder.drawing.papers import PAPERS
from planbuilder.drawing.shapes import Group, Line, Pen, Shape, Text, rectangle

_HEADING_ROOM = 26.0
_INSET = 0.7
_LEAST_SQUEEZE = 0.55


class Frame:
    """`forms` names the template's title block for the first page and for the following ones."""

    def __init__(
        self,
        template: str,
        paper: str,
        language: str,
        forms: tuple[str, str] = ("first", "following"),
        chapters: int = 1,
    ) -> None:
        self.chapters = chapters
        """How many share the sheet."""
        self.template = read_template("title_blocks", template)
        self.paper, self.language, self.forms = paper, language, forms
        self.width, self.height = PAPERS[paper]
        left, right, top, bottom = self.template["margins"]
        self.low, self.high = complex(left, bottom), complex(self.width - right, self.height - top)
        self.top_left = complex(left, self.high.imag)
        self.inner_width, self.inner_height = self.width - left - right, self.height - top - bottom
        self.corner: tuple[float, float] = tuple(
            self.template.get("corner", {}).get("size", (0, 0))
        )
        """The size of the box in the frame's top left corner."""

    @property
    def roomy_lettering(self) -> float:
        """The height of letters on a sheet that has few figures."""
        return 5.0 if self.paper == "A1" and self.chapters == 1 else TEXT_SIZE

    @property
    def block_width(self) -> float:
        """The widest panel that fits."""
        return 0.93 * self.inner_width

    @property
    def block_height(self) -> float:
        """The tallest panel that fits on any page."""
        return self.inner_height - self.corner[1] - self.title_size(0)[1] - _HEADING_ROOM

    def _form(self, page: int) -> dict[str, Any]:
        forms = self.template["forms"]
        return forms.get(self.forms[min(page, 1)], forms["first"])

    def title_size(self, page: int) -> tuple[float, float]:
        width, height = self._form(page)["size"]
        return width, height

    def draw(
        self, page: int, number: int, count: int, fields: Mapping[str, str]
    ) -> tuple[Group, ...]:
        """The frame of a sheet's `page`, counted from 0, which is `number` in a set of `count`."""
        fields = {
            **fields,
            "page": str(number) if count > 1 else "",
            "pages": str(count),
            "page_of_pages": f"{number}/{count}",
            "paper": self.paper,
        }
        title_origin = complex(self.high.real - self.title_size(page)[0], self.low.imag)
        shapes: list[Shape] = [Line(rectangle(self.low, self.high), Pen.THICK)]
        origins = {
            "corner": self.top_left - 1j * self.corner[1],
            "margin": self.low,
            "footer": complex(self.high.real, self.low.imag),
        }
        for name, origin in origins.items():
            shapes += self._part(self.template.get(name, {}), origin, fields)
        shapes += self._centring_marks() if self.template.get("centring_marks") else []
        title = self._part(self._form(page), title_origin, fields)
        return Group(shapes, {"frame": self.paper}), Group(
            title, {"title-block": self.forms[min(page, 1)]}
        )

    def _centring_marks(self) -> list[Shape]:
        x, y = self.width / 2, 1j * self.height / 2
        starts = (
            x + 1j * self.low.imag,
            x + 1j * self.high.imag,
            y + self.low.real,
            y + self.high.real,
        )
        ways = (-1j, 1j, -1, 1)
        return [
            Line(np.array([at, at + 5 * way]), Pen.THICK)
            for at, way in zip(starts, ways, strict=True)
        ]

    def _part(
        self, part: Mapping[str, Any], origin: complex, fields: Mapping[str, str]
    ) -> list[Shape]:
        shapes: list[Shape] = []
        for key, pen in (("thin", Pen.THIN), ("thick", Pen.THICK)):
            for x1, y1, x2, y2 in part.get(key, ()):
                ends = origin + np.array([complex(x1, y1), complex(x2, y2)])
                shapes.append(Line(ends if x1 == x2 or y1 == y2 else rectangle(*ends), pen))
        for cell in part.get("cells", ()):
            texts = [fields.get(name, "") for name in cell.get("fields", "").split()]
            if self.language in cell:
                texts = [cell[self.language].format(paper=self.paper)]
            shapes += _fill(cell, origin, list(filter(None, texts)))
        return shapes


def _fill(cell: Mapping[str, Any], origin: complex, texts: list[str]) -> list[Text]:
    """Fit text into a cell: on more lines, then in smaller letters, then in narrower ones."""
    x, y, width, height = cell["box"]
    center = origin + complex(x + width / 2, y + height / 2)
    direction = 1j ** (cell.get("turn", 0) // 90) + 0j
    if direction.imag:
        width, height = height, width
    room = width - 2 * (_INSET if cell.get("size", 2.5) < 3 else 2 * _INSET)
    sizes = [size for size in reversed(SIZES) if size <= cell.get("size", 2.5)]
    for size, squeeze in [(s, q) for s in sizes for q in (1.0, 0.8)] + [(SIZES[0], _LEAST_SQUEEZE)]:
        lines = [line for text in texts for line in wrap(text, size, room / squeeze)]
        widths = [letter(line, size).width for line in lines]
        pitch = 1.6 * size
        if not lines or (pitch * len(lines) <= height + 0.1 and max(widths) * squeeze <= room):
            break
    else:
        key = f"title_block.{cell['fields'].split()[0]}"
        raise InputError(Message("sheets.cell_overflow", width=float(width)), key)
    shapes = []
    for number, (line, full_width) in enumerate(zip(lines, widths, strict=True)):
        lettering = letter(line, size, min(1.0, round(room / full_width - 0.005, 2)))
        start = -room / 2 if cell.get("left") else -lettering.width / 2
        baseline = pitch * ((len(lines) - 1) / 2 - number) - 0.45 * size
        shapes.append(
            Text(
                lettering, center + direction * complex(start - lettering.left, baseline), direction
            )
        )
    return shapes
