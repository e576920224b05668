"""Every output of the command line, made in memory. Each imports its library only when asked."""

import io
import json
import zipfile
from collections.abc import Callable, Mapping
from typing import Any

from planbuilder.errors import InputError
from planbuilder.model.section import Section
from planbuilder.publishing import sheet_files
from planbuilder.results.report import asked_motion, json_document
from planbuilder.results.study import Study
from planbuilder.web.editing import typed_value
from planbuilder.web.lecture import lecture_html
from planbuilder.wording import Message

Options = Mapping[str, str]
Files = dict[str, bytes]


def _listed(options: Options, key: str) -> list[str]:
    return [options[key]] if options.get(key) else []


def _sheets(study: Study, options: Options) -> Files:
    formats = _listed(options, "format") or ["pdf"]
    return sheet_files(study, _listed(options, "sheet"), options.get("paper") or None, formats)


def _results(study: Study, options: Options) -> Files:
    from planbuilder.results.files import table_files

    fields = Section({key: typed_value(text) for key, text in options.items() if text}, "", {})
    positions = fields.integer("positions", 1, 3600) if "positions" in fields else None
    motion = asked_motion(study, positions, cycle=positions is None)
    file_format = fields.choice("format", ("xlsx", "csv", "json"), "xlsx")
    if file_format == "json":
        return {"results.json": json_bytes(json_document(study, motion))}
    return table_files(study, motion, file_format)


def _note(study: Study, options: Options) -> Files:
    from planbuilder.documents.note import NOTE_FORMATS, note_bytes

    file_format = Section(dict(options), "", {}).choice("format", NOTE_FORMATS, "docx")
    return {f"note.{file_format}": note_bytes(study, file_format, bool(options.get("frames")))}


def _handout(study: Study, options: Options) -> Files:
    from planbuilder.documents.handout import FORMS, handout_bytes

    form = Section(dict(options), "", {}).choice("form", FORMS, "steps")
    topics, position = _listed(options, "topic"), options.get("position") or None
    return {f"handout-{form}.pdf": handout_bytes(study, topics, position, form)}


def _form(study: Study, options: Options) -> Files:
    from planbuilder.checking.forms import form_pdf, form_xlsx

    if options.get("format") == "pdf":
        return {"form.pdf": form_pdf(study)}
    return {"form.xlsx": form_xlsx(study)}


def _animation(study: Study, _: Options) -> Files:
    return {"animation.html": lecture_html(study)}


OUTPUTS: dict[str, Callable[[Study, Options], Files]] = {
    "sheets": _sheets,
    "results": _results,
    "note": _note,
    "handout": _handout,
    "form": _form,
    "animation": _animation,
}


def class_files(text: str, table: bytes, name: str, language: str, options: Options) -> Files:
    """Task sheets, keys and the summary, in which a refused row is told with its cause."""
    from planbuilder.classroom.batch import summary_workbook, variant_files
    from planbuilder.model.variants import parse_variants

    outcomes, files = [], {}
    for variant in parse_variants(text, None, table, name, language):
        sheets, paper = _listed(options, "sheet"), options.get("paper") or None
        outcome, own = variant_files(variant, sheets, paper)
        outcomes.append(outcome)
        files |= own
    if not files:
        raise InputError(Message("web.no_variants", cause=outcomes[0].refusal))
    return {**files, "summary.xlsx": summary_workbook(outcomes)}


def json_bytes(document: Any) -> bytes:
    return json.dumps(document, allow_nan=False, indent=1).encode()


def one_file(files: Files, name: str) -> tuple[str, bytes]:
    """The only file, or an archive of several."""
    if len(files) == 1:
        return next(iter(files.items()))
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for file_name, data in files.items():
            archive.writestr(file_name, data)
    return f"{name}.zip", stream.getvalue()
