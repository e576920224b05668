"""Verdicts and causes. Answers come from the reference cases and from plain vector algebra."""

import cmath
import json
import math

import numpy as np
import pytest

from planbuilder import InputError
from planbuilder.chapters.common.study import Study
from planbuilder.checking.column import Column
from planbuilder.checking.judging import judge
from planbuilder.checking.questions import plan_points
from planbuilder.checking.readings import Tolerance, located_readings
from planbuilder.checking.slips import construction_slips
from planbuilder.checking.table import readings_from_rows
from tests.support.answers import Slotted, check, flagged, plan_rows, state_of, study_of, vectors
from tests.support.linkages import four_bar
from tests.support.paths import CASE_NAMES, CASES
from tests.support.reference import Reference


def test_the_real_students_table(run):
    outcome = run("check", CASES / "press.toml", CASES / "press_measured.csv", "--json")
    results = json.loads(outcome.out)["results"]
    assert outcome.status == 1 and len(results) == 15 * 13
    for result in results:
        where = (result["position"], result["plan"], result["quantity"])
        if where == ("-78.05°", "acceleration", "pe"):
            assert (result["verdict"], result["cause"]) == ("wrong", None)
            assert result["given"] - result["expected"] == pytest.approx(6, abs=0.5)
        elif result["quantity"].startswith("epsilon") and result["given"]:
            cause = "copied" if result["position"] == "-168.05°" else "scale-forgotten"
            assert (result["verdict"], result["cause"]) == ("wrong", cause)
        else:
            assert (result["verdict"], result["cause"]) == ("ok", None)


@pytest.mark.parametrize("case", CASE_NAMES)
def test_reference_values_are_what_is_expected(case):
    study, state, rows = study_of(case), state_of(case), []
    for name, point in state["points"].items():
        rows += [
            ("velocity", f"v{name}", "m/s", math.hypot(*point["velocity"])),
            ("acceleration", f"a{name}", "m/s^2", math.hypot(*point["acceleration"])),
        ]
    for name, link in state["links"].items():
        rows += [
            ("velocity", f"omega{name}", "1/s", abs(link["omega"])),
            ("acceleration", f"epsilon{name}", "1/s^2", abs(link["epsilon"])),
        ]
    for each in state["reactions"]:
        if (
            sum(other["at"] == each["at"] and other["pair"] == "R" for other in state["reactions"])
            < 2
        ):
            rows.append(("forces", f"R{each['on']}{each['from']}", "N", math.hypot(*each["force"])))
    table = [["plan", "quantity", "unit", "answer"], *(list(row) for row in rows)]
    report = judge(study, readings_from_rows(table))
    assert not report.has_mistakes
    assert [each.expected for each in report.results] == pytest.approx(
        [row[3] for row in rows], rel=1e-6, abs=1e-6
    )


def test_the_formulas_of_this_test_give_the_printed_figures():
    right = Slotted()
    assert (right.omega3, right.epsilon3) == pytest.approx((2.35651, -40.6825), rel=1e-5)
    assert right.ad == pytest.approx(-1.88168 - 10.091j, rel=1e-4)
    assert not flagged(check(study_of("slotted"), *right.rows()))


@pytest.mark.parametrize(
    ("factor", "code"),
    [(0, "coriolis-missing"), (-1, "coriolis-reversed"), (0.5, "coriolis-halved")],
)
def test_a_coriolis_slip_is_named_at_its_step_and_the_rest_follows(factor, code):
    assert flagged(check(study_of("slotted"), *Slotted(coriolis=factor).rows())) == {
        "a.pb3": ("wrong", code),
        **dict.fromkeys(("a.pd", "a.pe", "a.epsilon3"), ("follows", code)),
    }


def test_a_reversed_normal_acceleration_may_show_in_the_direction_alone():
    verdicts = flagged(check(study_of("slotted"), *Slotted(normal=-1).rows(mu_a=0.04)))
    assert not verdicts, "its size is the same, and the slot lies nearly across the yoke's guide"
    direction = math.degrees(cmath.phase(Slotted(normal=-1).ab3))
    row = ("acceleration", "aB3", "m/s2", f"{abs(Slotted().ab3):.2f} @ {direction:.0f}°")
    assert check(study_of("slotted"), row) == {"a.aB3": ("wrong", "normal-reversed")}


