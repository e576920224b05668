"""``planbuilder draw``."""

from collections.abc import Sequence
from pathlib import Path

import click

from planbuilder.cli import options
from planbuilder.cli.console import print_notices
from planbuilder.cli.options import listed_sheets, open_study


@click.command()
@options.project_file
@options.output("The folder to write to.", "sheets")
@options.sheet
@options.paper
@click.option(
    "--format",
    "formats",
    default="svg,pdf",
    help="Any of svg, pdf, png, dxf, tiles (cut onto A4), book (one PDF of all sheets).",
)
@click.option("--engine", default="typst", help="What makes PDF and PNG: typst or cairo.")
@options.language
@options.settings
def draw(
    file: Path,
    output: Path,
    sheet: Sequence[str],
    paper: str | None,
    formats: str,
    engine: str,
    language: str | None,
    settings: Sequence[str],
) -> None:
    """Draw the sheets."""
    from planbuilder.publishing import write_sheets

    study = open_study(file, language, settings)
    names = listed_sheets(sheet)
    for path in write_sheets(study, output, names, paper, formats.split(","), engine):
        print(path)
    print_notices(study.notices)
