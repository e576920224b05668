import re
import tomllib

import pytest

from planbuilder.core.resources import read_template, template_names
from planbuilder.project.reader import parse_project
from planbuilder.project.starters import starter_names, starter_text, starter_title


@pytest.mark.parametrize("name", starter_names())
def test_the_english_starter_is_the_same_project_with_no_russian_left(name):
    russian, english = (starter_text(name, language) for language in ("ru", "en"))
    assert tomllib.loads(russian).keys() == tomllib.loads(english).keys()
    assert not re.search("[А-я]", english)
    first, second = (parse_project(text).readings for text in (russian, english))
    assert {key: each.read for key, each in first.items()} == {
        key: each.read for key, each in second.items()
    }


def test_every_english_phrase_is_used():
    samples = "".join(starter_text(name, "ru") for name in starter_names())
    phrases = [key for name in template_names("english") for key in read_template("english", name)]
    assert [phrase for phrase in phrases if phrase not in samples] == []


@pytest.mark.parametrize("language", ["ru", "en"])
def test_no_two_starters_share_a_title(language):
    titles = [starter_title(name, language) for name in starter_names()]
    assert len(set(titles)) == len(titles)
