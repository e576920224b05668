"""Masses by weight, by the metre and with cargo; formulas, friction and indicator diagrams."""

import math

import numpy as np
import pytest

from planbuilder import InputError
from planbuilder.chapters.common.conditions import load_conditions
from planbuilder.chapters.common.forces import forces_of
from planbuilder.chapters.common.masses import mass_record
from planbuilder.chapters.common.study import Study
from planbuilder.construction.formulas import evaluate, value_of
from planbuilder.construction.text import plain
from planbuilder.linkage.forces.loads import external_loads
from planbuilder.linkage.forces.reduction import reduce_over
from planbuilder.project.reader import parse_project

R, L = 0.1, 0.4
MACHINE = """format = 1
{top}
[parameters]
F0 = "2 kN"
[frame]
points = {{ O = [0, 0] }}
guides.x = {{ through = "O", angle = 0 }}
[links.1]
axis = ["O", "A"]
length = 0.1
[links.2]
axis = ["A", "B"]
length = 0.4
points.C = [0.1, 0.2]
{rod}
[links.3]
axis = ["B"]
slides_on = "x"
[drive]
link = 1
angle = 0
omega = {omega}
[assembly]
B = [0.5, 0]
[cycle]
start = 0
{cycle}
"""
ON_SLIDER = 'link = 3\npoint = "B"\ndirection = 0\n'
GAS = 'link = 3\ndirection = 180\nbore = "100 mm"\n'
AREA = math.pi * 0.1**2 / 4
FOUR = (
    GAS + 'pressure = "1 bar"\nindicator = [[0, 9, 2, 1, 5], [0.5, "", 3, "", ""], [1, 3, 2, 1, 1]]'
)


def study_of(*loads, rod="", cycle="", top="", omega=10):
    text = MACHINE.format(rod=rod, cycle=cycle, top=top, omega=omega)
    return Study(parse_project(text + "".join(f"[[loads]]\n{e}\n" for e in loads), language="en"))


def work_of(*loads, **options):
    return reduce_over(study_of(*loads, **options).cycle).work(is_rotary=True)[-1]


def acting(study, angles, **rates):
    return external_loads(study.cycle, study.mechanism.motion(np.array(angles, float), **rates))


def path_of_c(count=20001):
    crank = R * np.exp(1j * np.linspace(0, math.tau, count))
    rod = np.sqrt(L**2 - crank.imag**2) - 1j * crank.imag
    return crank + rod / L * (0.1 + 0.2j)


@pytest.mark.parametrize(("top", "mass"), [("", 10), ("gravity = 10", 9.81), ("gravity = 0", 10)])
def test_a_weight_is_a_mass(top, mass):
    assert study_of(rod='weight = "98.1 N"', top=top).model.links["2"].mass == pytest.approx(mass)


def test_a_uniform_rod_reaches_its_last_point():
    rod = study_of(rod='mass_per_metre = "10 kg/m"\npoints.E = [0.6, 0]').model.links["2"]
    assert (rod.mass, rod.center, rod.inertia) == pytest.approx((6, 0.3, 0.18))


def test_cargo_loads_the_mechanism_as_its_parts_do_one_by_one():
    def reactions(rod):
        study = study_of(rod=rod)
        forces = forces_of(study, study.mechanism.motion(np.array([40.0, 200.0])))
        return np.array([each.force for each in forces.reactions])

    own, cargo = "mass = 3\ninertia = 0.05\n", 'cargo.C = { weight = "49.05 N", inertia = 0.02 }\n'
    parts = [own, 'mass = 5\ninertia = 0.02\ncenter = "C"', 'mass = 2\ncenter = "B"']
    whole = own + cargo + 'cargo.B = "2 kg"'
    assert reactions(whole) == pytest.approx(sum(map(reactions, parts)))
    lines = mass_record(study_of(rod=whole).model).calculations
    assert len(lines) == 5
    for line in lines:
        assert evaluate(line.formula, lambda e: value_of(e, {})) == pytest.approx(
            line.result.number
        )


@pytest.mark.parametrize("omega", [10, -10])
def test_friction_takes_work_along_the_whole_path(omega):
    path, friction = path_of_c(), 'link = 2\npoint = "C"\nforce = 50\nopposes = true\n'
    lengths = {"": np.abs(np.diff(path)).sum(), "direction = 90": 2 * np.ptp(path.imag)}
    for line, length in lengths.items():
        assert work_of(friction + line, omega=omega) == pytest.approx(-50 * length, rel=1e-4)
    moment = "link = 2\nmoment = 7\nopposes = true"
    assert work_of(moment, omega=omega) == pytest.approx(-7 * 4 * math.asin(R / L), rel=1e-4)


def test_friction_opposes_a_machine_that_is_about_to_move():
    study = study_of('link = 3\npoint = "B"\nforce = 50\nopposes = true')
    assert acting(study, [0, 90, 270], speed=0.0)[0].force == pytest.approx([0, 50, -50])


