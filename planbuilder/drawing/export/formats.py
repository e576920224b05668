"""The files that sheets' pages become."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from planbuilder.drawing.export.dxf import to_dxf
from planbuilder.drawing.export.pdf import to_pdf, to_png
from planbuilder.drawing.export.svg import to_svg
from planbuilder.drawing.export.tiles import tiled
from planbuilder.drawing.shapes import Page

BOOK = "book"
FORMATS = ("svg", "pdf", "png", "dxf", "tiles", BOOK)


def files_of(
    sheets: Mapping[str, Sequence[Page]], file_format: str, engine: str = "typst"
) -> Iterator[tuple[str, bytes]]:
    """File names and contents. A PDF holds all pages; other formats number them from the second."""
    if file_format == BOOK:
        yield "sheets.pdf", to_pdf([page for pages in sheets.values() for page in pages], engine)
        return
    writers: dict[str, Callable[[Page], bytes]] = {
        "svg": to_svg,
        "dxf": to_dxf,
        "png": lambda page: to_png(page, engine=engine),
    }
    for name, pages in sheets.items():
        if file_format == "pdf":
            yield f"{name}.pdf", to_pdf(pages, engine)
        elif file_format == "tiles":
            yield (
                f"{name}-tiles.pdf",
                to_pdf([tile for page in pages for tile in tiled(page)], engine),
            )
        else:
            for number, page in enumerate(pages, 1):
                stem = name if number == 1 else f"{name}-{number}"
                yield f"{stem}.{file_format}", writers[file_format](page)
