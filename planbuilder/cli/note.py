"""``planbuilder note``."""

from pathlib import Path
from typing import Annotated

import typer

from planbuilder.cli.console import print_notices
from planbuilder.cli.options import Language, ProjectFile, Settings, open_study


def note(
    file: ProjectFile,
    output: Annotated[
        Path, typer.Option("--output", "-o", help="The file to write: .docx or .pdf.")
    ] = Path("note.docx"),
    frames: Annotated[
        bool, typer.Option("--frames", help="Frame the pages, with title blocks 2 and 2a.")
    ] = False,
    paper: Annotated[
        str | None, typer.Option(help="The paper that the sheets were drawn on, as in draw.")
    ] = None,
    language: Language = None,
    settings: Settings = None,
) -> None:
    """Write the explanatory note that goes with the sheets."""
    from planbuilder.documents.note import note_bytes
    from planbuilder.files import write_file

    study = open_study(file, language, settings)
    data = note_bytes(study, output.suffix[1:].lower(), frames, paper)
    with study.model.blamed():
        print(write_file(output, data, [file]))
    print_notices(study.notices)
