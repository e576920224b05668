"""Inputs that break other programs, and the cycle's extreme positions."""

import json
import math
import re

import numpy as np
import pytest

import planbuilder
from planbuilder import InputError
from planbuilder.linkage.kinematics.cycle import MotionCycle
from planbuilder.linkage.kinematics.mechanism import Mechanism
from planbuilder.project.reader import parse_project
from tests.linkage.test_kinematics import assert_agrees
from tests.support.linkages import four_bar, four_bar_text, saved, slider_crank, slider_crank_text
from tests.support.paths import CASES, SAMPLES
from tests.support.reference import Reference


def degrees_in(message):
    return [float(each.replace("−", "-")) for each in re.findall(r"(−?[\d.]+)°", message)]


def test_a_centric_slider_crank_turns_fully_from_its_dead_centre():
    solution = planbuilder.solve(slider_crank(0.03, 0.1, 0, (0.13, 0)), positions=360)
    x = solution.points["B"].position[:, 0]
    assert (x.min(), x.max()) == pytest.approx((0.07, 0.13))
    assert not solution.singular.any()


@pytest.mark.parametrize("angle", [90, 89.95])
def test_an_upright_guide_is_as_exact_as_any(angle):
    solution = planbuilder.solve(
        slider_crank(0.03, 0.1, 0, (0, 0.1), guide_angle=angle), positions=24
    )
    turned = np.radians(solution.drive - angle)
    travel = 0.03 * np.cos(turned) + np.sqrt(0.1**2 - (0.03 * np.sin(turned)) ** 2)
    way = np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle))])
    assert solution.points["B"].position == pytest.approx(travel[:, None] * way, abs=1e-14)


@pytest.mark.parametrize("count", [7, 12, 360])
def test_a_parallelogram_stays_one(count):
    solution = planbuilder.solve(four_bar(0.1, 0.03, 0.1, 0.03, 90, (0.1, 0.03)), positions=count)
    coupler = solution.points["B"].position - solution.points["A"].position
    assert coupler == pytest.approx(np.tile([0.1, 0], (count, 1)), abs=1e-7)
    assert list(solution.singular) == list(solution.drive % 180 == 0)
    assert np.asarray(solution.links["3"].omega)[~solution.singular] == pytest.approx(10)
    assert list(np.ma.getmaskarray(solution.links["3"].omega)) == list(solution.singular)


def test_a_flat_position_is_reported_as_singular(run, tmp_path):
    path = saved(tmp_path, four_bar_text(0.1, 0.03, 0.1, 0.03, 90, (0.1, 0.03)))
    outcome = run("solve", path, "--positions", 4, "--json")
    positions = json.loads(outcome.out)["positions"]
    assert [each["singular"] for each in positions] == [False, True, False, True]
    assert positions[1]["points"]["B"]["velocity"] is None
    assert "180° is singular" in outcome.err
    assert run("solve", path, "--positions", 4).status == 0


def test_a_kite_passes_the_place_where_its_pivots_meet():
    solution = planbuilder.solve(four_bar(0.1, 0.1, 0.2, 0.2, 90, (0.2, 0.2)), positions=72)
    path = solution.points["B"].position
    assert np.linalg.norm(np.diff(path, axis=0), axis=1).max() < 0.02


def test_angles_in_any_order_give_one_assembly():
    mechanism = Mechanism(four_bar(1, 0.5, 1.2, 0.8, 0, (1.5, 0.6)))
    angles = np.random.default_rng(1).uniform(-360, 360, 50)
    points = mechanism.scene(angles).points
    assert np.all(((points["B"] - points["A"]) / (points["C"] - points["A"])).imag > 0)


def test_a_crank_that_just_fails_grashof_is_told_its_range():
    with pytest.raises(InputError) as refusal:
        planbuilder.solve(four_bar(1, 0.5, 0.9, 0.59999, 10, (1, 0.6)), positions=4)
    limit = math.degrees(math.acos((1 + 0.5**2 - 1.49999**2) / (2 * 0.5)))
    assert degrees_in(str(refusal.value)) == pytest.approx([-limit, limit], abs=0.006)
    assert "links 2, 3" in str(refusal.value) and "joint B" in str(refusal.value)


def test_a_position_that_cannot_assemble_is_told_where_it_can():
    with pytest.raises(InputError) as refusal:
        planbuilder.solve(four_bar(1, 0.5, 0.6, 0.6, 180))
    limit = math.degrees(math.acos((1 + 0.5**2 - 1.2**2) / (2 * 0.5)))
    assert degrees_in(str(refusal.value)) == pytest.approx([180, -limit, limit], abs=0.006)


def test_a_dead_point_is_said_to_be_singular(run, tmp_path):
    outcome = run(
        "solve", saved(tmp_path, slider_crank_text(1, 3, 90, (0.1, -2), (0, -2))), "--json"
    )
    assert (outcome.status, outcome.out) == (2, "")
    assert "90° is singular" in outcome.err


