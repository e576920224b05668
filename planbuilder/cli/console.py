"""Printing to any console, whatever its code page."""

import codecs
import json
import sys
import unicodedata
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from planbuilder.construction.notation import Notation
    from planbuilder.construction.table import Table

STAND_INS = "planbuilder"
"""The name of the codec error handler that spells out what a console cannot show."""
_SIGNS = {
    "−": "-",
    "–": "-",
    "—": "-",
    "→": "->",
    "·": "*",
    "′": "'",
    "°": " deg",
    "«": '"',
    "»": '"',
}


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    name = unicodedata.name(character, "")
    spelled = (
        name.split()[-1].lower()
        if name.startswith("GREEK")
        else unicodedata.normalize("NFKD", character)
    )
    return _SIGNS.get(character, spelled).encode("ascii", "replace").decode(), error.start + 1


codecs.register_error(STAND_INS, _spell_out)


def print_json(document: Any) -> None:
    print(json.dumps(document, allow_nan=False))


def print_notices(notices: Iterable[str]) -> None:
    for notice in notices:
        print(notice, file=sys.stderr)


def print_table(table: "Table", notation: "Notation", digits: int = 5) -> None:
    """Columns as wide as their contents, so that no number is ever cut or folded."""
    from planbuilder.construction.table import cell_text
    from planbuilder.construction.text import plain

    rows = [
        [plain(cell_text(cell, notation, digits)) for cell in row]
        for row in (table.header, *table.rows)
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    print(plain(table.title))
    for first, *rest in rows:
        print("  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip())
    print()
