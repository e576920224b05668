import re
from string import Formatter

import pytest

from planbuilder.core.wording import LANGUAGES, catalogue
from planbuilder.drawing.font import has_glyph
from tests.support.paths import ROOT

AREAS = sorted(path.stem for path in (ROOT / "planbuilder" / "wording").glob("*.toml"))


@pytest.mark.parametrize("area", AREAS)
def test_both_languages_say_the_same_things(area):
    for key, entry in catalogue(area).items():
        assert set(entry) == set(LANGUAGES), key
        fields = [
            {name for _, name, _, _ in Formatter().parse(text) if name} for text in entry.values()
        ]
        assert fields[0] == fields[1], key


def test_every_key_named_in_the_source_exists():
    pattern = re.compile(rf"""(?:Message|say|word|Word)\(\s*"({"|".join(AREAS)})\.(\w+)\"""")
    named = {
        key
        for path in (ROOT / "planbuilder").rglob("*.py")
        for key in pattern.findall(path.read_text("utf-8"))
    }
    assert len(named) > 100
    assert [key for key in named if key[1] not in catalogue(key[0])] == []


@pytest.mark.parametrize("area", ["sheets", "kinematics", "structure", "results", "classroom"])
def test_the_font_has_every_letter(area):
    letters = {
        letter for entry in catalogue(area).values() for text in entry.values() for letter in text
    }
    assert [letter for letter in letters if not has_glyph(letter)] == []
