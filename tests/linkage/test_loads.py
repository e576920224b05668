"""Varying loads, friction and the results over the cycle."""

import json
import math

import numpy as np
import pytest

from planbuilder import InputError
from planbuilder.chapters.common.forces import forces_of
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.forces.over_cycle import cycle_forces, losses_of
from planbuilder.linkage.forces.load_notices import load_notices
from planbuilder.linkage.forces.loads import external_loads
from planbuilder.project.reader import parse_project
from planbuilder.project.report import asked_motion, json_document
from tests.support.force_mechanisms import (
    ENGINE,
    FRICTION,
    PUSH,
    TABLE,
    WORKING,
    case_text,
)
from tests.support.linkages import four_bar_text, slider_crank_text

MOVED_AT_90 = 0.5 - math.sqrt(0.4**2 - 0.1**2)


def study_of(text):
    return Study(parse_project(text, language="en"))


def sizes(text, turned):
    study = study_of(text)
    motion = study.mechanism.motion(study.cycle.span[0] + np.array(turned, float))
    (load,) = external_loads(study.cycle, motion)
    return list(load.force.real + load.moment)


def test_a_load_of_one_stroke():
    assert sizes(ENGINE + WORKING, [0, 90, 180, 181, 359]) == [1000, 1000, 1000, 0, 0]
    assert sizes(ENGINE + WORKING.replace("working", "idle"), [0, 90, 181]) == [0, 0, 1000]


def test_a_table_over_the_turn_keeps_its_jumps():
    load = TABLE + 'over = "turn"\ntable = [[90, 5], [180, 5], [180, 0], [270, 0], [360, 90]]'
    found = sizes(ENGINE + load, [0, 89, 90, 180, 181, 300, 360])
    assert found == pytest.approx([0, 0, 5, 5, 0, 30, 90])


@pytest.mark.parametrize("end", ["0.2", '"200 mm"', '"100 %"'])
def test_a_table_over_the_stroke(end):
    load = TABLE + f'over = "stroke"\ntable = [[0, 0], [{end}, 200]]\n'
    middle = 1000 * MOVED_AT_90
    assert sizes(ENGINE + load, [0, 90, 180, 270]) == pytest.approx([0, middle, 200, middle])
    assert sizes(ENGINE + load + "working_only = true", [90, 270]) == pytest.approx([middle, 0])


def test_a_table_reaches_the_end_of_a_stroke_that_was_rounded():
    load = TABLE + 'over = "stroke"\ntable = [[0, 0], [0.199, 200]]\n'
    assert sizes(ENGINE + load, [180]) == pytest.approx([200])


def test_a_rockers_table_is_in_degrees_of_its_own_swing():
    text = case_text("press").split("[[loads]]")[0]
    study = study_of(text + '[[loads]]\nlink = 3\nover = "stroke"\ntable = [[0, 0], [90, 90]]')
    motion = study.mechanism.motion(41.9533 - np.array([0.0, 60, 120]))
    swung = (motion.angle("3")[0] - motion.angle("3")) % 360
    assert external_loads(study.cycle, motion)[0].moment == pytest.approx(swung, abs=1e-6)


def test_the_drives_work_over_a_turn_equals_the_loads():
    cycle = cycle_forces(study_of(ENGINE + WORKING))
    assert cycle.mean(cycle.forces.balancing[0]) * 2 * math.pi == pytest.approx(200, rel=1e-4)


def document(text):
    study = study_of(text)
    return json.loads(json.dumps(json_document(study, asked_motion(study)), allow_nan=False))


def test_largest_values_and_their_positions():
    largest = document(ENGINE + WORKING)["forces"]
    side = next(
        each for each in largest["largest_reactions"] if (each["on"], each["from"]) == ("3", "0")
    )
    assert side["value"] == pytest.approx(1000 * 0.1 / math.sqrt(0.4**2 - 0.1**2))
    assert side["drive"] == 90
    angle = np.radians(np.linspace(0, 180, 18001))
    moments = 100 * np.sin(angle) * (1 + np.cos(angle) / np.sqrt(16 - np.sin(angle) ** 2))
    (balancing,) = largest["largest_balancing"]
    assert balancing["value"] == pytest.approx(moments.max(), rel=1e-4)
    assert balancing["drive"] == pytest.approx(np.degrees(angle[moments.argmax()]), abs=0.3)