def test_without_a_hint_the_line_for_the_other_assembly_is_printed(run, tmp_path):
    text = four_bar_text(1, 0.5, 1.2, 0.8, 40)
    first = run("solve", saved(tmp_path, text), "--json")
    line = first.err.splitlines()[-1]
    second = run("solve", saved(tmp_path, f"{text}[assembly]\n{line}\n"), "--json")
    heights = [
        json.loads(each.out)["positions"][0]["points"]["B"]["position"][1]
        for each in (first, second)
    ]
    assert heights[0] > 0 > heights[1]
    assert second.err == ""


def test_the_press_rocker_has_its_printed_extremes():
    cycle = MotionCycle(
        Mechanism(parse_project((CASES / "press.toml").read_text() + "[cycle]\noutput = 3"))
    )
    assert cycle.stroke.begins % 360 == pytest.approx(41.95, abs=0.01)
    assert cycle.stroke.ends % 360 == pytest.approx(360 - 156.65, abs=0.01)
    assert [round(cycle.stroke.working_angle), round(cycle.stroke.idle_angle)] == [199, 161]
    assert [position.number for position in cycle.positions if position.is_extreme] == ["0", "6′"]
    assert len(cycle.positions) == 13


def test_an_offset_slider_has_the_stroke_of_its_triangle():
    cycle = MotionCycle(Mechanism(slider_crank(0.1, 0.4, 20, (0.5, 0), (0, 0.05), extra="[cycle]")))
    assert cycle.stroke.length == pytest.approx(
        math.sqrt(0.5**2 - 0.05**2) - math.sqrt(0.3**2 - 0.05**2)
    )
    overlap = math.degrees(math.asin(0.05 / 0.3) - math.asin(0.05 / 0.5))
    assert cycle.stroke.working_angle == pytest.approx(180 + overlap, abs=1e-7)


def test_a_slotted_link_returns_quickly():
    stroke = MotionCycle(Mechanism(planbuilder.load(SAMPLES / "slotted-link.toml"))).stroke
    assert stroke.length == pytest.approx(2 * math.asin(120 / 300))
    assert stroke.working_angle == pytest.approx(180 + math.degrees(stroke.length))


def test_a_crank_that_cannot_turn_gets_a_cycle_over_its_range():
    cycle = MotionCycle(
        Mechanism(four_bar(1, 0.5, 0.6, 0.6, 0, (0.7, 0.5), extra="[cycle]\npositions = 6"))
    )
    limit = math.degrees(math.acos((1 + 0.5**2 - 1.2**2) / (2 * 0.5)))
    values = [position.value for position in cycle.positions]
    assert -limit < values[0] < -0.9 * limit and 0.9 * limit < values[-1] < limit
    assert len(values) == 6


def test_a_cylinder_moves_in_equal_steps_of_travel():
    solution = planbuilder.solve(planbuilder.load(CASES / "cylinder.toml"), positions=6)
    reach = np.linalg.norm(solution.points["B"].position, axis=1)
    assert reach == pytest.approx(0.5 + solution.drive)
    assert np.diff(solution.drive) == pytest.approx(solution.drive[1] - 0.25)


def test_an_iterated_group_stops_at_its_dead_point_with_whole_links():
    text = (CASES / "triad.toml").read_text().replace("length = 0.04", "length = 0.055")
    model = parse_project(text + "[cycle]")
    with pytest.raises(InputError, match="links 2, 3, 4, 5"):
        planbuilder.solve(model, positions=12)
    mechanism = Mechanism(model)
    points = mechanism.scene(np.linspace(*MotionCycle(mechanism).span, 200)).points
    assert np.abs(points["G"] - points["D"]) == pytest.approx(0.28, abs=1e-10)
    assert np.abs(np.diff(points["G"])).max() < 0.02


def changed(name, *replacements):
    text = (CASES / f"{name}.toml").read_text()
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return text


