import math

import numpy as np
import pytest

from planbuilder.chapters.common.study import Study
from planbuilder.construction.formulas import evaluate, value_of
from planbuilder.core.errors import InputError
from planbuilder.core.wording import LANGUAGES, catalogue
from planbuilder.drawing.font import has_glyph
from planbuilder.drawing.views.reveal import Reveal
from planbuilder.project.reader import parse_project
from planbuilder.project.sheets import make_sheet
from planbuilder.project.starters import starter_text
from tests.chapters.flywheel.test_dynamics import (
    ENGINE,
    FLYWHEEL,
    FORGING,
    LONE_CRANK,
    PARALLELOGRAM,
    case,
    changed,
)
from tests.support.svg import NS, Svg, _strokes, sheet_svgs

PROJECTS = {
    "forging": starter_text("forging-machine", "ru"),
    "engine": ENGINE + '[sheet]\nstyle = "bauman"',
    "press": starter_text("press", "ru") + FLYWHEEL,
    "no cycle": case("slotted") + FLYWHEEL + "[[loads]]\nlink = 3\nmoment = 40",
    "singular": PARALLELOGRAM + FLYWHEEL + "[cycle]\nstart = 0\nbold = 0",
    "steady": changed(LONE_CRANK, ("length = 0.1", "length = 0.1\ninertia = 1")) + FLYWHEEL,
}


@pytest.fixture(scope="module")
def forging():
    (page,) = sheet_svgs(parse_project(FORGING), "flywheel")
    return page


def diagram(page, name):
    (view,) = [each for each in page.views("diagram") if each.get("data-diagram") == name]
    return view


def marks(view):
    circles = view.iterfind(f"{NS}circle[@data-mark]")
    return {c.get("data-mark"): complex(float(c.get("cx")), -float(c.get("cy"))) for c in circles}


def lines(view):
    """Every stroke in millimetres, with y up."""
    return [stroke @ [1, -1j] for element in view for stroke in _strokes(element)]


def test_the_sheet_has_every_figure(forging):
    assert [view.get("data-diagram") for view in forging.views("diagram")] == [
        *("forces", "moments", "works", "inertia", "slope"),
        *("mertsalov", "wittenbauer", "omega", "epsilon"),
    ]
    assert len(forging.views("analogues")) == 13
    assert len(forging.views("rim")) == 1
    assert not forging.views("velocity")


def test_a_ruler_on_the_plan_gives_the_printed_analogue(forging):
    (view,) = [
        view
        for view in forging.views("analogues")
        if float(view.get("data-drive")) % 360 == pytest.approx(146.59)
    ]
    points, mu = Svg.points(view), float(view.get("data-mu"))
    assert (points["B"] - points["pole"]) * mu == pytest.approx(-0.0753, abs=1e-4)
    assert (points["S2"] - points["pole"]) * mu == pytest.approx(-0.069 - 0.065j, abs=5e-4)


def test_a_ruler_on_mertsalovs_diagram_gives_the_printed_inertia(forging):
    view = diagram(forging, "mertsalov")
    ends = marks(view)
    swing = abs(ends["a"] - ends["b"]) * float(view.get("data-mu"))
    assert swing / (0.05 * 15.7**2) == pytest.approx(208.89, rel=0.004)


@pytest.mark.parametrize(("name", "side"), [("k", 1), ("l", -1)])
def test_wittenbauers_tangents_touch_the_curve_at_their_angles(forging, name, side):
    view = diagram(forging, "wittenbauer")
    cut, strokes = marks(view)[name], lines(view)
    ratio = float(view.get("data-mu-x")) / float(view.get("data-mu"))
    way = np.exp(1j * math.atan(ratio * (15.7 * (1 + side * 0.025)) ** 2 / 2))
    drawn = [s[1] - s[0] for s in strokes if len(s) == 2 and abs(s[0] - cut) < 0.01]
    assert min(abs(np.angle(each / way)) for each in drawn) < 1e-3
    curve = max(strokes, key=lambda stroke: np.abs(np.diff(stroke)).sum())
    assert (side * ((curve - cut) / way).imag).max() == pytest.approx(0, abs=0.03)


@pytest.mark.parametrize("name", PROJECTS)
def test_every_formula_gives_its_result_and_every_frame_is_drawn(name):
    sheet = make_sheet(Study(parse_project(PROJECTS[name])), "flywheel")
    assert len(sheet.pages) == 1
    checked = 0
    for exhibit in (each for each in sheet.exhibits if each.construction):
        for number, step in enumerate(exhibit.construction.steps):
            assert all(step.reason.text(language) for language in LANGUAGES)
            for each in (c for c in step.calculations if c.formula):
                found = evaluate(each.formula, lambda leaf, e=exhibit: value_of(leaf, e.scales))
                assert found == pytest.approx(value_of(each.result, exhibit.scales), abs=1e-7)
                checked += 1
            if step.marks and exhibit.topic != "analogues":
                assert exhibit.draw(exhibit.mu, Reveal(number, number + 1)).width > 50
    assert checked > 10
    cells = [cell for table in sheet.tables for row in table.rows for cell in row]
    assert all(math.isfinite(cell) for cell in cells if isinstance(cell, float))


@pytest.mark.parametrize(("name", "paper"), [("forging", "A4"), ("engine", "A3"), ("press", "A1")])
def test_lettering_is_clear(name, paper):
    pages = sheet_svgs(parse_project(PROJECTS[name]), "flywheel", paper)
    assert [faults for page in pages if (faults := page.faults())] == []


def test_without_a_cycle_twelve_positions_start_at_the_drives_angle():
    (page,) = sheet_svgs(parse_project(case("forging") + FLYWHEEL), "flywheel")
    drawn = {round(float(view.get("data-drive")) % 360, 2) for view in page.views("analogues")}
    assert drawn >= {round((146.59 + 30 * step) % 360, 2) for step in range(12)}


def test_the_sheet_says_when_no_flywheel_is_needed():
    (page,) = sheet_svgs(parse_project(changed(FORGING, ("0.381", "420"))), "flywheel")
    assert any(text.startswith("No flywheel is needed") for text in page.texts)
    assert not page.views("rim")


def test_a_cycle_of_singular_positions_alone_is_refused():
    model = parse_project(PARALLELOGRAM + FLYWHEEL + "[cycle]\nstart = 0\npositions = 2")
    with pytest.raises(InputError, match="singular"):
        sheet_svgs(model, "flywheel")


def test_the_font_has_every_letter():
    texts = [text for entry in catalogue("flywheel").values() for text in entry.values()]
    assert [letter for letter in set("".join(texts)) if not has_glyph(letter)] == []
