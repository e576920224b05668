"""Both manuals' tables of keys say what the declarations do."""

import re

import pytest

from tests.support.declarations import TABLES
from tests.support.paths import ROOT

PAGES = {
    "forces": ("loads", "forces", "friction"),
    "balancing": ("balancing", "counterweights"),
    "flywheel": ("flywheel",),
    "cam": ("cam",),
    "gears": ("gears", "train"),
}
PAGES["file-format"] = tuple(set(TABLES) - {name for names in PAGES.values() for name in names})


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
    declared = [key for name in PAGES[page] for key in TABLES[name].declared().values()]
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
