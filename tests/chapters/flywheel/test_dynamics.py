import json
import math
from dataclasses import replace

import numpy as np
import pytest

from planbuilder.chapters.common.study import Study
from planbuilder.chapters.flywheel.law import dynamics_of
from planbuilder.project.reader import parse_project
from planbuilder.project.starters import starter_text
from tests.support.paths import CASES
from tests.support.reference import Reference

FORGING = starter_text("forging-machine", "en")
FOLLOWED = '\n[forces]\nmotion = "flywheel"\n'
ENGINE = starter_text("engine", "en")
FLYWHEEL = "\n[flywheel]\ndelta = 0.05\n"
LONE_CRANK = """format = 1
[frame]
points = { O = [0, 0] }
[links.1]
axis = ["O", "A"]
length = 0.1
center = "O"
[drive]
link = 1
angle = 0
omega = 10
"""
PARALLELOGRAM = """format = 1
[frame]
points = { O = [0, 0], D = [0.1, 0] }
[links.1]
axis = ["O", "A"]
length = 0.03
[links.2]
axis = ["A", "B"]
length = 0.1
mass = 3
inertia = 0.01
[links.3]
axis = ["D", "B"]
length = 0.03
inertia = 0.002
[drive]
link = 1
angle = 90
omega = 10
[assembly]
B = [0.1, 0.03]
"""


def changed(text, *pairs):
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new)
    return text


def case(name):
    return (CASES / f"{name}.toml").read_text("utf-8")


@pytest.fixture
def solve(run, tmp_path):
    def solve(text, *options):
        path = tmp_path / "project.toml"
        path.write_text(text, "utf-8")
        return run("solve", path, "--json", *options)

    return solve


@pytest.fixture
def flywheel(solve):
    return lambda text, *options: json.loads(solve(text, *options).out)["flywheel"]


def test_printed_figures_of_the_forging_machine(flywheel):
    found = flywheel(FORGING)
    assert found["driving_moment"] == pytest.approx(723.1, rel=0.003)
    assert found["constant_inertia"] == pytest.approx(208.89, rel=0.003)
    assert found["flywheel_inertia"] == pytest.approx(found["constant_inertia"] - 0.381)
    assert found["speed_range"] == pytest.approx([15.308, 16.082], abs=0.01)
    assert not found["engine"]
    (position,) = found["positions"]
    assert position["reduced_moment"] == pytest.approx(-4981.6, rel=0.001)
    assert position["variable_inertia"] == pytest.approx(3.967, rel=0.001)
    assert position["omega"] == pytest.approx(15.683, rel=0.001)
    assert position["epsilon"] == pytest.approx(-15.515, rel=0.005)


@pytest.mark.parametrize("count", [2, 7, 72])
def test_results_do_not_depend_on_the_positions_drawn(flywheel, count):
    text = changed(FORGING, ("positions = 12", f"positions = {count}"), ("bold = 11", ""))
    assert flywheel(text) == flywheel(FORGING)


def forging_by_hand(turned):
    """The reduced moment and the variable inertia, from the slider-crank's closed formulas."""

    def places(angle):
        pin = 0.1196 * np.exp(1j * angle)
        slider = pin.real - np.sqrt(0.3827**2 - (0.0299 - pin.imag) ** 2) + 0.0299j
        return pin + 0.35 * (slider - pin), slider.real, np.angle(pin - slider)

    angle, step = math.radians(176.59) + turned, 1e-4
    center, slider, rod = (
        (ahead - behind) / (2 * step)
        for ahead, behind in zip(places(angle + step), places(angle - step), strict=True)
    )
    force = np.interp(np.degrees(turned), [270, 300, 330, 360], [0, 15660, 67695, 150000])
    moment = force * slider - 180 * 9.81 * center.imag
    return moment, 180 * abs(center) ** 2 + 4.4816 * rod**2 + 360 * slider**2