@pytest.mark.parametrize(
    ("load", "work"),
    [
        (
            ON_SLIDER + 'over = "stroke"\nworking_only = true\nformula = "F0 * sin(180*x)"',
            -800 / math.pi,
        ),
        (
            ON_SLIDER + 'over = "stroke"\nworking_only = true\nformula = "F0 * (x / 0.1 m)^2"\n'
            'range = [0, "100 mm"]',
            -200 / 3,
        ),
        ('link = 1\nover = "turn"\nformula = "30 * cos(2*x)^2"', 30 * math.pi),
        ('link = 1\nover = "turn"\nformula = "x / 90"\nrange = [0, 90]', math.pi / 4),
        (
            GAS + 'over = "stroke"\nworking_only = true\ndriving = true\nrod = 0.05\n'
            'table = [["0 %", "2 bar"], ["100 %", 0]]',
            0.75 * AREA * 1e5 * 0.2,
        ),
    ],
)
def test_the_work_of_a_formula_or_a_pressure(load, work):
    assert work_of(load) == pytest.approx(work, rel=1e-4)


@pytest.mark.parametrize(("mark", "sign"), [("", -1), ("driving = true", 1)])
def test_a_spring_along_the_travel_of_a_couplers_point(mark, sign):
    spring = (
        'link = 2\npoint = "C"\ndirection = 90\nover = "travel"\nworking_only = true\n'
        f"table = [[0, 0], [0.5, 500]]\n{mark}"
    )
    assert work_of(spring) == pytest.approx(sign * 500 * np.ptp(path_of_c().imag) ** 2, rel=1e-4)


@pytest.mark.parametrize(("phase", "turn"), [("", 0), ("phase = 360", 1)])
def test_four_strokes_follow_one_another_from_the_head(phase, turn):
    study = study_of(f"{FOUR}\n{phase}", cycle="turns = 2")
    middle = math.degrees(math.acos(R / L / 2))
    angles = np.array([0, middle, 360 - middle, 360 + middle, 720 - middle]) + 360 * turn
    assert acting(study, angles % 720)[0].force == pytest.approx(
        -1e5 * AREA * np.array([9, 6, 3, 1, 3])
    )
    assert study.cycle.stroke.is_driven


def test_a_double_acting_compressor_takes_the_area_of_both_diagrams():
    head = GAS + 'indicator = [[0, "6 bar", "6 bar"], [0.2, 0, ""], [0.4, "", "6 bar"], [1, 0, 0]]'
    under = 'link = 3\ndirection = 0\nlike = 3\nrod = "50 mm"\nphase = 180'
    assert work_of(head, under) == pytest.approx(-1.75 * AREA * 0.2 * 6e5 * 0.6, rel=1e-4)


def test_a_task_states_every_kind_of_load():
    loads = [
        FOUR,
        ON_SLIDER + 'over = "travel"\nformula = "F0 * x"',
        "link = 2\nmoment = 7\nopposes = true",
    ]
    study = study_of(*loads, rod="cargo.C = 5", cycle="turns = 2")
    said = " ".join(map(plain, load_conditions(study))).replace("\xa0", " ")
    for words in ("0: 0.9; 1: 0.3", "F0 = 2000 N", "against its rotation", "cargo of 5 kg at C"):
        assert words in said


@pytest.mark.parametrize(
    ("load", "key", "cause"),
    [
        (FOUR, "cycle.turns", "turns = 2"),
        (GAS + "indicator = [[0, 1.1, 0.3], [1, 0, 0]]", "indicator", "with their unit"),
        (GAS + "indicator = [[0, 1e6], [1, 0]]", "indicator", "2 or 4 strokes"),
        (GAS + 'indicator = [[0, 1e6, 0], [1, 0, ""]]', "indicator", "both ends"),
        (GAS + 'indicator = [[0, "", ""], [1, "", ""]]', "indicator", "both ends"),
        (GAS + "indicator = [[0, 1e6, 0], [1, 0, 0]]\nphase = 90", "phase", "can be: 0"),
        (
            GAS.replace("180", "90") + "indicator = [[0, 1e6, 0], [1, 0, 0]]",
            "direction",
            "0 or 180",
        ),
        (GAS.replace("3", "2") + "indicator = [[0, 1e6, 0], [1, 0, 0]]", "link", "does not slide"),
        (GAS + "like = 5", "like", "no load above"),
        (ON_SLIDER + 'over = "stroke"\nformula = "1 / x"', "formula", "at x = 0"),
        (ON_SLIDER + 'over = "stroke"\nformula = "F1 * x"', "formula", "F0"),
        (ON_SLIDER + 'over = "turn"\nformula = "x"\nrange = [0, 400]', "range", "360"),
        (ON_SLIDER + 'over = "turn"\nformula = "x"\nrange = [90, 0]', "range", "the greater"),
        (ON_SLIDER.replace("= 0", "= 90") + 'over = "travel"\nformula = "x"', "over", "not move"),
        (ON_SLIDER + "force = 5\nopposes = true\ndriving = true", "opposes", "driving"),
    ],
)
def test_a_load_that_cannot_act_is_refused_with_the_cause(load, key, cause):
    with pytest.raises(InputError) as refusal:
        work_of(load)
    assert refusal.value.key.endswith(key)
    assert cause in refusal.value.message.text("en")
