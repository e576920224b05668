import json
import math

import numpy as np
import pytest
from pytest import approx

from planbuilder.chapters.common.study import Study
from planbuilder.chapters.transfer.functions import functions_of
from planbuilder.chapters.transfer.loops import loops_of
from planbuilder.construction.formulas import evaluate, value_of
from planbuilder.construction.geometry import cross, dot, unit
from planbuilder.project.reader import parse_project
from planbuilder.project.sheets import make_sheet, sheet_names
from planbuilder.project.starters import starter_text
from tests.support.linkages import four_bar_text, saved, slider_crank_text
from tests.support.svg import sheet_svgs

CRANK_ROCKER = four_bar_text(0.3, 0.08, 0.28, 0.2, 60, (0.3, 0.2))


def solved(run, tmp_path, text, keys=""):
    outcome = run("solve", saved(tmp_path, f"{text}\n[transfer]\n{keys}"), "--json")
    document = json.loads(outcome.out, parse_constant=pytest.fail)
    return document["transfer"], document["notices"]


def starter(name):
    return functions_of(Study(parse_project(starter_text(name, "en"))))


def opposite(side, first, second):
    return math.degrees(math.acos((first**2 + second**2 - side**2) / (2 * first * second)))


@pytest.mark.parametrize(
    ("lengths", "kind", "turns"),
    [
        ((0.3, 0.08, 0.28, 0.2), "crank-rocker", True),
        ((0.08, 0.3, 0.28, 0.2), "double-crank", True),
        ((0.3, 0.28, 0.1, 0.26), "double-rocker", False),
        ((0.3, 0.28, 0.26, 0.1), "rocker-crank", False),
        ((0.4, 0.2, 0.25, 0.22), "triple-rocker", False),
        ((0.3, 0.1, 0.3, 0.1), "change-point", True),
    ],
)
def test_grashof_classes_agree_with_the_motion(lengths, kind, turns):
    mechanism = Study(parse_project(four_bar_text(*lengths, 60, (0.35, 0.2)))).mechanism
    (loop,) = loops_of(mechanism)
    assert (loop.kind, loop.is_grashof) == (kind, kind != "triple-rocker")
    assert mechanism.turns_fully == turns


def test_a_crank_rocker_by_its_triangles(run, tmp_path):
    found, notices = solved(run, tmp_path, CRANK_ROCKER, "pressure_angle = 30")
    least, greatest = (opposite(diagonal, 0.28, 0.2) for diagonal in (0.22, 0.38))
    assert found["loops"][0]["transmission_angles"] == approx([least, greatest])
    assert found["pressure_angles"]["3"]["greatest"]["value"] == approx(90 - least)
    toggles = [opposite(0.2, 0.3, 0.36), 180 + opposite(0.2, 0.3, 0.2)]
    advantage = found["mechanical_advantage"]
    assert sorted(advantage["toggles"]) == approx(toggles) and advantage["greatest"] is None
    swing = opposite(0.36, 0.3, 0.2) - opposite(0.2, 0.3, 0.2)
    ends = found["displacement"]
    assert ends["greatest"]["value"] - ends["least"]["value"] == approx(swing)
    assert any("above its limit of 30°" in each for each in notices)


@pytest.mark.parametrize("omega", [10, -10])
def test_an_offset_slider_crank_by_its_formula(run, tmp_path, omega):
    text = slider_crank_text(0.1, 0.3, 20, (0.4, 0), through=(0, 0.04))
    found, _ = solved(run, tmp_path, text.replace("omega = 10", f"omega = {omega}"))
    step = math.tau / 20_000
    angles = math.radians(20) + np.sign(omega) * step * np.arange(-1, 20_002)
    x = 0.1 * np.cos(angles) + np.sqrt(0.09 - (0.1 * np.sin(angles) - 0.04) ** 2)
    x *= np.sign((x[1 + 20_000 // 12] - x[1]) * found["positions"][1]["displacement"])
    first, second = np.gradient(x, step)[1:-1], np.diff(x, 2) / step**2
    for name, values in (("first", first), ("second", second)):
        ends = [found[name][end]["value"] for end in ("least", "greatest")]
        assert ends == approx([values.min(), values.max()], rel=1e-5)
        assert found["positions"][3][name] == approx(values[5000], rel=1e-5)
    assert found["mechanical_advantage"]["least"]["value"] == approx(1 / np.abs(first).max())
    steepest = found["pressure_angles"]["3"]["greatest"]
    assert steepest == approx(
        {"value": math.degrees(math.asin(0.14 / 0.3)), "drive": 270}, abs=1e-4
    )
    assert found["loops"][0]["class"] == "slider-crank"


def test_a_cylinder_pushes_along_itself():
    functions = starter("cylinder-rocker")
    (driven,) = functions.driven
    scene = functions.numbered.scene
    along = scene.poses[functions.mechanism.model.drives[0].piston].axis
    arm = unit(scene.points[driven.joint.at] - scene.points[driven.support.at])
    expected = np.degrees(np.arcsin(np.abs(dot(along, arm))))
    assert functions.pressure(driven)(functions.numbered) == approx(expected)


def test_the_force_on_a_lead_of_a_triad_passes_through_the_crossing_of_the_others():
    functions = starter("triad")
    group, points = functions.mechanism.structure.groups[-1], functions.numbered.scene.points
    leads = {
        link: [points[pair.at] for pair in group.pairs_of(link)]
        for link in group.links
        if len(group.pairs_of(link)) == 2
    }
    assert len(functions.driven) == 2
    for driven in functions.driven:
        (a, b), (c, d) = (ends for link, ends in leads.items() if link != driven.link)
        crossing = a + (b - a) * cross(c - a, d - c) / cross(b - a, d - c)
        push = functions.statics.push(functions.numbered.scene, driven)
        assert cross(push.force, unit(crossing - push.at)) == approx(0, abs=1e-9)


def test_several_drives_have_no_one_advantage():
    assert starter("two-drives").least_advantage is None


@pytest.mark.parametrize(
    ("text", "paper"),
    [
        (CRANK_ROCKER + '[transfer]\nlinks = [2]\npoints = ["B"]\npressure_angle = 30', "A1"),
        (four_bar_text(0.3, 0.1, 0.3, 0.1, 60, (0.35, 0.1)), "A4"),
    ],
    ids=["crank-rocker", "parallelogram"],
)
def test_the_sheet_has_its_graphs_and_clear_lettering(text, paper):
    pages = sheet_svgs(parse_project(text), "transfer", paper)
    assert not [faults for page in pages if (faults := page.faults())]
    graphs = [view for page in pages for view in page.views("diagram")]
    assert len(graphs) == (9 if paper == "A1" else 5)


def test_every_formula_gives_its_result():
    study = Study(parse_project(CRANK_ROCKER))
    assert "transfer" not in sheet_names(study)
    exhibits = make_sheet(study, "transfer").exhibits
    worked = [each for exhibit in exhibits for each in exhibit.calculations if each.formula]
    found = [evaluate(each.formula, lambda leaf: value_of(leaf, {})) for each in worked]
    assert len(worked) == 6 and found == approx([each.result.number for each in worked])


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ("output = 7", "output"),
        ("links = [0]", "links"),
        ('points = ["Z"]', "points"),
        ('points = "B"', "points"),
        ("pressure_angle = 90", "pressure_angle"),
    ],
)
def test_bad_keys_are_named(run, tmp_path, keys, key):
    outcome = run("solve", saved(tmp_path, f"{CRANK_ROCKER}[transfer]\n{keys}"))
    assert outcome.status == 2 and f"transfer.{key}: " in outcome.err