def test_slips_with_the_drive():
    study = study_of("slotted", ("epsilon = 7", "epsilon = 70"))
    verdicts = flagged(check(study, *Slotted(epsilon1=0).rows()))
    assert verdicts["a.pb"] == ("wrong", "drive-acceleration-missing")
    verdicts = check(study_of("slotted"), *Slotted(omega1=12 * 30 / math.pi).rows(0.1, 10))
    assert verdicts.pop("v.pb") == ("wrong", "rpm-as-omega")
    assert set(verdicts.values()) == {("follows", "rpm-as-omega")}


def test_two_slips_are_told_apart():
    rows = Slotted(coriolis=0).rows()
    rows[4] = ("velocity", "pd", "mm", "71")
    verdicts = flagged(check(study_of("slotted"), *rows))
    assert verdicts["v.pd"] == ("wrong",)
    assert verdicts["a.pb3"] == ("wrong", "coriolis-missing")


def test_a_blunder_has_no_cause_but_has_consequences():
    verdicts = flagged(check(study_of("slotted"), *Slotted(omega1=14).rows()))
    assert verdicts.pop("v.pb") == ("wrong",)
    assert set(verdicts.values()) == {("follows",)} and len(verdicts) == 9


def test_a_value_worked_out_from_a_misread_segment_follows():
    v = vectors(state_of("press"), "velocity")
    rows = plan_rows("velocity", 0.04, pb=v["B"], pc=v["C"], cb=1.3 * (v["C"] - v["B"]))
    size = 1.3 * abs(v["C"] - v["B"])
    rows += [("velocity", "vCB", "m/s", size), ("velocity", "omega2", "1/s", size / 0.44)]
    assert flagged(check(study_of("press"), *rows)) == {
        "v.cb": ("wrong",),
        "v.vCB": ("follows",),
        "v.omega2": ("follows",),
    }


def test_a_plan_drawn_to_another_mu_is_one_mistake():
    rows = Slotted().rows(mu_v=0.0125)
    rows[0] = ("velocity", "mu", "m/(s*mm)", 0.01)
    assert flagged(check(study_of("slotted"), *rows)) == {
        "v.pb": ("wrong", "first-vector-off-scale"),
        **dict.fromkeys(("v.pb3", "v.b2b3", "v.pd"), ("follows", "first-vector-off-scale")),
    }


def solved(study, case, **poses):
    """The independent solver, started from the case's own poses or from `poses`."""
    state = state_of(case)
    origins = vectors(state, "position")
    start = {
        name: (origins[study.model.links[name].axis[0]], math.radians(link["angle"]))
        for name, link in state["links"].items()
    }
    return Reference(study.model, start | {name[1:]: pose for name, pose in poses.items()})


def test_the_other_assembly():
    study, places = study_of("forging"), vectors(state_of("forging"), "position")
    rod = -(places["B"] - places["A"]).conjugate()
    other = solved(study, "forging", _2=(places["A"], cmath.phase(rod)), _3=(places["A"] + rod, 0))
    v, a = ({name: point[order] for name, point in other.state()[0].items()} for order in (1, 2))
    rows = plan_rows("velocity", 0.01, pa=v["A"], pb=v["B"], ps2=v["S2"])
    verdicts = flagged(check(study, *rows, *plan_rows("acceleration", 0.2, pb=a["B"])))
    assert verdicts["v.pb"] == ("wrong", "wrong-assembly")
    assert verdicts["a.pb"] == ("follows", "wrong-assembly")


def test_a_mirrored_figure():
    state = state_of("rolling_lever")
    places, v = vectors(state, "position"), vectors(state, "velocity")
    ratio = (places["C"] - places["A"]) / (places["B"] - places["A"])
    mirrored = v["A"] + ratio.conjugate() * (v["B"] - v["A"])
    rows = plan_rows("velocity", abs(v["A"]) / 100, pa=v["A"], pb=v["B"], pc=mirrored)
    verdicts = flagged(check(study_of("rolling_lever"), *rows))
    assert verdicts == {"v.pc": ("wrong", "similarity-mirrored")}


