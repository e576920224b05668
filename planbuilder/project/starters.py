"""Starter files: the samples, which are in Russian, or the same put into English."""

import re
import tomllib
from functools import cache

from planbuilder.core.errors import InputError
from planbuilder.core.names import nearest
from planbuilder.core.resources import SAMPLES, read_template, template_names
from planbuilder.core.wording import Message, catalogue


def starter_names() -> list[str]:
    return sorted(path.stem for path in SAMPLES.glob("*.toml"))


def starter_text(name: str, language: str) -> str:
    known = starter_names()
    stem = name.strip().lower().replace("_", "-").removesuffix(".toml")
    if stem not in known:
        raise InputError(Message("cli.unknown_template", name=name, nearest=nearest(name, known)))
    text = (SAMPLES / f"{stem}.toml").read_text(encoding="utf-8")
    return text if language == "ru" else "\n".join(map(_in_english, text.split("\n")))


def starter_title(name: str, language: str) -> str:
    return tomllib.loads(starter_text(name, language))["title"]


@cache
def _english() -> dict[str, str]:
    files = (read_template("english", name) for name in template_names("english"))
    return {
        "ru": "en",
        **{unit["ru"]: unit["en"] for unit in catalogue("units").values()},
        **{russian: english for phrases in files for russian, english in phrases.items()},
    }


def _in_english(line: str) -> str:
    english = _english()

    def text(quoted: re.Match[str]) -> str:
        quantity = re.sub("об/мин|[А-я]+", lambda unit: english.get(unit[0], unit[0]), quoted[1])
        return f'"{english.get(quoted[1]) or quantity.replace(",", ".")}"'

    code, sign, comment = line.partition("# ")
    translated = re.sub('"([^"]*)"', text, code.rstrip()).ljust(len(code))
    comment = english.get(comment, comment)
    return (translated + (comment and sign + comment)).rstrip()