def integrated(omega, driving_moment, constant_inertia, steps=720):
    """ω and ε over a turn, by Runge and Kutta from J·ω·dω/dφ + ω²·J′/2 = M."""
    turned = np.linspace(0, math.tau, 2 * steps + 1)
    moment, inertia = forging_by_hand(turned)
    slope = (forging_by_hand(turned + 1e-3)[1] - forging_by_hand(turned - 1e-3)[1]) / 2e-3

    def rate(at, omega):
        excess = driving_moment + moment[at] - omega**2 * slope[at] / 2
        return excess / (constant_inertia + inertia[at]) / omega

    omegas, h = [omega], math.tau / steps
    for at in range(0, 2 * steps, 2):
        k1 = rate(at, omega)
        k2 = rate(at + 1, omega + h * k1 / 2)
        k3 = rate(at + 1, omega + h * k2 / 2)
        k4 = rate(at + 2, omega + h * k3)
        omegas.append(omega := omega + h * (k1 + 2 * k2 + 2 * k3 + k4) / 6)
    omegas = np.array(omegas)
    return omegas, omegas * rate(slice(None, None, 2), omegas)


@pytest.mark.parametrize("delta", [0.05, 0.5])
def test_the_law_solves_the_equation_of_motion(delta):
    study = Study(parse_project(FORGING, parameters={"delta": delta}))
    dynamics = dynamics_of(study)
    omega, epsilon, _ = study.model.motion_law(study.cycle, 176.59 + np.arange(720) / 2)
    omegas, epsilons = integrated(omega[0], dynamics.shaft_moment, dynamics.constant_inertia)
    assert omega == pytest.approx(omegas[:-1], rel=2e-5)
    assert epsilon == pytest.approx(epsilons[:-1], abs=1e-4 * np.ptp(epsilon))
    assert omegas[-1] == pytest.approx(omegas[0], rel=2e-5)
    assert (omegas.max() + omegas.min()) / 2 == pytest.approx(15.7, rel=1e-4)
    assert np.ptp(omegas) / 15.7 == pytest.approx(dynamics.actual_delta, rel=1e-3)
    assert dynamics.actual_delta < delta


@pytest.mark.parametrize("delta", [0.05, 0.5])
def test_wittenbauers_inertia_gives_delta_exactly(delta):
    dynamics = dynamics_of(Study(parse_project(FORGING, parameters={"delta": delta})))
    slow, fast = 15.7 * (1 - delta / 2), 15.7 * (1 + delta / 2)
    for _ in range(22):
        start = (slow + fast) / 2
        omegas = integrated(start, dynamics.shaft_moment, dynamics.wittenbauer_inertia, 360)[0]
        slow, fast = (slow, start) if omegas.max() + omegas.min() > 2 * 15.7 else (start, fast)
    assert np.ptp(omegas) / 15.7 == pytest.approx(delta, rel=1e-3)


@pytest.mark.parametrize("name", ["press", "slotted", "triad", "rolling_lever", "ten_link"])
def test_with_the_law_an_independent_solver_finds_the_constant_moment(name):
    brake = "[[loads]]\nlink = 1\nmoment = 7\n"
    model = parse_project(case(name) + FLYWHEEL + brake + FOLLOWED)
    cycle, (drive,) = Study(model).cycle, model.drives
    (omega,), (epsilon,), flywheel = model.motion_law(cycle, drive.position)
    crank = model.links[drive.link]
    running = replace(
        model,
        drives=(replace(drive, speed=omega, acceleration=epsilon),),
        links={
            **model.links,
            crank.id: replace(crank, inertia=crank.inertia + flywheel),
        },
    )
    wanted = json.loads((CASES / f"{name}.expected.json").read_text())
    poses = {
        link: (
            complex(*wanted["points"][model.links[link].axis[0]]["position"]),
            math.radians(values["angle"]),
        )
        for link, values in wanted["links"].items()
    }
    # Constant forces do no work in a turn, so only the added moment is left to balance.
    assert Reference(running, poses).forces()[1] == pytest.approx([-7], abs=0.01)


def test_the_force_sheet_can_take_the_law_as_its_drive(solve):
    positions = json.loads(solve(FORGING, "--positions", 12).out)["positions"]
    assert [each["balancing"][0] for each in positions] == pytest.approx([724.4] * 12, rel=1e-4)


def test_a_mirrored_machine_turns_the_signs_and_keeps_the_flywheel(flywheel):
    mirrored = changed(
        FORGING,
        ("w1 = 15.7", "w1 = -15.7"),
        ("146.59", "33.41"),
        ("176.59", "3.41"),
        ("[-0.5,", "[0.5,"),
        ("direction = 0", "direction = 180"),
    )
    found, plain = flywheel(mirrored), flywheel(FORGING)
    assert found["driving_moment"] == pytest.approx(-plain["driving_moment"])
    assert found["flywheel_inertia"] == pytest.approx(plain["flywheel_inertia"])
    for key in ("omega", "epsilon", "reduced_moment"):
        assert found["positions"][0][key] == pytest.approx(-plain["positions"][0][key])