def test_positions_numbered_against_the_rotation():
    study = study_of("press", extra="\n[cycle]\npositions = 12\nstart = 41.9533\n")
    # Position 1 is the real student's 11.95°; these are the numbers of −288.05°.
    rows = [("velocity", "mu", "", 0.03809)]
    rows += [
        ("velocity", name, "mm", size) for name, size in (("cb", 158), ("pc", 113), ("pf", 139))
    ]
    assert check(study, *rows, heading="1")["v.pc"] == ("wrong", "rotation-reversed")
    assert not flagged(check(study, *rows, heading="11"))


def test_senses_and_directions():
    study, right = study_of("slotted"), Slotted()
    angle = math.degrees(cmath.phase(right.vb))
    assert not flagged(
        check(
            study,
            ("velocity", "vB", "m/s", f"1,2 ∠ {angle:.0f}°"),
            ("velocity", "vB", "deg", angle),
            ("velocity", "vD", "m/s", "0.59 ↑"),
            ("velocity", "ω3", "рад/с", "2,36 против часовой стрелки"),
            ("acceleration", "ε3", "с⁻²", "-40.7"),
        )
    )
    rows = [
        ("velocity", "vB", "m/s", f"1.2 @ {angle + 180:.0f}"),
        ("velocity", "w3", "", "2.36 cw"),
    ]
    assert check(study, *rows) == {
        "v.vB": ("wrong", "rotation-reversed"),
        "v.w3": ("follows", "rotation-reversed"),
    }
    assert check(study, ("acceleration", "eps3", "", "40.7 ↺"))["a.eps3"] == (
        "wrong",
        "sense-reversed",
    )


@pytest.mark.parametrize(("power", "code"), [(1, "scale-forgotten"), (2, "scale-inverted")])
def test_slips_with_mu(power, code):
    rows = Slotted().rows()
    rows[-1] = ("acceleration", "epsilon3", "1/s^2", 40.68 / 0.1**power)
    assert flagged(check(study_of("slotted"), *rows)) == {"a.epsilon3": ("wrong", code)}


def force_rows(forces):
    return [
        ("forces", f"R{key[2]}{key[3]}", "N", abs(force)) for key, (force, _) in forces[0].items()
    ]


def test_slips_with_forces():
    study, mu = study_of("press"), ("forces", "mu", "N/mm", 20)
    # A second load cancels the slider's weight, or turns its inertia force round.
    inertia = -105 * state_of("press")["points"]["F"]["acceleration"][1]
    for code, force in (("weight-missing", 105 * 9.8), ("inertia-reversed", -2 * inertia)):
        load = f'\n[[loads]]\nlink = 5\npoint = "F"\nforce = [0, {force}]\n'
        forces = solved(study_of("press", extra=load), "press").forces()
        verdicts = flagged(check(study, mu, *force_rows(forces)))
        assert {verdict[1:] for verdict in verdicts.values()} == {(code,)}
    assert verdicts["f.R42"][0] == "wrong" and verdicts["f.R21"][0] == "follows"


def test_a_reaction_that_is_not_reversed():
    reactions = state_of("press")["reactions"]
    (pin,) = (each for each in reactions if each["at"] == "E")
    x, y = (-2 * part if pin["on"] == "2" else 2 * part for part in pin["force"])
    load = f'\n[[loads]]\nlink = 2\npoint = "E"\nforce = [{x}, {y}]\n'
    forces = solved(study_of("press", extra=load), "press").forces()
    verdicts = flagged(check(study_of("press"), *force_rows(forces)))
    assert verdicts["f.R21"] == ("wrong", "reaction-not-reversed")
    assert not {"f.R42", "f.R24", "f.R50"} & set(verdicts)


def test_the_lever_and_the_printed_forces():
    rows = [("forces", "F43", "N", 1993), ("forces", "F21", "kN", 2.495)]
    rows += [("forces", "F36", "Н", 4556), ("forces", "M50", "Н·м", 99.65)]
    rows += [("lever", "Mур", "N*m", 95.29), ("lever", "Fур", "N", 952.9)]
    assert not flagged(check(study_of("slotted"), *rows))
    assert check(study_of("slotted"), ("forces", "Mb", "N*m", 81.4))["f.Mb"][0] == "wrong"


