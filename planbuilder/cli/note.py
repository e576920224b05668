"""``planbuilder note``."""

from collections.abc import Sequence
from pathlib import Path

import click

from planbuilder.cli import options
from planbuilder.cli.console import print_notices
from planbuilder.cli.options import open_study


@click.command()
@options.project_file
@options.output("The file to write: .docx or .pdf.", "note.docx")
@click.option("--frames", is_flag=True, help="Frame the pages, with title blocks 2 and 2a.")
@click.option("--paper", help="The paper that the sheets were drawn on, as in draw.")
@options.language
@options.settings
def note(
    file: Path,
    output: Path,
    frames: bool,
    paper: str | None,
    language: str | None,
    settings: Sequence[str],
) -> None:
    """Write the explanatory note that goes with the sheets."""
    from planbuilder.core.files import write_file
    from planbuilder.documents.note import note_bytes

    study = open_study(file, language, settings)
    data = note_bytes(study, output.suffix[1:].lower(), frames, paper)
    with study.model.blamed():
        print(write_file(output, data, [file]))
    print_notices(study.notices)
