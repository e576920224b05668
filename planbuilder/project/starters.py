"""Starter files in the user's language.

A template holds both languages: a line that ends in ``#ru`` or ``#en`` belongs to that one alone.
Its title says what it describes.
"""

import re

from planbuilder.core.errors import InputError
from planbuilder.core.names import nearest
from planbuilder.core.resources import TEMPLATES, template_names
from planbuilder.core.syntax import parse_toml
from planbuilder.core.wording import Message

_MARKED = re.compile(r"(.*?) *#(ru|en)")


def starter_names() -> list[str]:
    return template_names("mechanisms")


def starter_text(name: str, language: str) -> str:
    known = starter_names()
    stem = name.strip().lower().replace("_", "-").removesuffix(".toml")
    if stem not in known:
        raise InputError(Message("cli.unknown_template", name=name, nearest=nearest(name, known)))
    lines = []
    for line in (
        (TEMPLATES / "mechanisms" / f"{stem}.toml").read_text(encoding="utf-8").splitlines()
    ):
        marked = _MARKED.fullmatch(line)
        if marked is None or marked[2] == language:
            lines.append(marked[1] if marked else line)
    return "\n".join(lines) + "\n"


def starter_title(name: str, language: str) -> str:
    return parse_toml(starter_text(name, language))["title"]
