"""``planbuilder variants``."""

from pathlib import Path
from typing import Annotated

import typer

from planbuilder.cli.console import print_notices
from planbuilder.cli.options import (
    Language,
    Paper,
    ProjectFile,
    Sheets,
    checked_language,
    listed_sheets,
)
from planbuilder.errors import InputError, blame
from planbuilder.files import write_file
from planbuilder.wording import Message


def variants(
    file: ProjectFile,
    table: Annotated[Path, typer.Argument(help="A CSV or XLSX table with one variant a row.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder to write to.")] = Path(
        "class"
    ),
    sheet: Sheets = None,
    paper: Paper = None,
    jobs: Annotated[
        int | None, typer.Option(min=1, help="Processes to use. By default one a core.")
    ] = None,
    language: Language = None,
) -> None:
    """Make a class's task sheets, answer keys and summary from a table of variants."""
    from rich.console import Console
    from rich.progress import track

    from planbuilder.classroom.batch import Order, make_all, summary_workbook
    from planbuilder.model.variants import read_variants

    rows = read_variants(file, table, checked_language(language))
    language = rows[0].project[2]
    order = Order(output, (file, table), tuple(listed_sheets(sheet)), paper)
    console = Console(stderr=True)
    doing = Message("classroom.working").text(language)
    outcomes = list(
        track(
            make_all(order, rows, jobs),
            doing,
            len(rows),
            console=console,
            disable=not console.is_terminal,
        )
    )
    refused = [outcome for outcome in outcomes if outcome.refusal]
    print_notices(
        Message(
            "classroom.refused",
            number=each.variant.number,
            row=each.variant.row,
            cause=each.refusal,
        ).text(language)
        for each in refused
    )
    with blame(str(table), language):
        if len(refused) == len(rows):
            raise InputError(Message("classroom.all_refused"))
        summary = write_file(output / "summary.xlsx", summary_workbook(outcomes), order.inputs)
    print(
        Message(
            "classroom.done",
            made=len(rows) - len(refused),
            count=len(rows),
            folder=output,
            summary=summary,
        ).text(language)
    )
