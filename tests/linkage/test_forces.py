import cmath
import json
import math
from collections import Counter

import numpy as np
import pytest

from planbuilder.chapters.common.study import Study
from planbuilder.construction.record import Node, Tag
from planbuilder.linkage.forces.analysis import analyse_forces
from planbuilder.project.reader import parse_project
from tests.support.force_mechanisms import (
    BARE,
    ECCENTRIC,
    EXCAVATOR,
    SPECIAL,
    case_text,
    with_actuator,
)
from tests.support.paths import CASE_NAMES, CASES
from tests.support.random_chains import KINDS, random_chain
from tests.support.reference import Reference


def solved(text, values=None):
    study = Study(parse_project(text, language="en"))
    return analyse_forces(study.cycle, study.mechanism.motion(values))


def sums(reactions):
    """The force and the moment on each link at each pair, however a shared pin is split up."""
    totals = Counter()
    for (kind, at, on, source), (force, moment) in reactions:
        for link, sign in ((on, 1), (source, -1)):
            partner = "" if kind == "R" else {on, source}.difference([link]).pop()
            totals[kind, at, link, partner, "force"] += sign * force
            totals[kind, at, link, partner, "moment"] += sign * moment
    return totals


def assert_alike(found, wanted):
    found, wanted = sums(found), sums(wanted)
    assert found.keys() == wanted.keys()
    largest = max(map(abs, wanted.values()))
    for key, value in wanted.items():
        assert found[key] == pytest.approx(value, abs=1e-9 * largest), key


def from_json(reactions):
    return [
        ((r["pair"], r["at"], r["on"], r["from"]), (complex(*r["force"]), r["moment"]))
        for r in reactions
    ]


def assert_agrees(forces, reference, index=0):
    reactions, balancing = reference.forces()
    found = [
        ((r.kind, r.at, r.on, r.source), (r.force[index], r.moment[index]))
        for r in forces.reactions
    ]
    assert_alike(found, reactions.items())
    for series in (forces.balancing, forces.balancing_by_lever):
        assert [each[index] for each in series] == pytest.approx(balancing, rel=1e-9, abs=1e-8)


def reference_at(forces):
    """The independent solver, started from the product's own position."""
    bodies = {link: forces.motion.body(link) for link in forces.model.links if link != "0"}
    poses = {
        link: (complex(np.ravel(body.origin)[0]), cmath.phase(np.ravel(body.axis)[0]))
        for link, body in bodies.items()
    }
    return Reference(forces.model, poses)


@pytest.mark.parametrize("name", CASE_NAMES)
def test_reference_case(run, name):
    (found,) = json.loads(run("solve", CASES / f"{name}.toml", "--json").out)["positions"]
    wanted = json.loads((CASES / f"{name}.expected.json").read_text())
    assert len(found["reactions"]) == len(wanted["reactions"])
    assert_alike(from_json(found["reactions"]), from_json(wanted["reactions"]))
    assert found["balancing"] == pytest.approx(wanted["balancing"], rel=1e-9)
    assert found["balancing_by_lever"] == pytest.approx(wanted["balancing"], rel=1e-9)


@pytest.mark.parametrize(
    ("name", "printed", "balancing", "tolerance"),
    [
        ("slotted", {"43": 1993, "21": 2495, "30": 4556}, 95.29, 0.01),
        ("forging", {"10": 51944, "21": 52022, "23": 56930, "30": 9174}, 724.4, 0.003),
    ],
)
def test_printed_figures(name, printed, balancing, tolerance):
    forces = solved(case_text(name))
    found = {pair: abs(forces.reaction(*pair).force[0]) for pair in printed}
    assert found == pytest.approx(printed, rel=tolerance)
    assert forces.balancing[0][0] == pytest.approx(balancing, rel=tolerance)


def test_printed_moment_in_the_guide_of_the_yoke():
    moment = solved(case_text("slotted")).reaction("5", "0").moment[0]
    assert abs(moment) == pytest.approx(99.65, rel=0.01)