def test_friction_by_hand():
    # At 90° the rod translates at 1 m/s, so the pin B does not turn.
    rod, side = 1000 * 0.4 / math.sqrt(0.15), 1000 * 0.1 / math.sqrt(0.15)
    losses = [0.1 * rod * 0.03 * 10, 0.1 * rod * 0.01 * 10, 0, 0.2 * side * 1]
    found = document(ENGINE + WORKING + FRICTION)["positions"][0]["friction"]
    assert found["losses"] == pytest.approx(losses, abs=1e-9)
    assert found["efficiency"] == pytest.approx(1000 / (1000 + sum(losses)))
    assert found["self_locking"] is None


def test_efficiency_over_the_cycle():
    angle = np.radians(np.linspace(0, 180, 18001))
    slope = np.sin(angle) / np.sqrt(16 - np.sin(angle) ** 2)
    travel = np.abs(np.gradient(0.1 * np.cos(angle) + 0.1 * np.sqrt(16 - np.sin(angle) ** 2)))
    lost = np.sum(0.2 * 1000 * slope * travel)
    found = document(ENGINE + WORKING + "[friction]\nslides = 0.2")["forces"]
    assert found["efficiency"] == pytest.approx(200 / (200 + lost), rel=1e-4)


def test_a_couple_in_a_guide_presses_both_ends_of_the_block():
    study = study_of(case_text("slotted") + "[friction]\nslides = 0.1\nblock_length = 0.05")
    losses = losses_of(forces_of(study, study.mechanism.motion()))
    assert losses.pairs[-1].power == pytest.approx(0.1 * 2 * 99.65 / 0.05 * 0.58843, rel=0.01)


@pytest.mark.parametrize(("slides", "force", "locks"), [(0.52, 1, 1), (0.45, 1, 0), (0.52, -1, 0)])
def test_a_slider_locks_when_driven_past_its_angle_of_friction(slides, force, locks):
    # At 90° the rod is at arcsin(0.9) to the guide, so the limit is f = cot 64.2° = 0.484.
    text = ENGINE.split("[cycle]")[0].replace("length = 0.4", f"length = {0.1 / 0.9}")
    found = document(f"{text}{PUSH}force = [{force}, 0]\n[friction]\nslides = {slides}")
    assert found["positions"][0]["friction"]["self_locking"] == (["2", "3"] if locks else None)
    assert (
        sum("Self-locking" in notice and "2, 3" in notice for notice in found["notices"]) == locks
    )


def test_with_the_flywheels_law_the_balancing_moment_is_the_constant_driving_one():
    text = case_text("forging").split("[[loads]]")[0].replace("208.89", "0.381")
    text = text.replace("omega = 15.683\nepsilon = -15.515", "omega = 15.7")
    text += TABLE + 'over = "turn"\ntable = [[270, 0], [300, 15660], [330, 67695], [360, 150000]]\n'
    text += '[cycle]\nstart = 176.59\n[flywheel]\ndelta = 0.05\n[forces]\nmotion = "flywheel"\n'
    study = study_of(text)
    forces = forces_of(study, asked_motion(study, cycle=True))
    assert forces.balancing[0] == pytest.approx(724.5, rel=0.003)


