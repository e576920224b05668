"""``planbuilder draw``."""

from pathlib import Path
from typing import Annotated

import typer

from planbuilder.cli.console import print_notices
from planbuilder.cli.options import Language, Paper, ProjectFile, Settings, open_study


def draw(
    file: ProjectFile,
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder to write to.")] = Path(
        "sheets"
    ),
    sheet: Annotated[
        list[str] | None,
        typer.Option(help="A sheet's name. By default all that the file has data for."),
    ] = None,
    paper: Paper = None,
    formats: Annotated[str, typer.Option("--format", help="Any of svg, pdf, png.")] = "svg,pdf",
    engine: Annotated[str, typer.Option(help="What makes PDF and PNG: typst or cairo.")] = "typst",
    language: Language = None,
    settings: Settings = None,
) -> None:
    """Draw the sheets."""
    from planbuilder.publishing import write_sheets

    study = open_study(file, language, settings)
    names = [name.strip().lower() for each in sheet or () for name in each.split(",")]
    for path in write_sheets(study, output, names, paper, formats.split(","), engine):
        print(path)
    print_notices(study.notices)
