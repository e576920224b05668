import json

import numpy as np
import pytest

import planbuilder
from planbuilder.chapters.common.study import Study
from planbuilder.construction.formulas import evaluate, value_of
from planbuilder.construction.geometry import one
from planbuilder.construction.record import Vector
from planbuilder.linkage.kinematics.mechanism import Mechanism
from planbuilder.project.reader import parse_project
from tests.support.paths import CASE_NAMES, CASES, SAMPLES
from tests.support.random_chains import KINDS, random_chain
from tests.support.reference import Reference


def expected(name):
    return json.loads((CASES / f"{name}.expected.json").read_text())


def assert_agrees(solution, index, reference):
    points, links = reference.state()
    for name, wanted in points.items():
        point = solution.points[name]
        found = [
            complex(*each[index]) for each in (point.position, point.velocity, point.acceleration)
        ]
        assert found == pytest.approx(wanted, rel=1e-9, abs=1e-8), name
    for name, (angle, omega, epsilon) in links.items():
        link = solution.links[name]
        assert np.exp(1j * np.radians(link.angle[index])) == pytest.approx(
            np.exp(1j * angle), abs=1e-9
        )
        assert (link.omega[index], link.epsilon[index]) == pytest.approx(
            (omega, epsilon), rel=1e-9, abs=1e-8
        )


@pytest.mark.parametrize("name", CASE_NAMES)
def test_reference_case(run, name):
    (found,) = json.loads(run("solve", CASES / f"{name}.toml", "--json").out)["positions"]
    wanted = expected(name)
    assert found["points"].keys() == wanted["points"].keys()
    for point, vectors in wanted["points"].items():
        for key, vector in vectors.items():
            assert found["points"][point][key] == pytest.approx(vector, abs=1e-9)
    for link, values in wanted["links"].items():
        for key, value in values.items():
            assert (found["links"][link][key] - value + 180) % 360 == pytest.approx(180, abs=1e-9)


def test_printed_figures_of_the_slotted_link():
    solution = planbuilder.solve(planbuilder.load(CASES / "slotted.toml"))
    assert solution.links["3"].omega[0] == pytest.approx(2.35651, abs=5e-6)
    assert solution.links["3"].epsilon[0] == pytest.approx(-40.6825, abs=5e-5)
    assert solution.points["D"].acceleration[0] == pytest.approx([-1.88168, -10.091], abs=5e-5)


def reference_for(name):
    model, wanted = planbuilder.load(CASES / f"{name}.toml"), expected(name)
    poses = {
        link: (
            complex(*wanted["points"][model.links[link].axis[0]]["position"]),
            np.radians(values["angle"]),
        )
        for link, values in wanted["links"].items()
    }
    drive = model.drives[0]
    if not drive.is_linear:
        poses[drive.link] = (poses[drive.link][0], np.radians(drive.position))
    return model, Reference(model, poses)


@pytest.mark.parametrize("name", CASE_NAMES)
def test_the_independent_solver_itself_meets_the_cases(name):
    _, reference = reference_for(name)
    points, _ = reference.state()
    for point, vectors in expected(name)["points"].items():
        assert points[point][2] == pytest.approx(complex(*vectors["acceleration"]), abs=1e-8)
    assert reference.forces()[1] == pytest.approx(expected(name)["balancing"], rel=1e-9)


@pytest.mark.parametrize("name", ["triad", "class_four", "rolling_lever", "ten_link"])
def test_a_whole_turn_stays_on_one_assembly(name):
    model, reference = reference_for(name)
    solution = planbuilder.solve(model, positions=8)
    for index in range(8):
        assert_agrees(solution, index, reference)
        reference.turn(45)


@pytest.mark.parametrize("seed", range(60))
def test_random_chain(seed):
    chain = random_chain(
        seed, kinds=[KINDS[seed % 5], KINDS[seed // 5 % 5], *KINDS[seed % 3 :][: seed // 25]]
    )
    model = chain.model()
    assert_agrees(planbuilder.solve(model), 0, Reference(model, chain.poses))


@pytest.mark.parametrize("seed", range(8))
def test_random_chain_over_a_turn(seed):
    chain = random_chain(seed, full_turn=True)
    model = chain.model()
    solution, reference = planbuilder.solve(model, positions=4), Reference(model, chain.poses)
    for index in range(4):
        assert_agrees(solution, index, reference)
        reference.turn(90 * model.drives[0].sense)


def models():
    yield from (planbuilder.load(CASES / f"{name}.toml") for name in CASE_NAMES)
    yield from (random_chain(seed).model() for seed in range(15))


def test_every_recorded_calculation_is_true():
    scales, count = {"velocity": 0.02, "acceleration": 0.5}, 0
    for model in models():
        motion = Mechanism(model).motion()
        for step in (step for kind in scales for step in motion.construction(kind).steps):
            for calculation in filter(lambda each: each.formula, step.calculations):
                redone = evaluate(calculation.formula, lambda leaf: value_of(leaf, scales))
                assert redone == pytest.approx(value_of(calculation.result, scales), abs=1e-7)
                count += 1
    assert count > 500


def test_the_drawn_vectors_satisfy_the_written_equations():
    count = 0
    for model in models():
        motion = Mechanism(model).motion()
        for construction in map(motion.construction, ("velocity", "acceleration")):
            drawn = {v.symbol: one(v.tip) - one(v.tail) for v in construction.marks(Vector)}
            for equation in (each for step in construction.steps for each in step.equations):
                terms = [
                    t for t in equation.right if not (t.direction and t.direction.text == "=0")
                ]
                if all(term.symbol in drawn for term in (*terms, *equation.left)):
                    total = sum(drawn[term.symbol] for term in terms)
                    assert total == pytest.approx(drawn[equation.left[0].symbol], abs=1e-7)
                    count += 1
    assert count > 100


def test_links_may_come_in_any_order():
    text = (CASES / "press.toml").read_text()
    renamed = (
        text.replace("links.2", "links.9")
        .replace("links.4", "links.2")
        .replace("S2", "G")
        .replace("S4", "H")
    )
    solution = planbuilder.solve(parse_project(renamed))
    assert solution.links["9"].omega[0] == pytest.approx(expected("press")["links"]["2"]["omega"])


def test_the_bold_position_is_not_one_where_the_output_has_no_acceleration():
    study = Study(planbuilder.load(SAMPLES / "scotch-yoke.toml"))
    # The yoke's acceleration is proportional to the cosine of the crank's angle.
    assert abs(np.cos(np.radians(study.cycle.main_position.value))) > 0.25