@pytest.mark.parametrize(
    ("extra", "key", "cause"),
    [
        (TABLE + 'over = "turn"\ntable = [[0, 0], [720, 1]]', "table", "turns = 2"),
        (TABLE + 'over = "turn"\ntable = [[5, 0], [5, 1]]', "table", ""),
        (TABLE + 'over = "stroke"\ntable = [[0, 0], [200, 1]]', "table", "from 0 to 0.2\xa0m"),
        (TABLE + 'over = "stroke"\ntable = [[0.1, 0], ["90%", 1]]', "table", "percent"),
        ('[[loads]]\nlink = 1\nover = "stroke"\ntable = [[0, 0], [9, 1]]', "over", "no stroke"),
        (WORKING + "idle_only = true", "idle_only", "working_only"),
        ('[forces]\nbalancing_point = "B"', "balancing_point", "B is no such point"),
        ('[forces]\nbalancing_point = "O"', "balancing_point", "O is no such point"),
        ('[forces]\nbalancing_point = "A"\nbalancing_angle = 180', "angle", "cannot turn"),
        ('[forces]\nmotion = "flywheel"', "motion", "[flywheel]"),
        ("[friction]\npins = 0.1", "radius", "O, A, B"),
        ("[friction]\npins = 0.1\nradius = 20", "radius", "20 mm"),
        ("[friction]\nslides = 15", "slides", "not plausible"),
        ("[friction]\nradius = 0.01", "pins", "coefficient"),
    ],
)
def test_refusals(extra, key, cause):
    with pytest.raises(InputError) as refusal:
        document(ENGINE + extra)
    assert refusal.value.key.endswith(key)
    assert cause in refusal.value.cause("en")
    assert refusal.value.cause("ru") != refusal.value.cause("en")


def test_a_change_point_has_no_largest_forces():
    text = ENGINE.replace("length = 0.4", "length = 0.3").replace(
        "[0, 0], angle", "[0, -0.2], angle"
    )
    text = text.replace("angle = 90", "angle = 10.3").replace("start = 0", "start = 10.3")
    found = document(text + PUSH + "force = [10, 0]")
    assert found["forces"]["largest_reactions"] is None
    assert any("links 2, 3 passes a dead point" in notice for notice in found["notices"])


@pytest.mark.parametrize(("force", "opens"), [(-50, False), (50, True)])
def test_a_higher_pair_cannot_pull(force, opens):
    load = f'[[loads]]\nlink = 4\npoint = "K"\nforce = [0, {force}]'
    notices = document(case_text("rolling_lever") + load)["notices"]
    assert any("contact opens" in notice for notice in notices) == opens


@pytest.mark.parametrize(
    ("table", "begins"), [("[[90, 0], [180, 900]]", 0), ("[[270, 0], [360, 900]]", 180)]
)
def test_a_table_over_the_turn_tells_the_working_stroke(table, begins):
    load = f'{TABLE}over = "turn"\ntable = {table}\n[cycle]\nstart = 0'
    cycle = study_of(slider_crank_text(0.1, 0.4, 20, (0.5, 0), extra=load)).cycle
    assert math.cos(math.radians(cycle.stroke.begins - begins)) == pytest.approx(1)
    assert begins + 90 < cycle.main_position.value % 360 < begins + 180


@pytest.mark.parametrize("table", ['[["80 %", 900], ["100 %", 900]]', "[[0, 900], [0.03, 900]]"])
def test_the_forces_are_worked_out_where_the_load_acts(table):
    load = f'{TABLE}over = "stroke"\ntable = {table}\n[cycle]'
    study = study_of(slider_crank_text(0.1, 0.4, 20, (0.5, 0), extra=load))
    (found,) = external_loads(study.cycle, study.at(study.cycle.main_position))
    assert abs(found.force[0]) == pytest.approx(900)


def powers_over_a_turn(text):
    study = study_of(text)
    motion = study.mechanism.motion(np.arange(0.5, 360))
    return [
        (load.force * np.conj(motion.velocity(given.point))).real
        for given, load in zip(study.model.loads, external_loads(study.cycle, motion), strict=True)
    ]


@pytest.mark.parametrize("link", [2, 3])
@pytest.mark.parametrize("force", [500, -500])
def test_a_force_of_the_working_stroke_resists_a_rocker(link, force):
    load = f'[[loads]]\nlink = {link}\npoint = "B"\nforce = [{force}, 0]\nworking_only = true'
    (power,) = powers_over_a_turn(four_bar_text(0.3, 0.08, 0.28, 0.2, 40, (0.3, 0.2), load))
    assert power.max() <= 0 > power.min()


