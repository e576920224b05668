"""Three course projects from their given data, against the figures that their authors printed."""

from pathlib import Path

import pytest

from planbuilder.chapters.common.forces import forces_of
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.flywheel.law import dynamics_of
from planbuilder.chapters.forces.loads import chosen_positions
from planbuilder.project.reader import parse_project
from planbuilder.project.starters import starter_text

FEEDER, SHAPER = (
    (Path(__file__).parent / "assignments" / f"{name}.toml").read_text("utf-8")
    for name in ("feeder", "shaper")
)


def forces_at_chosen_position(study):
    (position,) = chosen_positions(study)
    return forces_of(study, study.at(position))


def test_the_feeder():
    """With eight positions, the one that the forces are wanted in falls between two."""
    study = Study(parse_project(FEEDER.replace("[cycle]", "[cycle]\npositions = 8")))
    dynamics, forces = dynamics_of(study), forces_at_chosen_position(study)
    assert dynamics.shaft_moment == pytest.approx(37.91, abs=0.005)
    assert dynamics.constant_inertia == pytest.approx(115.32, abs=0.005)
    # It is printed along the rotation, which is clockwise.
    assert -forces.motion.epsilon("1") == pytest.approx(-0.3253, abs=1e-4)
    assert forces.reaction("2", "1").force == pytest.approx(1264.5 - 108.6j, abs=0.1)


def test_the_shaper():
    study = Study(parse_project(SHAPER))
    dynamics = dynamics_of(study)
    assert dynamics.shaft_moment == pytest.approx(38.197, abs=5e-4)
    assert dynamics.constant_inertia == pytest.approx(64.43, abs=0.005)
    assert dynamics.wittenbauer_inertia == pytest.approx(63.97, abs=0.005)
    assert dynamics.shaft_inertia == pytest.approx(3.25, abs=0.005)
    assert dynamics.actual_delta == pytest.approx(0.05)
    # With the rotor and the flywheel on, the crank needs just the constant moment.
    assert forces_at_chosen_position(study).balancing[0] == pytest.approx(-38.197, abs=5e-4)


def test_the_flat_twin():
    study = Study(parse_project(starter_text("flat-twin", "en")))
    dynamics = dynamics_of(study)
    assert dynamics.shaft_moment == pytest.approx(-17.295, abs=5e-4)
    assert dynamics.constant_inertia == pytest.approx(0.1352, abs=5e-5)
    assert forces_at_chosen_position(study).balancing[0] == pytest.approx(17.295, abs=5e-4)
