"""The gear sheet, read back from its SVG, and the exhibits that retell it."""

import cmath
import math
import re

import numpy as np
import pytest
import shapely

from planbuilder.chapters.common.study import Study
from planbuilder.drawing.views.reveal import Reveal
from planbuilder.project.reader import parse_project
from planbuilder.project.sheets import make_sheet
from planbuilder.project.starters import starter_text
from tests.chapters.gears.test_pair import PRINTED, study_of
from tests.chapters.gears.test_train import stage
from tests.support.svg import Svg, sheet_svgs

STARTERS = ("gears", "planetary", "planetary-double")


def line_of(view, name, mu):
    """A named line in the wheels' own millimetres."""
    element = next(each for each in view if each.get("data-line") == name)
    text = element.get("d") or " ".join(element.get(key) for key in ("x1", "y1", "x2", "y2"))
    return np.array(re.findall(r"[-\d.]+", text), float).reshape(-1, 2) @ [1, -1j] * mu * 1000


def test_a_ruler_finds_the_printed_figures_on_the_mesh():
    (page,) = sheet_svgs(study_of(PRINTED).model, "gears")
    (view,) = page.views("mesh")
    mu = float(view.get("data-mu"))
    at = {name: point * mu * 1000 for name, point in Svg.points(view).items()}
    assert f"{0.001 / mu:g}:1" in page.texts
    assert abs(at["O2"] - at["O1"]) == pytest.approx(72.660, abs=1e-3)
    assert math.degrees(cmath.phase(at["N2"] - at["N1"])) == pytest.approx(25.138, abs=1e-3)
    base_pitch = 4 * math.pi * math.cos(math.radians(20))
    assert abs(at["b"] - at["a"]) / base_pitch == pytest.approx(1.2736, abs=1e-4)
    wheels = []
    for number, root, tip in (("1", 24.92, 33.580), ("2", 38.08, 46.740)):
        teeth, center = line_of(view, f"teeth{number}", mu), at[f"O{number}"]
        radii = abs(teeth - center)
        assert (radii.min(), radii.max()) == pytest.approx((root, tip), abs=2e-3)
        assert np.sum(np.diff((radii > (root + tip) / 2).astype(int)) == 1) >= 3
        wheels.append(shapely.Polygon([(p.real, p.imag) for p in (*teeth, center)]))
        assert wheels[-1].boundary.distance(shapely.Point(at["P"].real, at["P"].imag)) < 5e-3
    assert wheels[0].intersection(wheels[1]).area < 1e-3


def test_the_unwound_string_ends_on_the_drawn_flank():
    (page,) = sheet_svgs(study_of(PRINTED).model, "gears")
    (view,) = page.views("mesh")
    teeth = [line_of(view, f"teeth{number}", 1e-3) for number in "12"]
    flanks = shapely.MultiLineString([np.c_[each.real, each.imag] for each in teeth])
    strings = [each for each in view if each.get("data-line") == "string" and each.get("x2")]
    ends = [shapely.Point(float(each.get("x2")), -float(each.get("y2"))) for each in strings]
    assert sum(flanks.distance(end) < 0.02 for end in ends) >= 6


@pytest.mark.parametrize(
    ("keys", "paper", "language"),
    [
        ("module = 2\nteeth = [8, 150]", "A1", "en"),
        ("module = 10\nteeth = [90, 45]\ncenter_distance = 680", "A3", "ru"),
        (PRINTED, "A4", "ru"),
        ("module = 2\n" + stage([18, 27, 72], planets=3) * 2 + stage([20, 30]) * 2, "A4", "en"),
        ("module = 1\n" + stage([100, 99, 100, 101], planets=1, input="carrier"), "A2", "ru"),
    ],
)
def test_lettering_is_clear(keys, paper, language):
    for page in sheet_svgs(study_of(keys, language).model, "gears", paper):
        assert not page.faults()


@pytest.mark.parametrize("name", STARTERS)
def test_a_starter_fills_one_clean_sheet(name):
    model = parse_project(starter_text(name, "en"))
    (page,) = sheet_svgs(model, "gears")
    assert not page.faults()
    assert "NOT met" not in page.texts


def test_an_undercut_pair_is_drawn_with_a_notice(run, tmp_path):
    path = tmp_path / "small.toml"
    path.write_text("format = 1\n[gears]\nmodule = 2\nteeth = [8, 20]", encoding="utf-8")
    outcome = run("draw", path, "-o", tmp_path, "--format", "svg")
    assert outcome.status == 0 and "0.532" in outcome.err
    assert "NOT met" in Svg((tmp_path / "gears.svg").read_bytes()).texts


def test_rays_of_the_angular_plan_are_parallel_to_the_velocity_lines():
    (page,) = sheet_svgs(parse_project(starter_text("planetary-double", "en")), "gears")
    (lines,), (plan,) = page.views("velocity-lines"), page.views("angular-velocities")
    pole = Svg.points(plan)["S"]
    for link in "12H":
        stroke = np.diff(line_of(lines, link, 1e-3))[0]
        ray = line_of(plan, link, 1e-3)[-1] - pole
        assert (stroke / ray).imag == pytest.approx(0, abs=1e-4)
    omega = (line_of(plan, "H", 1e-3)[-1] - pole).real * float(plan.get("data-mu"))
    assert omega == pytest.approx(960 * math.pi / 30 / 13, rel=1e-4)


def test_exhibits_can_be_told_step_by_step_in_both_languages():
    exhibits = make_sheet(Study(parse_project(starter_text("planetary", "en"))), "gears").exhibits
    records = [each for each in exhibits if each.construction]
    assert {"gear_sizes", "mesh", "velocity_lines", "willis"} <= {each.topic for each in records}
    for exhibit in records:
        steps = exhibit.construction.steps
        for step in steps:
            assert re.search("[а-я]", step.reason.text("ru")) and step.reason.text("en")
        if exhibit.draw:
            first, last = (exhibit.draw(exhibit.mu, Reveal(n - 1, n)) for n in (1, len(steps)))
            counts = [sum(len(group.shapes) for group in each.groups) for each in (first, last)]
            assert counts[0] < counts[1]
