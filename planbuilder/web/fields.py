"""One key of the project as an input: how it is shown, and how what is typed goes back."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from planbuilder.errors import InputError
from planbuilder.model.names import latinised
from planbuilder.model.syntax import parse_toml
from planbuilder.model.units import find_unit
from planbuilder.web.editing import Draft, literal, typed_value
from planbuilder.web.outline import KeyPath
from planbuilder.wording import Message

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
    elif isinstance(value, list | Mapping):
        shown["kind"], text = "toml", literal(_printable(value))
    elif options:
        shown |= {"kind": "choice", "options": list(dict.fromkeys(["", *options, text]))}
    elif not kind:
        if (parts := _WITH_UNIT.fullmatch(text)) and find_unit(parts[2]):
            text, shown["ownUnit"] = parts.groups()
        if language == "ru" and not isinstance(typed_value(text), str):
            text = text.replace(".", ",")
    return shown | {"text": text}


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
    elif not text.strip():
        if not optional:
            raise InputError(Message("web.need_value"), error_key(path))
        draft.remove(path)
    elif kind in ("toml", "flag") or text.lstrip().startswith("["):
        try:
            value = parse_toml(f"value = {text}")["value"]
        except InputError:
            raise InputError(Message("web.bad_list"), error_key(path)) from None
        draft.set(path, _printable(value))
    else:
        value = typed_value(text)
        draft.set(path, f"{value} {unit}" if unit and not isinstance(value, str) else value)