def two_pistons(guide_angle, *loads, extra=""):
    """Link 3 slides along x and link 5 along y, with strokes of 0.2 m."""
    second = f"""
    [frame.guides.y]
    through = [0, 0]
    angle = {guide_angle}
    [links.4]
    axis = ["A", "C"]
    length = 0.4
    [links.5]
    axis = ["C"]
    slides_on = "y"
    """
    text = slider_crank_text(0.1, 0.4, 20, (0.5, 0), extra="C = [0, 0.4]" + second + extra)
    for link, force, *keys in loads:
        text += f'[[loads]]\nlink = {link}\npoint = "{"B" if link == 3 else "C"}"\n'
        text += "\n".join([f"force = {force}", "working_only = true", *keys, ""])
    return text


def works_over_a_turn(text):
    return [power.mean() * 2 * math.pi / 10 for power in powers_over_a_turn(text)]


AS_ENGINE = '[cycle]\noutput = 3\nworking = "negative"\n'


@pytest.mark.parametrize("guide_angle", [90, 270])
@pytest.mark.parametrize(
    ("second", "extra", "works", "is_noticed"),
    [
        ([[0, -700]], "", [-200, -140], False),
        ([[0, -700]], AS_ENGINE.replace("negative", "positive"), [-200, -140], False),
        ([[0, -1000]], AS_ENGINE, [200, 200], False),
        ([[0, -700]], AS_ENGINE, [200, -140], True),
        ([[0, -700], "driving = true"], AS_ENGINE, [200, 140], False),
        ([[0, -1000], "driving = false"], AS_ENGINE, [200, -200], False),
        ([[0, -700], "driving = true"], "", [-200, 140], False),
    ],
)
def test_each_piston_has_its_own_working_stroke(guide_angle, second, extra, works, is_noticed):
    extra = extra or "[cycle]\noutput = 3\n"
    text = two_pistons(guide_angle, (3, [-1000, 0]), (5, *second), extra=extra)
    assert works_over_a_turn(text) == pytest.approx(works, rel=1e-3)
    assert is_noticed == (
        "forces.taken_as_resisting" in [e.key for e in load_notices(study_of(text).cycle)]
    )


@pytest.mark.parametrize("order", [1, -1])
def test_the_net_load_sets_the_working_stroke_in_any_order(order):
    loads = [(3, [50, 0]), (3, [-1000, 0])][::order]
    works = works_over_a_turn(two_pistons(90, *loads, extra="[cycle]\noutput = 3\n"))
    assert works[::order] == pytest.approx([10, -200], rel=1e-3)


def test_a_piston_in_a_swinging_cylinder_has_the_stroke_of_its_sliding():
    text = """
    frame.points = { O = [0, 0], C = [0.5, 0] }
    links.1 = { axis = ["O", "A"], length = 0.1 }
    links.2 = { axis = ["A", "P"], length = 0.5, slides_on = "bore" }
    links.3 = { axis = ["C"], guides.bore = { through = "C", angle = 0 } }
    drive = { link = 1, angle = 60, omega = 10 }
    assembly.P = [0.55, 0]
    loads = [{ link = 2, point = "A", force = [-1000, 0], working_only = true }]
    """
    assert works_over_a_turn(text) == pytest.approx([-200], rel=1e-3)
    assert study_of(text + "cycle.output = 2").cycle.stroke.length == pytest.approx(0.2)


def test_metres_in_a_rockers_table_get_a_notice():
    load = '[[loads]]\nlink = 3\nover = "stroke"\ntable = [[0, 10], [0.15, 10]]'
    cycle = study_of(four_bar_text(0.3, 0.08, 0.28, 0.2, 40, (0.3, 0.2), load)).cycle
    assert [notice.key for notice in load_notices(cycle)] == ["forces.little_of_the_swing"]


def test_a_cycle_against_the_drives_motion_is_refused():
    text = four_bar_text(0.3, 0.08, 0.28, 0.2, 40, (0.3, 0.2), "[cycle]\nstart = 90\nend = 10")
    with pytest.raises(InputError, match="against the drive"):
        assert study_of(text).cycle.positions
