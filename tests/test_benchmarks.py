"""The benchmarks are not run in CI, but must keep up with the code."""

import runpy

import pytest

from tests.support.paths import ROOT

NEED_EXTRAS = ("rivals", "web_edit", "__init__")
NAMES = sorted(p.stem for p in (ROOT / "benchmarks").glob("*.py") if p.stem not in NEED_EXTRAS)


@pytest.mark.parametrize("name", NAMES)
def test_a_benchmark_loads(name):
    assert any(map(callable, runpy.run_module(f"benchmarks.{name}").values()))
