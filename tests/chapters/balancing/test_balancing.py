"""Balancing, against hand calculation and the independent solver."""

import json
import re

import numpy as np
import pytest

from planbuilder.api import load
from planbuilder.chapters.balancing.report import balance_of
from planbuilder.chapters.common.study import Study
from planbuilder.construction.formulas import evaluate, value_of
from planbuilder.core.errors import InputError
from planbuilder.drawing.views.reveal import Reveal
from planbuilder.project.reader import parse_project
from planbuilder.project.report import asked_motion, json_document
from planbuilder.project.sheets import make_sheet
from tests.support.paths import CASES, SAMPLES
from tests.support.reference import Reference
from tests.support.svg import sheet_svgs

SAMPLE_PAPERS = {"balancing": "A1", "balancing-double-crank": "A4", "balancing-slider-crank": "A3"}


def linkage(lengths, options="", centers=None, masses=(2, 6, 4), drive="link = 1\nangle = 70"):
    """A four-bar of four lengths, the last the frame's; or a slider-crank of two."""
    is_four_bar = len(lengths) == 4
    centers = centers or [(0.5 * length, 0) for length in (*lengths, 0)]
    ends = ['["O", "A"]', '["A", "B"]', '["C", "B"]' if is_four_bar else '["B"]']
    sizes = [f"length = {each}" for each in lengths[:3]] + ['slides_on = "x"']
    other = f"points.C = [{lengths[3]}, 0]" if is_four_bar else "guides.x = { through = [0, 0] }"
    links = [
        f"{n + 1} = {{ axis = {ends[n]}, {sizes[n]}, mass = {masses[n]}, "
        f"points.S{n + 1} = [{centers[n][0]}, {centers[n][1]}] }}"
        for n in range(3)
    ]
    lines = ["format = 1", "[frame]", "points.O = [0, 0]", other, "[links]", *links]
    lines += ["[drive]", drive, "omega = 10", "[assembly]", "B = [0.4, 0.3]"]
    return "\n".join([*lines, "[balancing]", options])


FOUR_BAR, DOUBLE_CRANK, SLIDER_CRANK = (0.1, 0.4, 0.3, 0.38), (0.15, 0.17, 0.18, 0.06), (0.1, 0.4)


def solved(text, positions=None):
    study = Study(parse_project(text))
    return study, json_document(study, asked_motion(study, positions))


def centers_by_reference(study, document, step, count):
    """The common centre before and after, found by the independent solver."""
    model, position = study.model, document["positions"][0]
    moving = list(model.links.values())[1:]
    poses = {
        link.id: (
            complex(*position["points"][link.axis[0]]["position"]),
            np.radians(position["links"][link.id]["angle"]),
        )
        for link in moving
    }
    own = [(link.id, link.center, link.mass) for link in moving]
    weights = document["balancing"]["counterweights"]
    added = [(each["link"], complex(*each["place"]), each["mass"]) for each in weights]
    reference, paths = Reference(model, poses), []

    def center(masses):
        moments = (m * complex(*reference.place(reference.q, link, at)) for link, at, m in masses)
        return sum(moments) / sum(m for _, _, m in masses)

    for _ in range(count):
        paths.append((center(own), center(own + added)))
        reference.turn(step, 10)
    return np.array(paths).T


def assert_formulas_hold(study):
    balance = study.once(balance_of)
    steps = balance.design.record.steps + balance.paths.steps
    for line in (line for step in steps for line in step.calculations if line.formula):
        value = evaluate(line.formula, lambda leaf: value_of(leaf, {}))
        assert value == pytest.approx(line.result.value, abs=1e-9)


def test_four_bar_by_hand():
    # The coupler puts 3 kg on each joint: (2·0.05 + 3·0.1)/0.08 = 5 kg; (4·0.15 + 3·0.3)/10 m.
    options = "counterweights.1.radius = 0.08\ncounterweights.3.mass = 10"
    found = solved(linkage(FOUR_BAR, options))[1]["balancing"]
    assert [each["mass"] for each in found["substitute_masses"]] == pytest.approx([3, 3])
    weights = [(w["mass"], w["radius"], w["angle"], *w["place"]) for w in found["counterweights"]]
    assert np.array(weights) == pytest.approx(
        np.array([(5, 0.08, 180, -0.08, 0), (10, 0.15, 180, -0.15, 0)])
    )
    assert found["after"] == {
        "mass": pytest.approx(27),
        "center_travel": [0, 0],
        "largest_shaking_force": 0,
    }


