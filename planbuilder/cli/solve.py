"""``planbuilder solve``."""

from typing import Annotated

import typer

from planbuilder.cli.console import print_json, print_notices, print_table
from planbuilder.cli.options import AsJson, Language, ProjectFile, Settings, open_study


def solve(
    file: ProjectFile,
    positions: Annotated[
        int | None, typer.Option(help="Equal steps of one turn from the drive's position.")
    ] = None,
    cycle: Annotated[
        bool, typer.Option("--cycle", help="The numbered positions of [cycle].")
    ] = False,
    as_json: AsJson = False,
    language: Language = None,
    settings: Settings = None,
) -> None:
    """Print the results."""
    from planbuilder.results.report import all_tables, asked_motion, json_document

    study = open_study(file, language, settings)
    with study.model.blamed():
        motion = asked_motion(study, positions, cycle)
        if as_json:
            print_json(json_document(study, motion))
        else:
            for table in all_tables(study, motion):
                print_table(table, study.notation)
    print_notices(study.notices)
