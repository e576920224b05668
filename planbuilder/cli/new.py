"""``planbuilder new``."""

from pathlib import Path

import click

from planbuilder.cli import options
from planbuilder.cli.options import checked_language
from planbuilder.core.errors import InputError, blame
from planbuilder.core.files import write_file
from planbuilder.core.wording import Message, system_language


@click.command()
@click.argument("template", required=False)
@click.argument("file", type=options.PATH, required=False)
@options.language
def new(template: str | None, file: Path | None, language: str | None) -> None:
    """Write a commented starter file. Without a name, list the templates."""
    from planbuilder.project.starters import starter_names, starter_text, starter_title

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
