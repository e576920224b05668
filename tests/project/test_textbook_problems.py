"""Problems typed in the units and notation of their books, with answers worked independently."""

import json
from functools import reduce

import pytest

from tests.support.paths import ROOT

PROBLEMS = sorted((ROOT / "tests" / "textbook_problems").glob("*.toml"))


@pytest.mark.parametrize("problem", PROBLEMS, ids=lambda path: path.stem)
def test_answer(run, problem):
    expected = json.loads(problem.with_suffix(".expected.json").read_text(encoding="utf-8"))
    outcome = run("solve", problem, "--json")
    assert outcome.status == 0, outcome.err
    report = json.loads(outcome.out)

    def step(node, key):
        return node[int(key)] if isinstance(node, list) else node[key]

    found = {path: reduce(step, path.split("."), report) for path in expected["values"]}
    assert found == pytest.approx(expected["values"], rel=expected["tolerance"], abs=1e-9)
