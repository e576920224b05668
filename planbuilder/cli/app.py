"""The ``planbuilder`` command."""

import codecs
import gc
import io
import os
import sys
from importlib import import_module
from importlib.util import find_spec

import typer

from planbuilder.cli.console import STAND_INS
from planbuilder.errors import InputError
from planbuilder.wording import Message, system_language

COMMANDS = ("new", "solve", "draw", "check", "form", "handout", "note", "variants", "serve")
REFUSED, INTERRUPTED = 2, 130


def build_app() -> typer.Typer:
    app = typer.Typer(
        help="Coursework sheets for the Theory of Mechanisms and Machines, from one short file.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    for name in COMMANDS:
        if find_spec(f"planbuilder.cli.{name}"):
            app.command(name)(getattr(import_module(f"planbuilder.cli.{name}"), name))
    return app


def main(arguments: list[str] | None = None) -> None:
    # Thread pools cost more to start than they save on arrays of this size.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Drawing makes many small objects and hardly any cycles, so collecting them often is waste.
    gc.set_threshold(100_000, 20, 100)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # An ASCII locale is one that nobody has set, and Russian cannot be spelled in it.
            is_unset = codecs.lookup(stream.encoding).name == "ascii"
            stream.reconfigure(encoding="utf-8" if is_unset else None, errors=STAND_INS)
    try:
        build_app()(arguments, prog_name="planbuilder")
    except InputError as error:
        print(
            f"{Message('cli.error').text(error.language or system_language())}: {error}",
            file=sys.stderr,
        )
        sys.exit(REFUSED)
    except SystemExit as stop:
        if stop.code == INTERRUPTED:
            print(Message("cli.interrupted").text(system_language()), file=sys.stderr)
        raise
