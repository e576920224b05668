import json
import math
from functools import cache
from itertools import combinations

import numpy as np
import pytest
from pytest import approx

from planbuilder.chapters.centers.chart import chart_of
from planbuilder.chapters.centers.finding import Centers
from planbuilder.chapters.centers.speeds import Speeds
from planbuilder.chapters.common.study import Study
from planbuilder.construction.formulas import evaluate, value_of
from planbuilder.construction.geometry import cross, one
from planbuilder.project.reader import parse_project
from planbuilder.project.sheets import sheet_names
from planbuilder.project.starters import starter_text
from tests.support.linkages import four_bar_text, saved, slider_crank_text
from tests.support.random_chains import random_chain
from tests.support.svg import sheet_svgs

SQUARE = four_bar_text(0.4, 0.3, math.hypot(0.4, 0.2), 0.5, 90, (0.4, 0.5))
"""Crank and rocker stand upright, 0.3 and 0.5 high."""
STARTERS = ["press", "triad", "class-four", "rolling-lever", "tilter", "two-drives", "scotch-yoke"]


@cache
def study_of(source):
    if isinstance(source, int):
        return Study(random_chain(source).model())
    return Study(parse_project(starter_text(source, "en")))


def solved(run, tmp_path, text):
    (position,) = json.loads(run("solve", saved(tmp_path, text), "--json").out)["positions"]
    return {"".join(each["links"]): each["at"] for each in position["instant_centers"]}


def test_a_four_bar_with_parallel_sides(run, tmp_path):
    centers = solved(run, tmp_path, SQUARE)
    assert list(centers) == ["01", "02", "03", "12", "13", "23"]
    # The coupler climbs 1 in 2, and so meets the frame's line 0.6 behind the crank.
    assert centers["13"] == approx([-0.6, 0]) and centers["02"] is None
    assert centers["23"] == approx([0.4, 0.5])


def test_a_slider_crank_at_its_dead_centre(run, tmp_path):
    centers = solved(run, tmp_path, slider_crank_text(0.1, 0.3, 0, (0.4, 0)))
    assert centers["02"] == approx([0.4, 0]) and centers["13"] == approx([0, 0])
    assert centers["03"] is None


def test_a_drive_at_rest_has_the_same_centres_and_no_velocities(run, tmp_path):
    resting = SQUARE.replace("omega = 10", "omega = 0")
    assert solved(run, tmp_path, resting)["13"] == approx([-0.6, 0])
    (page,) = sheet_svgs(parse_project(resting), "centers", "A3")
    assert page.views("centers") and not page.views("center-velocities")


def test_links_at_rest_on_each_other_take_the_centre_of_the_positions_beside():
    study = study_of("shaper")
    extreme = study.cycle.span[0]
    there, beside = (
        Centers(study.mechanism, study.mechanism.motion(value)).all
        for value in (extreme, extreme + 1e-3)
    )
    for pair in (("0", "4"), ("3", "5")):
        assert there[pair].at == approx(beside[pair].at, abs=1e-5)


@pytest.mark.parametrize("source", [*STARTERS, *range(3)])
def test_a_centre_stays_put_on_both_of_its_links(source):
    """By positions alone: over a small move, the two links carry it to one place."""
    study = study_of(source)
    chart, mechanism = chart_of(study), study.mechanism
    value, step = chart.centers.motion.drive[0], 1e-3 if mechanism.is_rotary else 1e-5
    before, after = (mechanism.scene(value + way * step) for way in (-1, 1))

    def moved(link, at):
        pose = chart.scene.poses[link]
        local = (at - one(pose.anchor)) / one(pose.axis) + one(pose.local)
        return one(after.world(link, local) - before.world(link, local))

    links = [link for link in study.model.links if link not in mechanism.chain.rollers]
    assert len(chart.centers.all) == math.comb(len(study.model.links), 2)
    for pair in combinations(links, 2):
        at, towards = chart.centers.all[pair].at, chart.centers.all[pair].towards
        place = 0j if at is None else at
        gap = moved(pair[0], place) - moved(pair[1], place)
        scale = max(abs(moved(link, place + mechanism.size)) for link in links)
        slip = abs(gap) if at is not None else abs(cross(1j * towards, gap))
        assert slip < 1e-5 * scale


@pytest.mark.parametrize("source", [*STARTERS, *range(3)])
def test_the_construction_can_be_followed_with_a_ruler(source):
    chart = chart_of(study_of(source))
    known, every = set(chart.route.primary), chart.centers.all
    for finding in chart.route.findings:
        center = every[finding.links]
        for locus in finding.loci:
            assert known.issuperset(locus.known)
            triples = [
                [e.at.real, e.at.imag, 1]
                if e.at is not None
                else [e.towards.real, e.towards.imag, 0]
                for e in (*locus.ends, center)
            ]
            assert np.linalg.det(triples) == approx(0, abs=1e-7 * np.abs(triples).max() ** 2)
        known.add(finding.links)
    assert known == set(every)
    beyond = [each.links for each in chart.route.findings if not each.loci]
    assert len(beyond) == (source == "two-drives")
    speeds, scales = Speeds(chart), {"mechanism": 0.002}
    for each in filter(lambda each: each.formula, speeds.record.calculations):
        found = evaluate(each.formula, lambda leaf: value_of(leaf, scales))
        assert found == approx(each.result.number, abs=1e-9)
    for name, speed in speeds.speeds.items():
        assert speed.number == approx(abs(one(chart.centers.motion.velocity(name))))


def test_the_sheet_comes_only_when_asked_for(run, tmp_path):
    assert "centers" not in sheet_names(Study(parse_project(SQUARE)))
    assert "centers" in sheet_names(Study(parse_project(SQUARE + "[centers]")))
    assert "I13" not in run("solve", saved(tmp_path, SQUARE)).out
    assert "I13" in run("solve", saved(tmp_path, SQUARE + "[centers]")).out
    several = json.loads(run("solve", saved(tmp_path, SQUARE), "--json", "--positions", 2).out)
    assert "instant_centers" not in several["positions"][0]


@pytest.mark.parametrize(("reach", "name"), [(2, "I13"), (0.1, "to I13")])
def test_centres_off_the_drawing_are_pointed_at(reach, name):
    pages = sheet_svgs(parse_project(f"{SQUARE}[centers]\nreach = {reach}"), "centers", "A3")
    assert len(pages) == 1 and not pages[0].faults()
    assert {name, "I02 → ∞", "I01I03 × I12I23"} <= set(pages[0].texts)


@pytest.mark.parametrize(
    ("extra", "cause"),
    [
        ("[centers]\nposition = 2", "only in a file with"),
        ("[cycle]\n[centers]\nposition = 40", "40"),
    ],
)
def test_a_position_that_does_not_exist_is_refused(run, tmp_path, extra, cause):
    text = four_bar_text(0.3, 0.08, 0.28, 0.2, 60, (0.3, 0.2), extra)
    outcome = run("draw", saved(tmp_path, text), "--sheet", "centers", "-o", tmp_path)
    assert outcome.status == 2 and "centers.position" in outcome.err and cause in outcome.err
