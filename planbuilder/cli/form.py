"""``planbuilder form``."""

from collections.abc import Sequence
from pathlib import Path

import click

from planbuilder.cli import options
from planbuilder.cli.console import print_notices
from planbuilder.cli.options import open_study
from planbuilder.core.errors import InputError
from planbuilder.core.files import write_file
from planbuilder.core.wording import Message


@click.command()
@options.project_file
@options.output("A .xlsx, .csv or .pdf file. By default NAME-answers.xlsx and NAME-answers.pdf.")
@options.language
@options.settings
def form(file: Path, output: Path | None, language: str | None, settings: Sequence[str]) -> None:
    """Write a blank form for the answers that `check` takes."""
    from planbuilder.checking.forms import form_csv, form_pdf, form_xlsx

    makers = {".xlsx": form_xlsx, ".csv": form_csv, ".pdf": form_pdf}
    study = open_study(file, language, settings)
    paths = [output] if output else [Path(f"{file.stem}-answers{end}") for end in (".xlsx", ".pdf")]
    with study.model.blamed():
        for path in paths:
            suffix = path.suffix.lower()
            if suffix not in makers:
                message = Message("model.bad_choice", value=suffix, options=list(makers))
                raise InputError(message, "--output")
            # A table of that name may hold a week's measurements.
            if suffix != ".pdf" and path.exists():
                raise InputError(Message("cli.exists"), file=str(path))
        for path, data in [(path, makers[path.suffix.lower()](study)) for path in paths]:
            print(write_file(path, data, [file]))
    print_notices(study.notices)
