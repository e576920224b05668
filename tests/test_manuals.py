"""Both manuals' tables of keys say what the declarations do."""

import re

import pytest

from planbuilder.chapters.catalogue import CHAPTERS
from planbuilder.project.reader import ProjectKeys
from tests.support.declarations import TABLES, tables_under
from tests.support.paths import ROOT


def _with_inner(*tables):
    return dict(each for table in tables for each in tables_under(table, TABLES[table]))


PAGES = {each.name: dict(tables_under(each.name, each.keys)) for each in CHAPTERS if each.keys}
PAGES["forces"] = _with_inner("loads", "forces", "friction")
PAGES["sheets"] = _with_inner("sheet", "sheets", "blocks", "title_block")
PAGES["note"] = _with_inner("note")
_OWN_PAGE = {keys for tables in PAGES.values() for keys in tables.values()}
PAGES["file-format"] = {n: k for n, k in tables_under("project", ProjectKeys) if k not in _OWN_PAGE}


def key_rows(page):
    """The rows of the page's tables of keys, each with the words of its first cell."""
    text = re.sub(r"(?ms)^#+ [^\n]*json.*?(?=^#|\Z)", "", page.read_text("utf-8"), flags=re.I)
    for table in re.findall(r"(?m)^\| (?:Key|Ключ).*\n.*\n((?:\|.*\n)+)", text):
        for row in table.splitlines():
            typed = " ".join(re.findall(r"`([^`]*)`", row.split(" | ")[0]))
            yield set(re.findall(r"\b[a-z][a-z_]+\b", re.sub(r'"[^"]*"', "", typed))), row


@pytest.mark.parametrize("folder", ["docs", "docs/ru"])
@pytest.mark.parametrize("page", PAGES)
def test_a_page_lists_the_declared_keys_with_their_choices_and_defaults(folder, page):
    path = ROOT / folder / f"{page}.md"
    rows, text = list(key_rows(path)), path.read_text("utf-8")
    declared = [key for keys in PAGES[page].values() for key in keys.declared().values()]
    flaws = [f"{word}?" for words, _ in rows for word in words - {key.name for key in declared}]
    for key in declared:
        own = " ".join(row for words, row in rows if key.name in words)
        if not own and not re.search(rf"`{key.name}`|\[(\w+\.)?{key.name}[].]", text):
            flaws.append(f"no {key.name}")
        flaws += [f"{key.name}: {o}" for o in key.options if not re.search(f'[`" ]{o}[`" ]', text)]
        if isinstance(key.default, float | int) and key.default and key.default is not True:
            shown = (f"{key.default * scale:g}" for scale in (1, 1000))
            if not any(number in own.replace(",", ".") for number in shown):
                flaws.append(f"{key.name} = {key.default}")
    assert flaws == []
