"""From a study to the files of its sheets."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from planbuilder.chapters.common.study import Study
from planbuilder.core.errors import InputError
from planbuilder.core.files import write_file
from planbuilder.core.wording import Message
from planbuilder.drawing.export.formats import BOOK, FORMATS, files_of
from planbuilder.drawing.export.pdf import ENGINES, warm_up
from planbuilder.project.sheets import as_set, make_sheets


def sheet_files(
    study: Study,
    names: Sequence[str] = (),
    paper: str | None = None,
    formats: Sequence[str] = ("svg", "pdf"),
    engine: str = "typst",
) -> dict[str, bytes]:
    """The contents of each file, by its name."""
    formats = list(dict.fromkeys(each.strip().lower() for each in formats))
    with study.model.blamed():
        for key, values, options in (
            ("--format", formats or [""], FORMATS),
            ("--engine", [engine], ENGINES),
        ):
            for value in values:
                if value not in options:
                    raise InputError(Message("model.bad_choice", value=value, options=options), key)
        # typst lets go of the interpreter, so it loads during the layout, and then typesets one
        # sheet while the next is written as SVG.
        with ThreadPoolExecutor(2) as writer:
            if engine == "typst" and "pdf" in formats:
                writer.submit(warm_up)
            sheets = as_set(make_sheets(study, names, paper))
            alone = [{name: pages} for name, pages in sheets.items()]
            jobs = [files_of(each, f, engine) for each in alone for f in formats if f != BOOK]
            jobs += [files_of(sheets, BOOK, engine)] if BOOK in formats else []
            written = writer.map(lambda job: list(job), jobs)
            return {name: data for files in written for name, data in files}


def write_sheets(
    study: Study,
    folder: Path,
    names: Sequence[str] = (),
    paper: str | None = None,
    formats: Sequence[str] = ("svg", "pdf"),
    engine: str = "typst",
) -> list[Path]:
    """Nothing is written until every sheet has been made."""
    files = sheet_files(study, names, paper, formats, engine)
    with study.model.blamed():
        return [
            write_file(folder / name, data, [study.model.source]) for name, data in files.items()
        ]