def test_an_engines_moment_is_the_area_of_its_indicator_diagram(flywheel):
    expansion, compression = (np.array(load.table) for load in parse_project(ENGINE).loads)
    work = 0.14 * (np.trapezoid(*expansion.T[::-1]) - np.trapezoid(*compression.T[::-1]))
    found = flywheel(ENGINE)
    assert found["engine"]
    # The crank turns clockwise, so the moment that resists it is positive.
    assert found["driving_moment"] == pytest.approx(work / math.tau, rel=1e-4)


def test_a_force_that_jumps_in_mid_stroke_is_integrated_exactly(flywheel):
    start = FORGING.index('over = "turn"')
    table = FORGING[start : FORGING.index("]]\n", start) + 2]
    punch = 'over = "stroke"\nworking_only = true\ntable = [[0.1, 9000], [0.104, 9000]]'
    found = flywheel(changed(FORGING, (table, punch)))
    assert found["driving_moment"] == pytest.approx(9000 * 0.004 / math.tau, rel=1e-3)


@pytest.mark.parametrize("angle", [180, 0.1])
def test_a_rectangular_pulse_of_moment(flywheel, angle):
    load = f'[[loads]]\nlink = 1\nover = "turn"\ntable = [[100.03, -50], [{100.03 + angle}, -50]]'
    found, share = flywheel(LONE_CRANK + load + FLYWHEEL), angle / 360
    assert found["driving_moment"] == pytest.approx(50 * share)
    swing = 50 * (1 - share) * math.radians(angle)
    assert found["constant_inertia"] == pytest.approx(swing / (0.05 * 100), rel=2e-3)


def test_without_a_cycle_the_turn_counts_from_the_drives_angle(flywheel):
    cycle = FORGING[FORGING.index("[cycle]") : FORGING.index("bold = 11") + 9]
    found = flywheel(changed(FORGING, (cycle, ""), ("146.59", "176.59")))
    assert found["constant_inertia"] == pytest.approx(flywheel(FORGING)["constant_inertia"])


def test_every_constant_term_counts_towards_what_the_links_have(flywheel):
    """The coupler's mass goes round with the pin, and the positions that lie flat are passed."""
    found = flywheel(PARALLELOGRAM + FLYWHEEL, "--positions", 4)
    assert found["present_inertia"] == pytest.approx(3 * 0.03**2 + 0.002)
    assert found["constant_inertia"] == pytest.approx(3 * 9.81 * 0.06 / (0.05 * 100), rel=1e-5)
    assert found["flywheel_inertia"] == pytest.approx(found["constant_inertia"] - 0.0047)
    assert [each["omega"] for each in found["positions"]] == pytest.approx(
        [9.75, 10.003, 10.25, 10.003], abs=1e-3
    )


def test_an_unbalanced_crank_has_its_masss_inertia_too(flywheel):
    found = flywheel(changed(FORGING, ('center = "O"', 'center = "A"')))
    assert found["present_inertia"] == pytest.approx(0.381 + 80 * 0.1196**2)


def test_it_is_said_when_no_flywheel_is_needed(solve):
    document = json.loads(solve(changed(FORGING, ("0.381", "420"))).out)
    found = document["flywheel"]
    assert (found["flywheel_inertia"], found["rim"]) == (0, None)
    assert found["constant_inertia"] == pytest.approx(208.89, rel=0.003)
    assert found["actual_delta"] == pytest.approx(0.025, rel=0.02)
    assert any("No flywheel is needed" in notice for notice in document["notices"])


@pytest.mark.parametrize(
    ("keys", "density"), [("", 7800), ('diameter = "1,5 м"\nmaterial = "cast-iron"', 7200)]
)
def test_the_rim_has_the_flywheels_inertia(flywheel, keys, density):
    found = flywheel(changed(FORGING, ('delta = "delta"', f'delta = "1/20"\n{keys}')))
    rim = found["rim"]
    radii = np.linspace(rim["bore"] / 2, rim["diameter"] / 2, 2001)
    rings = density * math.tau * radii * rim["width"]
    assert np.trapezoid(rings, radii) == pytest.approx(rim["mass"])
    assert np.trapezoid(rings * radii**2, radii) == pytest.approx(found["flywheel_inertia"])
    assert rim["diameter"] == pytest.approx(1.5 if keys else 5 * rim["width"], rel=0.03)


