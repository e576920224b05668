"""Pages as PDF and PNG, true to size. typst is one wheel; cairo needs a system library."""

import io
import json
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message
from planbuilder.drawing.export.svg import to_svg
from planbuilder.drawing.shapes import Page

ENGINES = ("typst", "cairo")
PNG_DPI = 150
# Users' text reaches typst as data only, never as source.
_PAGES = """
#set document(title: sys.inputs.title, date: none)
#for (index, size) in json(bytes(sys.inputs.sizes)).enumerate() {
  let (width, height) = size.map(side => side * 1mm)
  page(width: width, height: height, margin: 0pt,
    image(bytes(sys.inputs.at(str(index))), format: "svg", width: width, height: height))
}
"""


@cache
def _fonts() -> Any:
    import typst

    # Only typst's own fonts: the result is the same everywhere, and no folder is scanned.
    return typst.Fonts(include_system_fonts=False)


def typeset(source: str, inputs: Mapping[str, str], **options: Any) -> Any:
    """Compile typst `source`, which reads its data from ``sys.inputs``."""
    import typst

    return typst.compile(source.encode(), font_paths=_fonts(), sys_inputs=dict(inputs), **options)


def warm_up() -> None:
    """Load typst and its fonts ahead of the first page."""
    typeset("a", {}, format="pdf")


def _inputs(pages: Sequence[Page], searchable: bool) -> dict[str, str]:
    inputs = {
        str(index): to_svg(page, searchable, marked=False).decode()
        for index, page in enumerate(pages)
    }
    sizes = json.dumps([(page.width, page.height) for page in pages])
    return {**inputs, "sizes": sizes, "title": pages[0].title}


def to_pdf(pages: Sequence[Page], engine: str = "typst") -> bytes:
    if engine == "typst":
        return typeset(_PAGES, _inputs(pages, True), format="pdf")
    cairosvg, pypdf = _cairo()
    writer, stream = pypdf.PdfWriter(), io.BytesIO()
    for page in pages:
        writer.append(io.BytesIO(cairosvg.svg2pdf(to_svg(page, marked=False))))
    writer.write(stream)
    return stream.getvalue()


def to_png(page: Page, dpi: float = PNG_DPI, engine: str = "typst") -> bytes:
    if engine == "typst":
        return typeset(_PAGES, _inputs([page], False), format="png", ppi=dpi)
    return _cairo()[0].svg2png(to_svg(page, searchable=False, marked=False), dpi=dpi)


def _cairo() -> tuple[Any, Any]:
    try:
        import cairosvg
        import pypdf
    except (ImportError, OSError):
        raise InputError(Message("sheets.no_cairo"), "--engine") from None
    return cairosvg, pypdf
