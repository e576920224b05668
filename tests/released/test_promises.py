"""Each release's files still open, and all that it offered to programs is still there."""

import json

import pytest

from tests.released.surface import HERE, PARTS

RELEASES = sorted(path.parent for path in HERE.glob("*/surface.json"))


@pytest.mark.parametrize("part", PARTS, ids=lambda part: part.__name__)
@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_nothing_that_was_released_is_gone(release, part):
    stored = json.loads((release / "surface.json").read_text(encoding="utf-8"))[part.__name__]
    assert stored
    assert sorted(set(stored) - set(part(release))) == []