def test_a_disc_on_a_faster_shaft_stores_the_same_energy(flywheel):
    plain = flywheel(FORGING)
    found = flywheel(
        changed(FORGING, ('delta = "delta"', 'delta = 0.05\nratio = 4\nshape = "disc"'))
    )
    disc = found["rim"]
    assert found["positions"] == plain["positions"]
    assert disc["mass"] == pytest.approx(7800 * math.pi * disc["diameter"] ** 2 / 4 * disc["width"])
    assert 4**2 * disc["mass"] * disc["diameter"] ** 2 / 8 == pytest.approx(
        plain["flywheel_inertia"]
    )


def test_a_given_flywheel_gives_back_the_fluctuation_that_it_was_sized_for(flywheel):
    keys = "rpm = 600\nmotor = { inertia = 0.1, ratio = 10 }"
    sized = flywheel(changed(FORGING, ('delta = "delta"', f"delta = 0.05\n{keys}")))
    found = flywheel(
        changed(FORGING, ('delta = "delta"', f"inertia = {sized['shaft_inertia']}\n{keys}"))
    )
    assert sized["present_inertia"] == pytest.approx(10.381)
    assert sized["ratio"] == pytest.approx(20 * math.pi / 15.7)
    assert found["delta"] == pytest.approx(0.05)
    assert found["speed_range"] == pytest.approx(sized["speed_range"])


def test_a_constant_force_does_no_work_and_the_user_is_told(solve):
    document = json.loads(solve(case("forging") + FLYWHEEL).out)
    assert document["flywheel"]["driving_moment"] == 0
    assert any("working_only" in notice for notice in document["notices"])


def test_a_rim_that_runs_too_fast_is_reported(solve):
    text = changed(ENGINE, ("[flywheel]", "[flywheel]\ndiameter = 0.8"))
    assert any("50.27 m/s" in notice for notice in json.loads(solve(text).out)["notices"])


@pytest.mark.parametrize(
    ("text", "key", "cause"),
    [
        (changed(FORGING, ("delta = 0.05", "delta = 0")), "flywheel.delta", "greater than zero"),
        (changed(FORGING, ("delta = 0.05", "delta = -0.1")), "flywheel.delta", "greater than zero"),
        (changed(FORGING, ("delta = 0.05", "delta = 20")), "flywheel.delta", '"1/20"'),
        (changed(FORGING, ("w1 = 15.7", "w1 = 0")), "drive", "mean speed"),
        (LONE_CRANK + FLYWHEEL + "dleta = 1", "flywheel.dleta", '"delta"'),
        (LONE_CRANK + "[flywheel]", "flywheel.delta", "or inertia"),
        (LONE_CRANK + FLYWHEEL + "inertia = 1", "flywheel.inertia", "delta"),
        (LONE_CRANK + FLYWHEEL + "motor.inertia = 1", "flywheel.motor.rpm", "ratio"),
        (changed(FORGING, ('delta = "delta"', "inertia = 2")), "flywheel.inertia", "a larger one"),
        (LONE_CRANK + FLYWHEEL, "flywheel", "no inertia"),
        (LONE_CRANK + FLYWHEEL + "[cycle]\nend = 90", "cycle.end", "whole turn"),
        (PARALLELOGRAM + FLYWHEEL + "diameter = 0.05", "flywheel.diameter", "at least 0.24 m"),
        (case("cylinder") + FLYWHEEL, "flywheel", "one drive, and that a crank"),
        (case("arc_guide") + FLYWHEEL, "flywheel", "one drive, and that a crank"),
        (case("sleeve") + FLYWHEEL, "flywheel", "turns fully"),
        (
            changed(
                PARALLELOGRAM + FLYWHEEL,
                ("length = 0.1\n", "length = 0.08\n"),
                ("0.03\ninertia", "0.05\ninertia"),
            )
            + "[cycle]\nturns = 1",
            "flywheel",
            "not back in their places",
        ),
    ],
    ids=lambda value: value[:24],
)
def test_impossible_data_is_refused_with_the_cause(solve, text, key, cause):
    outcome = solve(text)
    assert outcome.status == 2
    assert f": {key}: " in outcome.err
    assert cause in " ".join(outcome.err.split())