def test_the_tolerance_is_carried_and_settable():
    study, v = study_of("press"), vectors(state_of("press"), "velocity")
    rows = plan_rows("velocity", 0.04, pb=abs(v["B"]) + 0.04 * 2.5)
    assert flagged(check(study, *rows))
    assert not flagged(check(study, *rows, tolerance=Tolerance(millimetres=3)))
    # Near the end of the crank's range, the lines that give c cross at a shallow angle.
    study = study_of("sleeve")
    ends = (study.mechanism.start, study.mechanism.track.high - 1)
    table = [["plan", "quantity", "unit", *(f"{end:.2f}°" for end in ends)]]
    table += [["velocity", "mu", "", "0.02"], ["velocity", "pc", "mm", "50", "50"]]
    usual, shallow = judge(study, readings_from_rows(table)).results
    assert usual.tolerance < 0.04 * usual.expected and shallow.tolerance > 0.1 * shallow.expected
    with pytest.raises(InputError, match="--tolerance"):
        Tolerance(millimetres=math.nan)


def test_located_points_are_judged_by_direction_too():
    study, slipped = study_of("slotted"), Slotted(normal=-1)
    assert {"b", "b3", "d", "n3"} <= set(
        plan_points(study, study.cycle.positions[0], "acceleration")
    )
    points = {"b": slipped.ab / 0.1, "b3": slipped.ab3 / 0.1, "d": slipped.ad / 0.1}
    results = judge(study, located_readings("245°", "acceleration", 0.1, points)).results
    assert [each.verdict for each in results] == ["ok", "wrong", "follows"]
    assert results[1].causes[0] == "normal-reversed"


def test_plans_of_another_position_are_named_so():
    report = check(study_of("slotted"), *Slotted().rows(), heading="257°")
    assert {verdict[1] for verdict in flagged(report).values()} == {"wrong-position"}


def test_a_mu_written_upside_down():
    right = Slotted()
    rows = plan_rows("velocity", 0.01, pb=right.vb, pb3=right.vb3)[1:]
    verdicts = check(study_of("slotted"), ("velocity", "mu", "(m/s)/mm", 100), *rows)
    assert verdicts["v.pb"] == ("wrong", "scale-inverted")


def test_the_other_assembly_is_named_before_a_second_slip():
    study = Study(four_bar(0.3, 0.1, 0.28, 0.2, 50, (0.3, 0.2)))
    # The crossed assembly, by the cosine rule; the crank turns at 10 rad/s, or 95.5 rpm.
    a = cmath.rect(0.1, math.radians(50))
    gap = 0.3 - a
    turn = math.acos((0.28**2 + abs(gap) ** 2 - 0.2**2) / (2 * 0.28 * abs(gap)))
    b = a + cmath.rect(0.28, cmath.phase(gap) - turn)
    va = 1j * a * 300 / math.pi
    vb = 1j * (b - 0.3) * (va / (b - a)).real / (1j * (b - 0.3) / (b - a)).real
    scheme = [("mechanism", "mu", "m/mm", 0.002), ("mechanism", "OB", "mm", abs(b) / 0.002)]
    verdicts = check(study, *scheme, *plan_rows("velocity", 0.1, pa=va, pb=vb, ab=vb - va))
    assert verdicts["m.OB"] == ("wrong", "wrong-assembly")
    assert verdicts["v.pa"] == ("wrong", "rpm-as-omega")


def test_no_slip_is_named_among_numbers_that_fit_nothing():
    random = np.random.default_rng(3)
    for _ in range(4):
        rows = [
            (*row[:3], row[3] if row[1] == "mu" else float(row[3]) * random.uniform(1.2, 1.9))
            for row in Slotted().rows()
        ]
        assert {len(each) for each in check(study_of("slotted"), *rows).values()} == {1}


def test_a_triad_replayed_with_a_mirrored_point_still_closes():
    study = study_of("triad")
    readings = readings_from_rows(
        [["plan", "quantity", "unit", "answer"], ["velocity", "vG", "m/s", "1"]]
    )
    column = Column(study, "answer", readings, Tolerance())
    (slip,) = [
        each
        for each in construction_slips(column.original, False)
        if each.code == "similarity-mirrored" and each.rebuild and each.at == ("G",)
    ]
    with np.errstate(all="ignore"):
        scene = column.replay([slip]).scene
    # Either the mirrored base joins its lead, or the group is reported as not assembling.
    on_base, on_lead = (scene.world(k, scene.chain.links[k].points["G"]) for k in "35")
    assert scene.margins[-1] < 0 or abs(on_base - on_lead) < 1e-9
