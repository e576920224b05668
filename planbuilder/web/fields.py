"""One key of the project as an input: how it is shown, and how what is typed goes back."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from planbuilder.core.errors import InputError
from planbuilder.core.names import latinised
from planbuilder.core.syntax import parse_toml
from planbuilder.core.units import find_unit
from planbuilder.core.wording import Message
from planbuilder.web.editing import Draft, literal, typed_value
from planbuilder.web.outline import KeyPath

_WITH_UNIT = re.compile(r"\s*([-+−]?[\d.,]+)\s*(\D.*?)\s*")


def error_key(path: KeyPath) -> str:
    """The key by which an InputError names this place."""
    parts = (f"[{key + 1}]" if isinstance(key, int) else f".{latinised(key)}" for key in path)
    return "".join(parts).removeprefix(".")


def input_of(
    path: KeyPath, value: Any, language: str, kind: str = "", options: Sequence[str] = ()
) -> dict[str, Any]:
    """A number that the file gives with a unit is shown apart from it, and keeps it when edited."""
    shown: dict[str, Any] = {"path": path, "kind": kind or "quantity", "ownUnit": ""}
    text = "" if value is None else str(value)
    if isinstance(value, bool):
        shown["kind"], text = "flag", text.lower()
    elif kind in ("rows", "list") and (listed := _listed(value, kind, language)) is not None:
        text = listed
    elif isinstance(value, list | Mapping):
        shown["kind"], text = "toml", literal(_printable(value))
    elif options:
        shown |= {"kind": "choice", "options": list(dict.fromkeys(["", *options, text]))}
    elif not kind:
        if (parts := _WITH_UNIT.fullmatch(text)) and find_unit(parts[2]):
            text, shown["ownUnit"] = parts.groups()
        text = _localised(text, language)
    return shown | {"text": text}


def _localised(text: str, language: str) -> str:
    is_number = not isinstance(typed_value(text), str)
    return text.replace(".", ",") if language == "ru" and is_number else text


def _listed(value: Any, kind: str, language: str) -> str | None:
    """A list as "a; b", or a table as "x: y; x: y". None where that could not be read back."""
    if not isinstance(value, list):
        return "" if value is None else str(value)
    rows = value if kind == "rows" else [[each] for each in value]
    if not all(isinstance(row, list) for row in rows):
        return None
    cells = [[_localised(str(cell), language) for cell in row] for row in rows]
    is_plain = not any(re.search(r"[:;[{]", cell) for row in cells for cell in row)
    return "; ".join(map(": ".join, cells)) if is_plain else None


def table_rows(text: str, key: str) -> list[list[str | float]]:
    rows = [row.split(":") for row in text.split(";") if row.strip()]
    if len(rows) < 2 or any(len(row) != 2 or not all(map(str.strip, row)) for row in rows):
        raise InputError(Message("web.bad_rows"), key)
    return [[typed_value(cell) for cell in row] for row in rows]


def _printable(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _printable(each) for key, each in value.items()}
    if isinstance(value, list):
        return list(map(_printable, value))
    return value if isinstance(value, str | int | float) else str(value)


def apply_input(
    draft: Draft, path: KeyPath, text: str, kind: str, unit: str = "", optional: bool = False
) -> None:
    """An optional key that is emptied leaves the file."""
    if kind == "text":
        draft.set(path, text)
    elif not text.strip() or (kind, text, optional) == ("flag", "false", True):
        if not optional:
            raise InputError(Message("web.need_value"), error_key(path))
        draft.remove(path)
    elif kind in ("toml", "flag") or text.lstrip().startswith("["):
        try:
            value = parse_toml(f"value = {text}")["value"]
        except InputError:
            raise InputError(Message("web.bad_list"), error_key(path)) from None
        draft.set(path, _printable(value))
    elif kind == "rows":
        draft.set(path, table_rows(text, error_key(path)))
    elif kind == "list" and not text.strip().isalpha():
        draft.set(path, [typed_value(each) for each in text.split(";") if each.strip()])
    else:
        value = typed_value(text)
        draft.set(path, f"{value} {unit}" if unit and not isinstance(value, str) else value)
