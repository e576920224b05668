"""A class's table of variants: each row sets named parameters and fields of the title block."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from planbuilder import limits
from planbuilder.errors import InputError, blame
from planbuilder.files import decode, read_bytes
from planbuilder.model.names import latinised, nearest, skeleton
from planbuilder.model.project import Model, parse_project
from planbuilder.model.sheet import TITLE_FIELDS
from planbuilder.model.units import DEGREE, RPM, find_unit
from planbuilder.spreadsheets import TABLE_BYTES, Cell, Grid, parse_grids
from planbuilder.wording import Message

_NUMBER, _REMARK = "variant", "remarks"
_HEADINGS = {
    _NUMBER: "variant no no. № # вариант вар. номер",
    _REMARK: "remark remarks note notes comment comments примечание примечания комментарий",
    "author": "student name студент фио фамилия автор разработал",
    "group": "группа",
    "checker": "teacher преподаватель проверил",
    "designation": "обозначение шифр",
    "title": "название наименование",
    "organisation": "organization организация вуз",
    "date": "дата",
}
_FIELDS = {
    **{field: field for field in TITLE_FIELDS},
    **{skeleton(word): field for field, words in _HEADINGS.items() for word in words.split()},
}
_WITH_UNIT = re.compile(r"(\w+)\s*(?:[,(\[]\s*(.*?)\s*[)\]]?)?")
_LABEL = re.compile(r"\W{0,2}\w[\w.-]{0,7}")
_RESERVED_BY_WINDOWS = re.compile(r"(?i)con|prn|aux|nul|com\d|lpt\d")


@dataclass(frozen=True)
class Variant:
    """`name` is unique and safe as a file name. A submission may be named by any of `keys`."""

    name: str
    keys: tuple[str, ...]
    row: int
    number: str
    parameters: Mapping[str, str]
    fields: Mapping[str, str]
    project: tuple[str, Path | None, str]
    """The project's text, path and language."""

    def load(self) -> Model:
        text, path, language = self.project
        return parse_project(text, path, self.parameters, language).with_title_block(self.fields)


@dataclass(frozen=True)
class _Column:
    name: str
    is_parameter: bool
    unit: str = ""


def read_variants(project: Path, table: Path, language: str | None = None) -> list[Variant]:
    with blame(str(project), language):
        text = decode(read_bytes(project, limits.PROJECT_BYTES))
    with blame(str(table), language):
        data = read_bytes(table, TABLE_BYTES)
    return parse_variants(text, project, data, str(table), language)


def parse_variants(
    text: str, project: Path | None, table: bytes, table_name: str, language: str | None = None
) -> list[Variant]:
    model = parse_project(text, project, language=language)
    with blame(table_name, model.language):
        grids = parse_grids(table)
        if not grids:
            raise InputError(Message("classroom.no_rows"))
        header, records = _records(grids[0], model)
        columns = [_column(heading, model) if heading else None for heading in header]
        records = [(row, cells) for row, cells in records if not _is_footnote(columns, cells)]
        names = [column.name for column in columns if column]
        if twice := next((name for name in names if names.count(name) > 1), None):
            raise InputError(Message("classroom.column_twice"), twice)
        if not 0 < len(records) <= limits.VARIANTS:
            raise InputError(
                Message("model.too_many", limit=limits.VARIANTS)
                if records
                else Message("classroom.no_rows")
            )
        variants, taken = [], set[str]()
        for order, (row, cells) in enumerate(records, 1):
            parameters, fields = _values(grids[0], columns, cells, row, model)
            fields.pop(_REMARK, None)
            number = fields.pop(_NUMBER, str(order))
            keys = tuple(filter(None, (number, fields.get("author"))))
            name = _file_name("-".join((number.zfill(2), *keys[1:])), taken)
            variants.append(
                Variant(
                    name, keys, row, number, parameters, fields, (text, project, model.language)
                )
            )
        return variants


