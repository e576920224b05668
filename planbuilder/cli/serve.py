"""``planbuilder serve``."""

from pathlib import Path
from typing import Annotated

import typer

from planbuilder.cli.options import Language, checked_language
from planbuilder.errors import blame
from planbuilder.wording import Message, system_language


def serve(
    file: Annotated[
        Path | None,
        typer.Argument(metavar="[FILE]", help="The project to edit. Saving creates a new one."),
    ] = None,
    port: Annotated[
        int | None, typer.Option(help="By default 8642, or any free port if that is taken.")
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the page's address.")
    ] = False,
    language: Language = None,
) -> None:
    """Open the local web page."""
    from planbuilder.web.app import create_app
    from planbuilder.web.server import address, listen, open_browser
    from planbuilder.web.storage import ProjectFile

    language = checked_language(language)
    with blame("", language):
        if file:
            # A file that cannot be read is refused here, where its name was typed.
            ProjectFile(file).read()
        server = listen(create_app(file, language), port)
    url = address(server)
    print(Message("web.serving", url=url).text(language or system_language()), flush=True)
    if not no_browser:
        open_browser(url)
    server.serve_forever()
