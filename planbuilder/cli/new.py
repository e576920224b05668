"""``planbuilder new``."""

from pathlib import Path
from typing import Annotated

import typer

from planbuilder.cli.options import Language, checked_language
from planbuilder.errors import InputError, blame
from planbuilder.files import write_file
from planbuilder.wording import Message, system_language


def new(
    template: Annotated[str | None, typer.Argument(help="Leave out to list the templates.")] = None,
    file: Annotated[Path | None, typer.Argument(help="By default TEMPLATE.toml.")] = None,
    language: Language = None,
) -> None:
    """Write a commented starter file."""
    from planbuilder.starters import starter_names, starter_text, starter_title

    language = checked_language(language) or system_language()
    if template is None:
        width = max(map(len, starter_names()))
        for name in starter_names():
            print(f"{name:{width}}  {starter_title(name, language)}")
        return
    with blame("", language):
        text = starter_text(template, language)
        path = file or Path(template).with_suffix(".toml")
        if path.exists():
            raise InputError(Message("cli.exists"), file=str(path))
        write_file(path, text.encode())
    print(Message("cli.created", file=path).text(language))
