"""Arguments that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from planbuilder.errors import InputError
from planbuilder.wording import LANGUAGES, Message

if TYPE_CHECKING:
    from planbuilder.results.study import Study

ProjectFile = Annotated[Path, typer.Argument(metavar="FILE", help="The project file.")]
Language = Annotated[
    str | None,
    typer.Option("--lang", help="ru or en. By default the file's, or else the system's."),
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Replace a value of [parameters]."),
]
Paper = Annotated[str | None, typer.Option(help="A4, A3, A2 or A1. By default the file's, or A1.")]
Sheets = Annotated[
    list[str] | None,
    typer.Option(help="A sheet's name. By default all that the file has data for."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]


def listed_sheets(options: list[str] | None) -> list[str]:
    return [name.strip().lower() for each in options or () for name in each.split(",")]


def checked_language(language: str | None) -> str | None:
    if language is not None and language.lower() not in LANGUAGES:
        raise InputError(Message("model.bad_choice", value=language, options=LANGUAGES), "--lang")
    return language and language.lower()


def open_study(
    file: Path, language: str | None = None, settings: list[str] | None = None
) -> "Study":
    from planbuilder.model.project import read_project
    from planbuilder.results.study import Study

    parameters: dict[str, str | float] = {}
    for text in settings or ():
        name, sign, value = text.partition("=")
        if not sign:
            raise InputError(Message("cli.bad_setting", text=text), "--set")
        parameters[name] = value
    return Study(read_project(file, parameters, checked_language(language)))
