"""``planbuilder solve``."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from planbuilder.cli import options
from planbuilder.cli.console import print_json, print_notices, print_table
from planbuilder.cli.options import open_study
from planbuilder.core.files import write_file

if TYPE_CHECKING:
    from planbuilder.chapters.common.study import Study
    from planbuilder.linkage.kinematics.motion import Motion


@click.command()
@options.project_file
@click.option("--positions", type=int, help="Equal steps of one turn from the drive's position.")
@click.option("--cycle", is_flag=True, help="The numbered positions of [cycle].")
@options.as_json
@click.option("--csv", type=options.PATH, metavar="DIR", help="Write each table as CSV.")
@click.option("--xlsx", type=options.PATH, metavar="FILE", help="Write the tables as a workbook.")
@options.language
@options.settings
def solve(
    file: Path,
    positions: int | None,
    cycle: bool,
    as_json: bool,
    csv: Path | None,
    xlsx: Path | None,
    language: str | None,
    settings: Sequence[str],
) -> None:
    """Print the results."""
    from planbuilder.project.report import all_tables, asked_motion, json_document
    from planbuilder.project.typed_data import data_table

    study = open_study(file, language, settings)
    with study.model.blamed():
        motion = asked_motion(study, positions, cycle)
        written = _write_tables(study, motion, csv, xlsx) if csv or xlsx else []
        if as_json:
            print_json(json_document(study, motion))
        elif written:
            print(*written, sep="\n")
        else:
            for table in (data_table(study), *all_tables(study, motion)):
                print_table(table, study.notation)
    print_notices(study.notices)


def _write_tables(
    study: "Study", motion: "Motion | None", csv: Path | None, xlsx: Path | None
) -> list[Path]:
    from planbuilder.project.table_files import table_files

    files: dict[Path, bytes] = {}
    if csv:
        files |= {csv / name: data for name, data in table_files(study, motion, "csv").items()}
    if xlsx:
        (files[xlsx],) = table_files(study, motion, "xlsx").values()
    return [write_file(path, data, [study.model.source]) for path, data in files.items()]
