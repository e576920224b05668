"""The files that a sheet's pages become."""

from collections.abc import Iterator, Sequence

from planbuilder.drawing.shapes import Page
from planbuilder.export.pdf import to_pdf, to_png
from planbuilder.export.svg import to_svg

FORMATS = ("svg", "pdf", "png")


def files_of(
    name: str, pages: Sequence[Page], file_format: str, engine: str = "typst"
) -> Iterator[tuple[str, bytes]]:
    """File names and contents. A PDF holds all pages; other formats number them from the second."""
    if file_format == "pdf":
        yield f"{name}.pdf", to_pdf(pages, engine)
        return
    for number, page in enumerate(pages, 1):
        stem = name if number == 1 else f"{name}-{number}"
        yield (
            f"{stem}.{file_format}",
            to_svg(page) if file_format == "svg" else to_png(page, engine=engine),
        )