def test_slider_crank_by_hand():
    # The rod takes (6·0.2 + 4·0.4)/0.2 = 14 kg, and the crank (2·0.05 + 24·0.1)/0.1 = 25 kg.
    found = solved(linkage(SLIDER_CRANK, "counterweights.2.radius = 0.2"))[1]["balancing"]
    masses = {each["link"]: each["mass"] for each in found["counterweights"]}
    assert masses == pytest.approx({"2": 14, "1": 25})


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    ("lengths", "options"),
    [
        (FOUR_BAR, ""),
        (FOUR_BAR, "counterweights.1 = {}\ncounterweights.2.mass = 5"),
        (DOUBLE_CRANK, "counterweights.1.radius = 0.07"),
        (DOUBLE_CRANK, "counterweights.2 = {}\ncounterweights.3.radius = 0.2"),
        (SLIDER_CRANK, ""),
    ],
)
def test_the_centre_stands_still_wherever_the_links_have_theirs(lengths, options, seed):
    centers = np.random.default_rng(seed).uniform(-0.2, 0.3, (3, 2)).tolist()
    study, document = solved(linkage(lengths, options, centers), 6)
    before, after = centers_by_reference(study, document, 60, 6)
    assert np.abs(before - before[0]).max() > 0.01
    assert np.abs(after - after[0]).max() < 1e-11
    for when, path in (("before", before), ("after", after)):
        found = [complex(*each["center_of_mass"][when]) for each in document["positions"]]
        assert found == pytest.approx(path, abs=1e-9)
    assert_formulas_hold(study)


@pytest.mark.parametrize("drive", ["link = 3\nangle = 100", "link = 2\nangle = 30"])
def test_any_link_may_drive(drive):
    study, document = solved(linkage(FOUR_BAR, masses=(0, 6, 0), drive=drive))
    after = centers_by_reference(study, document, 1, 3)[1]
    assert np.abs(after - after[0]).max() < 1e-11


@pytest.mark.parametrize("share", [0, 0.5, 1])
def test_partial_balancing_leaves_the_textbook_force(share):
    # With 7 kg reciprocating, the dead centre keeps m·r·ω²·(1 − k + λ), and across is k·m·r·ω².
    text = linkage(SLIDER_CRANK, f"share = {share}", drive="link = 1\nangle = 0")
    study, document = solved(text, 4)
    assert [each["link"] for each in document["balancing"]["counterweights"]] == ["1"]
    dead, upright = (each["shaking_force"]["after"] for each in document["positions"][:2])
    assert dead == pytest.approx([7 * 0.1 * 100 * (1 - share + 0.25), 0])
    assert upright[1] == pytest.approx(-share * 7 * 0.1 * 100)
    assert_formulas_hold(study)


def test_rotating_masses_of_a_lopsided_rod_are_balanced_wholly():
    # What is left moves with the slider, so the centre runs along a straight line.
    centers = [(0.03, -0.02), (0.1, 0.05), (0, 0)]
    study, document = solved(linkage(SLIDER_CRANK, "share = 0", centers))
    after = centers_by_reference(study, document, 50, 5)[1]
    assert np.abs(((after - after[0]) / (after[1] - after[0])).imag).max() < 1e-9


def test_a_link_that_is_balanced_already_gets_no_counterweight():
    centers = [(-0.15, 0), (0.2, 0), (-0.5, 0)]
    weights = solved(linkage(FOUR_BAR, "", centers))[1]["balancing"]["counterweights"]
    # Link 3 is overhung, so its counterweight lies on the side of its joint.
    assert [(each["link"], each["angle"]) for each in weights] == [("3", 0)]
    assert weights[0]["mass"] == pytest.approx((4 * 0.5 - 3 * 0.3) / 0.1)


