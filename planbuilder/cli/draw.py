"""``planbuilder draw``."""

from pathlib import Path
from typing import Annotated

import typer

from planbuilder.cli.console import print_notices
from planbuilder.cli.options import (
    Language,
    Paper,
    ProjectFile,
    Settings,
    Sheets,
    listed_sheets,
    open_study,
)


def draw(
    file: ProjectFile,
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder to write to.")] = Path(
        "sheets"
    ),
    sheet: Sheets = None,
    paper: Paper = None,
    formats: Annotated[
        str,
        typer.Option(
            "--format",
            help="Any of svg, pdf, png, dxf, tiles (cut onto A4), book (one PDF of all sheets).",
        ),
    ] = "svg,pdf",
    engine: Annotated[str, typer.Option(help="What makes PDF and PNG: typst or cairo.")] = "typst",
    language: Language = None,
    settings: Settings = None,
) -> None:
    """Draw the sheets."""
    from planbuilder.publishing import write_sheets

    study = open_study(file, language, settings)
    names = listed_sheets(sheet)
    for path in write_sheets(study, output, names, paper, formats.split(","), engine):
        print(path)
    print_notices(study.notices)