FRAME_GUIDE = "[frame]\nguides.g = "
UNUSUAL = {
    "triad with a lead on a guide": changed(
        "triad",
        ('axis = ["C", "F"]\nlength = 0.27', 'axis = ["F"]\nslides_on = "g"'),
        ("[frame]", FRAME_GUIDE + "{ through = [0.46, -0.03], angle = 140 }"),
    ),
    "triad sliding on a lead": changed(
        "triad",
        ('axis = ["D", "G"]\nlength = 0.28', 'axis = ["D"]\nslides_on = "g"'),
        ("points.S3", 'guides.g = { through = "G", angle = 140 }\npoints.S3'),
    ),
    "fixed arc": changed(
        "forging",
        ("{ through = [0, 0.0299], angle = 0 }", "{ center = [-0.45, 0.4], radius = 0.38 }"),
    ),
    "curved slot": changed(
        "slotted", ('{ through = "C", angle = 0 }', "{ center = [-0.1, 0.3], radius = 0.32 }")
    ),
    "roller on an arc": changed(
        "rolling_lever",
        ("{ through = [0, 0.05], angle = 0 }", "{ center = [0.5, -0.2], radius = 0.25 }"),
    ),
    "rocker drives the cylinder": changed(
        "cylinder",
        (
            "link = 2\ntravel = 0.25\nvelocity = 0.1\nacceleration = 0.05",
            "link = 3\nangle = 120\nomega = 1\nepsilon = 2\nactuator = 2",
        ),
    ),
    "slider drives the crank": changed(
        "forging",
        (
            "link = 1\nangle = 146.59\nomega = 15.683\nepsilon = -15.515",
            "link = 3\ntravel = -0.45\nvelocity = 1\nacceleration = 3",
        ),
        ("B = [-0.5, 0.03]", "A = [-0.07, 0.1]"),
    ),
    "the coupler's angle is given": changed(
        "forging",
        ("link = 1\nangle = 146.59", "link = 2\nangle = 185"),
        ("B = [-0.5, 0.03]", "B = [-0.5, 0.03]\nA = [-0.1, 0.06]"),
    ),
    "eccentric and flat follower": """
        frame.points.O = [0, 0]
        frame.guides.y = { through = "O", angle = 90 }
        links.1.axis = ["O", "A"]
        links.1.length = 0.03
        links.1.touches = { center = "A", radius = 0.08, guide = "face" }
        links.2.axis = ["B"]
        links.2.slides_on = "y"
        links.2.guides.face = { through = [-0.1, 0], angle = 90 }
        drive = { link = 1, angle = 30, omega = 5, epsilon = 3 }
    """,
}


@pytest.mark.parametrize("name", UNUSUAL)
def test_unusual_groups_agree_with_the_independent_solver(name):
    model = parse_project(UNUSUAL[name])
    solution = planbuilder.solve(model)
    rough = {
        link: (
            complex(*solution.points[model.links[link].axis[0]].position[0].round(3)),
            round(np.radians(motion.angle[0]), 2),
        )
        for link, motion in solution.links.items()
    }
    assert_agrees(solution, 0, Reference(model, rough))


def test_the_point_of_contact_slides_along_the_common_tangent(run):
    (state,) = json.loads(run("solve", CASES / "rolling_lever.toml", "--json").out)["positions"]
    contact = state["contacts"]["4"]
    assert contact["position"] == pytest.approx([0.50973026014, 0.05])
    assert contact["sliding_velocity"] == pytest.approx([0.05057017945 + 0.1040147391 * 0.04, 0])


def test_a_powering_piston_is_the_output_with_its_own_travel():
    mechanism = Mechanism(parse_project(UNUSUAL["rocker drives the cylinder"]))
    step = 1e-4
    motion = mechanism.analogues(120 + np.degrees([-step, 0, step]))
    travel, speed, acceleration = MotionCycle(mechanism).output.state(motion)
    assert travel == pytest.approx(np.abs(motion.position("B")) - 0.5)
    assert speed[1] == pytest.approx((travel[2] - travel[0]) / (2 * step))
    assert acceleration[1] == pytest.approx(np.diff(travel, 2)[0] / step**2, rel=1e-5)


def test_a_change_point_between_the_steps_gets_a_notice(run, tmp_path):
    path = saved(tmp_path, slider_crank_text(1, 3, 0, (3.2, -2), (0, -2)))
    assert "singular position at 90°" in run("solve", path, "--positions", 7).err


def test_with_two_drives_the_range_is_not_shifted_by_a_turn():
    with pytest.raises(InputError) as refusal:
        planbuilder.solve(planbuilder.load(CASES / "arc_guide.toml"), positions=12)
    low, high = degrees_in(str(refusal.value))
    crank, carrier = math.radians(high), math.radians(60 - 0.4 * (high - 70))
    apart = abs(0.1 * np.exp(1j * crank) - (0.4 - 0.2j) - 0.12 * np.exp(1j * carrier))
    assert low < 70 < high < 430 and apart == pytest.approx(0.36 + 0.25, abs=1e-4)


def test_a_table_over_the_turn_starts_from_the_extreme_nearest_to_the_drive(run, tmp_path):
    table = 'direction = 0\nover = "turn"\ntable = [[0, 0], [360, 1000]]'
    text = changed("forging", ("force = [67695, 0]", table)) + "[cycle]"
    outcome = run("solve", saved(tmp_path, text), "--json")
    assert json.loads(outcome.out)["cycle"]["start"] == pytest.approx(176.59, abs=0.005)
    assert "counted from 176.59°" in outcome.err


def test_a_run_too_long_for_one_piece_is_whole_and_keeps_its_singular_positions():
    parallelogram = four_bar(0.1, 0.03, 0.1, 0.03, 90, (0.1, 0.03))
    solution = planbuilder.solve(parallelogram, positions=90_000)
    crank = 0.03 * np.exp(1j * np.radians(solution.drive))
    x, y = solution.points["B"].position.T
    np.testing.assert_allclose(x + 1j * y, 0.1 + crank, atol=1e-8)
    assert solution.points["O"].position.shape == (90_000, 2)
    assert solution.drive[solution.singular] == pytest.approx([180, 360])
    assert solution.links["3"].omega.mask.sum() == 2