@pytest.mark.parametrize("seed", range(50))
def test_random_chain(seed):
    kinds = [KINDS[seed % 5], KINDS[seed // 5 % 5], *KINDS[seed % 5 :][: seed // 25]]
    chain = random_chain(seed, kinds=kinds)
    assert_agrees(solved(chain.text), Reference(chain.model(), chain.poses))


@pytest.mark.parametrize("name", ["triad", "class_four", "rolling_lever"])
def test_a_whole_turn_in_one_call(name):
    reference = reference_at(solved(case_text(name)))
    start = reference.model.drives[0].position
    forces = solved(case_text(name), start + np.arange(0.0, 360, 60))
    for index in range(6):
        assert_agrees(forces, reference, index)
        reference.turn(60)


@pytest.mark.parametrize("name", SPECIAL)
def test_other_kinds_of_group(name):
    forces = solved(SPECIAL[name])
    assert_agrees(forces, reference_at(forces))


def methods(text):
    return [[equation.kind for equation in work.equations] for work in solved(text).groups]


def test_a_triad_is_solved_by_the_special_point_and_class_four_by_a_system():
    for text in (case_text("triad"), SPECIAL["triad with sliding leads"]):
        work = solved(text).groups[0]
        center, pair = work.special
        for force in pair:
            assert ((center.at - force.at) / force.way).imag == pytest.approx(0, abs=1e-12)
        assert "system" not in methods(text)[0]
    assert methods(case_text("class_four"))[0] == ["system"]


def test_forces_and_velocities_share_a_special_point_clear_of_the_joints():
    forces = solved(case_text("triad"))
    scene, center = forces.motion.scene, forces.groups[0].special[0]
    (drawn,) = [node.at for node in scene.record.marks(Node) if node.name.name == center.name]
    assert center.at == pytest.approx(drawn)
    assert min(abs(drawn - scene.points[name]) for name in "EFG") > 0.02


def test_the_order_of_the_work_is_the_textbooks():
    rrp, rrr, crank = methods(case_text("press"))
    assert rrp == ["moments", "polygon", "polygon", "moments"]
    assert rrr == ["moments", "moments", "polygon", "polygon"]
    assert crank == ["moments", "polygon"]


def test_a_drive_at_rest_gives_the_static_forces():
    forces = solved(case_text("press").replace("omega = -23.98", "omega = 0"))
    assert_agrees(forces, reference_at(forces))


def test_an_actuator_bears_what_a_linear_drive_of_the_same_motion_does():
    wanted = json.loads((CASES / "cylinder.expected.json").read_text())
    forces = solved(with_actuator(**wanted["links"]["3"]))
    found = [((r.kind, r.at, r.on, r.source), (r.force[0], r.moment[0])) for r in forces.reactions]
    assert_alike(found, from_json(wanted["reactions"]))
    assert forces.balancing[0] == pytest.approx(wanted["balancing"], rel=1e-9)
    assert forces.balancing_by_lever[0] == pytest.approx(wanted["balancing"], rel=1e-9)


def test_a_cylinder_in_line_with_its_rocker_locks(run, tmp_path):
    path = tmp_path / "locked.toml"
    path.write_text(with_actuator(math.degrees(math.atan2(0.2, 0.75)), 1.0))
    document = json.loads(run("solve", path, "--json").out)
    assert document["positions"][0]["reactions"] is None
    assert "links 1, 2, 3 locks itself" in document["notices"][-1]
    outcome = run("draw", path, "-o", tmp_path, "--sheet", "forces")
    assert outcome.status == 2
    assert "links 1, 2, 3 locks itself" in outcome.err


@pytest.mark.parametrize("angle", [90, 70])
def test_a_balancing_force_has_the_same_moment_and_loads_the_pivot(angle):
    plain = solved(case_text("press"))
    options = f'[forces]\nbalancing_point = "B"\nbalancing_angle = {angle}\n'
    forces = solved(case_text("press") + options)
    size = 758.690776363 / (0.135 * math.sin(math.radians(angle)))
    force = cmath.rect(size, math.radians(41.9533 + angle))
    assert forces.efforts[0].value == pytest.approx(force)
    assert forces.balancing_by_lever[0] == pytest.approx(758.690776363)
    assert forces.reaction("1", "0").force == pytest.approx(plain.reaction("1", "0").force - force)


def test_an_unloaded_mechanism_has_zeros_and_a_singular_position_nothing(run, tmp_path):
    path = tmp_path / "bare.toml"
    path.write_text(BARE)
    regular, singular, *_ = json.loads(run("solve", path, "--positions", 4, "--json").out)[
        "positions"
    ]
    assert [each["force"] for each in regular["reactions"]] == [[0, 0]] * 4
    assert regular["balancing"] == regular["balancing_by_lever"] == [0]
    assert singular["reactions"] is singular["balancing"] is singular["balancing_by_lever"] is None


def test_a_slip_of_the_hand_carries_on_to_later_groups_but_not_to_the_lever():
    def hand(tag, value):
        return -value if tag == Tag("forces", "handed", "1,2") else value

    study = Study(parse_project(case_text("press")))
    forces = analyse_forces(study.cycle, study.mechanism.motion(hand=hand))
    assert forces.balancing[0] == pytest.approx(-758.690776363)
    assert forces.balancing_by_lever[0] == pytest.approx(758.690776363)


def test_each_of_two_actuators_has_a_lever_on_which_the_other_does_no_work():
    forces = solved(EXCAVATOR)
    assert np.ravel(forces.balancing_by_lever) == pytest.approx(np.ravel(forces.balancing))
    motion, power = forces.motion, 0.0
    for force, piston, barrel in zip(forces.balancing, "PQ", "CE", strict=True):
        axis = motion.position(piston) - motion.position(barrel)
        power += (
            force * ((motion.velocity(piston) - motion.velocity(barrel)) / axis).real * abs(axis)
        )
    moments = reference_at(forces).forces()[1]
    assert power == pytest.approx(np.dot(moments, [0.2, -0.4]))


def test_a_roller_may_be_held_from_turning_by_a_later_group():
    text = ECCENTRIC.replace('touches = { center = "B", radius = 0.06, guide = "face" }\n', "")
    text += """[frame]
points = { A = [0, 0], C = [-0.25, -0.1] }
guides.x = { through = [0, 0.15], angle = 0 }
[links.2]
axis = ["C", "D"]
length = 0.4
guides.face = { through = "C", angle = 0 }
mass = 4
[links.3]
axis = ["B", "E"]
length = 0.3
touches = { center = "B", radius = 0.06, guide = "face" }
mass = 1
[links.4]
axis = ["E"]
slides_on = "x"
mass = 2
[assembly]
D = [0.13, 0.01]
E = [0.3, 0.15]
"""
    forces = solved(text)
    assert_agrees(forces, reference_at(forces))
