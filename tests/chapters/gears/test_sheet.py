"""The gear sheet, read back from its SVG, and the exhibits that retell it."""

import cmath
import math
import re
from functools import cache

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

STARTERS = ("gears", "planetary", "planetary-double", "gears-from-task")


def line_of(view, name, mu):
    """A named line in the wheels' own millimetres."""
    return points_of(next(each for each in view if each.get("data-line") == name)) * mu * 1000


def points_of(element):
    text = element.get("d") or " ".join(element.get(key) for key in ("x1", "y1", "x2", "y2"))
    return np.array(re.findall(r"[-\d.]+", text), float).reshape(-1, 2) @ [1, -1j]


@cache
def printed_page():
    (page,) = sheet_svgs(study_of(PRINTED).model, "gears")
    return page


def test_a_ruler_finds_the_printed_figures_on_the_mesh():
    (view,) = printed_page().views("mesh")
    mu = float(view.get("data-mu"))
    at = {name: point * mu * 1000 for name, point in Svg.points(view).items()}
    assert abs(at["O2"] - at["O1"]) / (mu * 1000) > 360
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


def test_the_strings_stand_apart_from_the_mesh_and_are_unwound_from_the_base_circle():
    (mesh,), (view,) = printed_page().views("mesh"), printed_page().views("involute")
    assert not [each for each in mesh if each.get("data-line") == "string"]
    mu = float(view.get("data-mu"))
    at = {name: point * mu * 1000 for name, point in Svg.points(view).items()}
    base = 28 * math.cos(math.radians(20))
    center = at["N1"] - 1j * base
    curve = line_of(view, "involute", mu) - center
    pressure = np.arccos(np.minimum(base / abs(curve), 1))
    assert np.angle(curve / curve[0]) == pytest.approx(np.tan(pressure) - pressure, abs=1e-4)


def test_the_arc_of_contact_lies_between_the_flanks_through_a_and_b():
    (view,) = printed_page().views("mesh")
    at = Svg.points(view)
    flanks = [points_of(each) for each in view if each.get("data-line") == "flank"]
    lines = shapely.MultiLineString([np.c_[each.real, each.imag] for each in flanks])
    for name in ("a", "b", "a′", "b′"):
        # A line may be broken for a letter, but not at its points.
        assert lines.distance(shapely.Point(at[name].real, at[name].imag)) < 0.05
    turn = cmath.phase((at["a′"] - at["O1"]) / (at["b′"] - at["O1"]))
    assert math.degrees(turn) == pytest.approx(1.2736 * 360 / 14, abs=0.01)


def test_a_scale_is_named_only_if_the_standard_has_it():
    keys = "module = 1\nteeth = [14, 21]\n[sheet.scales]\nlength = 0.00004"
    (page,) = sheet_svgs(study_of(keys).model, "gears")
    named = set(re.findall(r"[\d.]+:[\d.]+", " ".join(page.texts)))
    assert named <= {f"{n}:1" for n in (1, 2, 2.5, 4, 5, 10, 20, 40, 50, 100)}
    assert any("0.00004" in text for text in page.texts)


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
    assert page.views("mesh") or page.views("end")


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


def test_the_ring_is_whole_and_the_planets_roll_inside_it():
    (page,) = sheet_svgs(parse_project(starter_text("planetary-double", "en")), "gears")
    (side,), (end,) = page.views("train"), page.views("end")
    times, at = float(end.get("data-mu")) * 1000, Svg.points(end)
    halves = [points_of(each) for each in side if each.get("data-line") == "4"]
    heights = sorted((half[0] - at["O"]).imag * times for half in halves)
    assert heights == pytest.approx([-96, 96], abs=0.01)
    assert np.ptp(halves[0].real) > 10
    pins = np.array([at[f"planet{n}"] - at["O"] for n in (1, 2, 3)]) * times
    assert pins == pytest.approx(72j * np.exp(2j * np.pi / 3 * np.arange(3)), abs=0.01)
    radii = [round(float(each.get("r")) * times) for each in end if each.get("r")]
    assert [radii.count(each) for each in (18, 54, 24, 96)] == [1, 3, 3, 1]


def test_exhibits_can_be_told_step_by_step_in_both_languages():
    exhibits = make_sheet(
        Study(parse_project(starter_text("gears-from-task", "en"))), "gears"
    ).exhibits
    records = [each for each in exhibits if each.construction]
    assert {"shift_choice", "cutting", "mesh", "teeth", "velocity_lines", "willis"} <= {
        each.topic for each in records
    }
    for exhibit in records:
        steps = exhibit.construction.steps
        for step in steps:
            assert re.search("[а-я]", step.reason.text("ru")) and step.reason.text("en")
        if exhibit.draw:
            first, last = (exhibit.draw(exhibit.mu, Reveal(n - 1, n)) for n in (1, len(steps)))
            counts = [sum(len(group.shapes) for group in each.groups) for each in (first, last)]
            assert counts[0] < counts[1]
