"""The truss sheet, measured on its SVG."""

import numpy as np
import pytest

from planbuilder.api import load
from planbuilder.chapters.common.study import Study
from planbuilder.core.errors import InputError
from planbuilder.drawing.views.reveal import Reveal
from planbuilder.project.reader import parse_project
from planbuilder.project.sheets import make_sheet
from tests.support import trusses
from tests.support.paths import SAMPLES
from tests.support.svg import NS, sheet_svgs
from tests.support.trusses import KING_POST, TRUE_TRUSSES


def vectors(view, attribute):
    found = {}
    for line in view.findall(f".//{NS}line[@data-{attribute}]"):
        x1, y1, x2, y2 = (float(line.get(name)) for name in ("x1", "y1", "x2", "y2"))
        found[line.get(f"data-{attribute}")] = complex(x2 - x1, y1 - y2) * float(
            view.get("data-mu")
        )
    return found


@pytest.mark.parametrize(
    ("name", "paper"),
    [("polonceau", "A1"), ("cantilever", "A4"), ("heavy-warren", "A3"), ("on-support-bars", "A2")],
)
def test_a_ruler_on_the_diagram_gives_the_forces(name, paper):
    sketched = TRUE_TRUSSES[name].but(language="ru")
    pages = sheet_svgs(sketched.model, "truss", paper)
    (view,) = [view for page in pages for view in page.views("forces")]
    pencil = 0.03 * float(view.get("data-mu"))
    forces, reactions = sketched.by_joints()
    drawn = vectors(view, "bar")
    for number, ((a, b), force) in enumerate(zip(sketched.bars, forces, strict=True), 1):
        way = np.exp(1j * np.angle(sketched.joints[b] - sketched.joints[a]))
        assert drawn[str(number)] == pytest.approx(force * way, abs=pencil)
    assert vectors(view, "support") == pytest.approx(reactions, abs=pencil)
    assert not any(page.faults() for page in pages)


def test_each_field_is_lettered_on_both_figures():
    (page,) = sheet_svgs(load(SAMPLES / "truss.toml"), "truss")
    scheme, diagram = (
        sorted(c.get("data-field") for c in page.views(kind)[0].findall(".//*[@data-field]"))
        for kind in ("mechanism", "forces")
    )
    # Five external forces part five outer fields, and thirteen bars enclose six.
    assert len(set(scheme)) == 11
    assert scheme == diagram
    assert not page.faults()


@pytest.mark.parametrize(
    "text", [trusses.JIB, trusses.PLATE, trusses.CLAMPED_SLIDE, trusses.CROSSED.text]
)
def test_another_structure_gets_reactions_and_a_reason(text):
    (page,) = sheet_svgs(parse_project(text), "truss", "A2")
    assert not page.views("forces")
    assert "Support reactions" in page.texts
    assert any("no Maxwell–Cremona diagram" in each for each in page.texts)
    assert not page.faults()


def test_an_unloaded_truss_has_no_sheet():
    with pytest.raises(InputError, match="loaded chain"):
        sheet_svgs(KING_POST.but(loads={}).model, "truss")


def test_the_diagram_grows_step_by_step():
    scheme, diagram = make_sheet(Study(KING_POST.model), "truss").exhibits

    def tagged(exhibit, key):
        steps = range(len(exhibit.construction.steps))
        frames = [exhibit.draw(exhibit.mu, Reveal(n, n + 1)) for n in steps]
        return [
            sum(key in getattr(shape, "data", {}) for g in frame.groups for shape in g.shapes)
            for frame in frames
        ]

    assert tagged(diagram, "bar") == [0, 2, 4, 5]
    assert tagged(scheme, "field") == [0, 0, 0, 5]