def _text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def _records(grid: Grid, model: Model) -> tuple[list[str], list[tuple[int, Sequence[Cell]]]]:
    """The headings, and each variant's cells. Task books print a variant as a column; both work."""
    across = [(row.number, row.cells) for row in grid.rows]
    body = [cells for _, cells in across if len(cells) > 1]
    down = list(enumerate(zip_longest(*body, fillvalue=""), 1))

    def known(cells: Sequence[Cell]) -> int:
        return sum(_find(_text(cell), model) is not None for cell in cells)

    places = [(lines, index) for lines in (across, down) for index in range(min(len(lines), 10))]
    lines, index = max(places, key=lambda place: known(place[0][place[1]][1]))
    if not known(lines[index][1]):
        raise InputError(Message("classroom.no_header", known=list(model.parameters) or "—"))
    return [_text(cell) for cell in lines[index][1]], [
        (n, c) for n, c in lines[index + 1 :] if any(each != "" for each in c)
    ]


def _is_footnote(columns: list[_Column | None], cells: Sequence[Cell]) -> bool:
    """A row that holds nothing but a text where a variant's number should be."""
    has_more = any(cell != "" for cell in cells[1:])
    is_numbered = columns[0] == _Column(_NUMBER, False)
    return is_numbered and not has_more and not _LABEL.fullmatch(_text(cells[0]))


def _find(heading: str, model: Model) -> _Column | None:
    match = _WITH_UNIT.fullmatch(heading)
    if match and (name := latinised(match[1])) in model.parameters:
        return _Column(name, True, match[2] or "")
    field = _FIELDS.get(skeleton(heading.lower()))
    if field is None and match:
        same = [name for name in model.parameters if name.lower() == latinised(match[1]).lower()]
        return _Column(same[0], True, match[2] or "") if len(same) == 1 else None
    return _Column(field, False) if field else None


def _column(heading: str, model: Model) -> _Column:
    column = _find(heading, model)
    if column is None:
        known = [*model.parameters, _NUMBER, *TITLE_FIELDS]
        raise InputError(
            Message("classroom.unknown_column", nearest=nearest(heading, known), known=known),
            heading[:40],
        )
    if column.unit and find_unit(column.unit) is None:
        raise InputError(Message("model.unknown_unit", text=heading, unit=column.unit), column.name)
    return column


def _values(
    grid: Grid, columns: list[_Column | None], cells: Sequence[Cell], row: int, model: Model
) -> tuple[dict[str, str], dict[str, str]]:
    """A row's parameters and title-block fields. An empty cell keeps the project's value."""
    parameters, fields = {}, {}
    for column, cell in zip_longest(columns, cells):
        if cell in ("", None):
            continue
        if column is None:
            raise InputError(Message("classroom.no_heading", row=row, value=_text(cell)[:40]))
        if not column.is_parameter:
            fields[column.name] = _text(cell)[: limits.TEXT_LENGTH]
            continue
        try:
            number = grid.number(cell)
        except InputError as error:
            raise InputError(error.message, f"{column.name} ({row})") from None
        typed = model.parameters[column.name].typed
        if number is not None and not column.unit and _has_own_unit(typed):
            raise InputError(
                Message("classroom.needs_unit", name=column.name, typed=typed, value=_text(cell)),
                column.name,
            )
        parameters[column.name] = (
            _text(cell) if number is None else f"{number:.15g} {column.unit}".strip()
        )
    return parameters, fields


def _has_own_unit(typed: str) -> bool:
    """Whether the project gives a parameter in a unit that a bare number would not mean."""
    match = re.fullmatch(r"[-+−]?[\d.,\s]+(\D.*)", typed.strip())
    unit = find_unit(match[1]) if match else None
    return unit is not None and unit[0] not in (1.0, DEGREE, RPM)


def _file_name(wanted: str, taken: set[str]) -> str:
    stem = re.sub(r"[^\w-]+", "_", wanted).strip("_-")[:60] or "variant"
    stem += "_" * bool(_RESERVED_BY_WINDOWS.fullmatch(stem))
    name, copy = stem, 1
    while name.casefold() in taken:
        copy += 1
        name = f"{stem}-{copy}"
    taken.add(name.casefold())
    return name
