"""``planbuilder serve``."""

from pathlib import Path

import click

from planbuilder.cli import options
from planbuilder.cli.options import checked_language
from planbuilder.core.errors import blame
from planbuilder.core.wording import Message, system_language


@click.command()
@click.argument("file", type=options.PATH, required=False)
@click.option("--port", type=int, help="By default 8642, or any free port if that is taken.")
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
@options.language
def serve(file: Path | None, port: int | None, no_browser: bool, language: str | None) -> None:
    """Open the local web page, to edit FILE or to create it."""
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
