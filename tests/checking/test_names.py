"""The names and signs by which answers are understood, and those that are refused."""

import math

import numpy as np
import pytest

from planbuilder import InputError
from planbuilder.checking.column import Column
from planbuilder.checking.judging import judge
from planbuilder.checking.questions import column_heading, questions
from planbuilder.checking.readings import Tolerance
from planbuilder.checking.table import readings_from_rows
from tests.support.answers import Slotted, check, flagged, study_of
from tests.support.paths import CASE_NAMES


@pytest.mark.parametrize("case", CASE_NAMES)
def test_everything_that_is_asked_can_be_answered(case):
    study = study_of(case)
    (position,) = study.cycle.positions
    asked = questions(study, position)
    rows = [(each.plan, each.quantity, each.unit, "0.5") for each in asked]
    table = [["plan", "quantity", "unit", column_heading(study, position)], *map(list, rows)]
    readings = readings_from_rows(table)
    column = Column(study, readings[0].position, readings, Tolerance())
    assert len(column.answers) == sum(each.quantity != "mu" for each in asked) > 20
    assert np.isfinite(column.exact).all()


SPELLINGS = {
    "velocity": {
        "mm": [("vb", 100, "pb pvb p_vb Pb рв pb1 pb2 bp ab vB"), ("slide", 100, "b2b3 b₃b₂ bb3")],
        "m/s": [("vb3", 1, "vB3 V_B3 v_{B3} vВ3 vb3 pb3 vB3C"), ("slide", 1, "vB3B2 vB2B3 vB3B2r")],
        "1/s": [("omega3", 1, "omega3 ω3 ω₃ w3 Omega_3 омега3 ω2 ωCD")],
    },
    "acceleration": {
        "mm": [
            ("ab3", 10, "πb3 pab3 p'b3' p′b′3 pb3 cb3"),
            ("coriolis", 10, "b2k b2k3 bk2 aB3B2k"),
        ],
        "m/s2": [
            ("coriolis", 1, "ak acor aкор aB3B2k a^k_B3B2 akB2B3"),
            ("ad", 1, "aD aD3 aD4 аD"),
        ],
        "rad/s²": [("epsilon3", 1, "epsilon3 ε3 eps3 e3 E3 ϵ3")],
    },
}


def test_every_natural_spelling():
    right, rows = Slotted(), [["plan", "quantity", "unit", "245°"]]
    rows += [["velocity", "mu", "", "0.01"], ["acceleration", "mu", "", "0.1"]]
    for plan, units in SPELLINGS.items():
        for unit, entries in units.items():
            for key, factor, names in entries:
                rows += [
                    [plan, name, unit, abs(getattr(right, key)) * factor] for name in names.split()
                ]
    arm = abs(right.vb3 / right.omega3)
    for names, size in (
        ("aB3Cn anB3C aB3n aⁿB3", right.omega3**2 * arm),
        ("aB3Ct aτB3 aB3^τ atB3C", abs(right.epsilon3) * arm),
        ("aBn aBAn", 14.4),
        ("aDn aDCn", right.omega3**2 * 0.25),
        ("aS5 aE aD5", abs(right.ad.imag)),
    ):
        rows += [["acceleration", name, "m/s^2", size] for name in names.split()]
    for names, size in (
        ("Fi5 Fи5 Φ5 Ф5 Fu5 Pи5", 30 * abs(right.ad.imag)),
        ("G5", 294),
        ("F5 Q5", 2000),
    ):
        rows += [["forces", name, "N", size] for name in names.split()]
    rows += [["mechanism", "phi1", "°", 245], ["mechanism", "lAC", "m", math.hypot(0.15, 0.1)]]
    results = judge(study_of("slotted"), readings_from_rows(rows)).results
    assert len(results) == len(rows) - 3
    assert [
        each.reading.quantity for each in results if each.expected != pytest.approx(each.given)
    ] == []


@pytest.mark.parametrize(
    ("row", "heading", "words"),
    [
        (("velocity", "pz", "mm", "5"), "245°", 'B2: velocity plan: there is no "pz".* pb, pb3'),
        (("velocity", "pb", "mm", "5"), "245°", "without μ"),
        (("velocity", "omega3", "N", "5"), "245°", "omega3 cannot be in"),
        (("velocity", "vB", "parsec", "5"), "245°", "not a known unit"),
        (("velocity", "vB", "m/s", "5 cw"), "245°", "no sense of rotation"),
        (("velocity", "vB", "m/s", "5"), "245", "245°.*numbered positions need"),
    ],
)
def test_refusals(row, heading, words):
    with pytest.raises(InputError, match=words):
        check(study_of("slotted"), row, heading=heading)


def test_the_crank_pins_normal_acceleration_is_not_that_of_the_point_under_it():
    study, whole = study_of("slotted", ("epsilon = 7", "epsilon = 0")), 12**2 * 0.1
    rows = [("acceleration", name, "m/s^2", whole) for name in ("aBn", "aB1n", "aB2n")]
    under = ("acceleration", "aB3n", "m/s^2", Slotted().omega3 * abs(Slotted().vb3))
    assert not flagged(check(study, *rows, ("acceleration", "aBt", "m/s^2", 0), under))


@pytest.mark.parametrize(("sign", "verdict"), [("+", "wrong"), ("-", "ok"), ("", "ok")])
def test_a_plus_is_a_sense_too(sign, verdict):
    row = ("acceleration", "epsilon3", "1/s^2", f"{sign}40.7")
    assert check(study_of("slotted"), row)["a.epsilon3"][0] == verdict