def test_a_counterweight_far_outside_is_reported():
    notices = solved(linkage(FOUR_BAR, 'counterweights.3.mass = "10 g"'))[1]["notices"]
    assert "link 3 stands 150 m" in notices[0]


def test_a_parallelogram_has_no_force_where_it_lies_flat(run, tmp_path):
    path = tmp_path / "flat.toml"
    path.write_text(linkage((0.1, 0.4, 0.1, 0.4), drive="link = 1\nangle = 90"), encoding="utf-8")
    document = json.loads(run("solve", path, "--json", "--positions", 4).out)
    forces = [each["shaking_force"]["after"] for each in document["positions"]]
    assert forces == [[0, 0], None, [0, 0], None]
    assert document["balancing"]["before"]["largest_shaking_force"] == pytest.approx(90, rel=1e-3)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ((CASES / "press.toml").read_text("utf-8") + "[balancing]", "moving links here is 5"),
        ((SAMPLES / "scotch-yoke.toml").read_text("utf-8") + "[balancing]", "moving or curved"),
        (linkage(FOUR_BAR, masses=(0, 0, 0)), "no link has a mass"),
        (linkage(FOUR_BAR, "share = 0.5"), "balancing.share: partial balancing is for"),
        (linkage(FOUR_BAR, "counterweights = { 1 = {}, 2 = {}, 3 = {} }"), "two counterweights"),
        (linkage(FOUR_BAR, "counterweights.7 = {}"), "balancing.counterweights.7"),
        (linkage(FOUR_BAR, "counterweights.1 = { mass = 1, radius = 1 }"), "counterweights.1.mass"),
        (linkage(FOUR_BAR, "counterweights.1.radius = 0"), "counterweights.1.radius"),
        (linkage(SLIDER_CRANK, "share = 50"), "from 0 to 1"),
        (linkage(SLIDER_CRANK, "counterweights.3 = {}"), "on the slider"),
        (linkage(SLIDER_CRANK, "share = 0\ncounterweights.2 = {}"), "one counterweight"),
    ],
    ids=lambda each: each[:20],
)
def test_refusals_name_the_cause(text, words):
    with pytest.raises(InputError, match=re.escape(words)):
        solved(text)


@pytest.mark.parametrize(("name", "paper"), SAMPLE_PAPERS.items())
def test_the_sheet_is_legible_and_to_scale(name, paper):
    model = load(SAMPLES / f"{name}.toml")
    pages = sheet_svgs(model, "balancing", paper)
    assert not any(page.faults() for page in pages)
    view = [view for page in pages for view in page.views("mechanism")][1]
    mu, points = float(view.get("data-mu")), pages[0].points(view)

    def tagged(attribute):
        return {
            c.get(attribute): complex(float(c.get("cx")), -float(c.get("cy")))
            for c in view.findall(f".//*[@{attribute}]")
        }

    # The marked centre is where the drawn masses put it.
    weights = json_document(study := Study(model), asked_motion(study))["balancing"]
    masses = [(link.mass, points[link.center_name]) for link in model.links.values() if link.mass]
    for each in weights["counterweights"]:
        masses.append((each["mass"], tagged("data-counterweight")[each["link"]]))
        assert abs(masses[-1][1] - points[each["pivot"]]) * mu == pytest.approx(
            each["radius"], 1e-3
        )
    center = sum(mass * at for mass, at in masses) / sum(mass for mass, _ in masses)
    assert tagged("data-center")["after"] == pytest.approx(center, abs=0.02)


def test_counterweights_appear_step_by_step():
    exhibits = make_sheet(Study(parse_project(linkage(FOUR_BAR))), "balancing").exhibits
    scheme = exhibits[1]
    frames = [scheme.draw(scheme.mu, Reveal(n, n + 1)) for n in range(3)]
    counts = [
        sum("counterweight" in getattr(shape, "data", {}) for g in f.groups for shape in g.shapes)
        for f in frames
    ]
    assert counts == [0, 1, 2]
