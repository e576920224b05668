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
from planbuilder.drawing.shapes import Page
from planbuilder.project.sheets import make_sheet, sheet_names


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
        sheets: dict[str, list[Page]] = {}
        # typst lets go of the interpreter, so one sheet is typeset while the next is laid out.
        with ThreadPoolExecutor(1) as writer:
            if engine == "typst" and "pdf" in formats:
                writer.submit(warm_up)
            jobs = []
            for name in sheet_names(study, names):
                sheets[name] = make_sheet(study, name, paper).pages
                own = (files_of({name: sheets[name]}, f, engine) for f in formats if f != BOOK)
                jobs += [writer.submit(dict, files) for files in own]
            book = dict(files_of(sheets, BOOK, engine)) if BOOK in formats else {}
            return {name: data for job in jobs for name, data in job.result().items()} | book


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
