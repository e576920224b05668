"""Trusses against the method of joints, hand calculation and the independent solver."""

import json

import numpy as np
import pytest

from planbuilder.chapters.common.study import Study
from planbuilder.chapters.truss.report import diagram_of, truss_of
from planbuilder.chapters.truss.working import working
from planbuilder.construction.formulas import evaluate, value_of
from planbuilder.core.errors import InputError
from planbuilder.project.reader import parse_project
from planbuilder.project.report import asked_motion, json_document
from tests.support import trusses
from tests.support.trusses import KING_POST, TRUE_TRUSSES, Sketched, warren

RANDOM = {f"random-{n}": trusses.random_strip(np.random.default_rng(n)) for n in range(12)}
ALL = TRUE_TRUSSES | RANDOM | {"long": warren(12)}
OTHERS = {"jib": trusses.JIB, "plate": trusses.PLATE, "slide": trusses.CLAMPED_SLIDE}


def solved(text):
    study = Study(parse_project(text))
    return study, json_document(study, asked_motion(study))


def assert_formulas_hold(steps):
    lines = [line for step in steps for line in step.calculations if line.formula]
    assert lines
    for line in lines:
        value = evaluate(line.formula, lambda leaf: value_of(leaf, {"forces": 50.0}))
        assert value == pytest.approx(value_of(line.result, {"forces": 50.0}), abs=1e-4)


def test_king_post_by_hand():
    # Each 3-4-5 rafter lifts 3000 N, so it carries 5000 N and spreads 4000 N.
    truss = solved(KING_POST.text)[1]["truss"]
    assert truss["check"] == {"bars": 5, "joints": 4, "constraints": 3, "holds": True}
    assert [bar["force"] for bar in truss["bars"][:4]] == pytest.approx([4e3, 4e3, -5e3, -5e3])
    assert truss["bars"][4] == {"link": "5", "joints": ["C", "D"], "force": 0}
    assert [(each["at"], each["kind"]) for each in truss["supports"]] == [
        ("A", "pin"),
        ("B", "roller"),
    ]
    assert [each["force"] for each in truss["supports"]] == [[0, pytest.approx(3000)]] * 2


@pytest.mark.parametrize("name", ALL)
def test_forces_and_diagram_agree_with_the_method_of_joints(name):
    study, document = solved(ALL[name].text)
    forces, reactions = ALL[name].by_joints()
    assert [bar["force"] for bar in document["truss"]["bars"]] == pytest.approx(forces, abs=1e-5)
    found = {each["at"]: complex(*each["force"]) for each in document["truss"]["supports"]}
    assert found == pytest.approx(reactions, abs=1e-5)
    truss, diagram = study.once(truss_of), study.once(diagram_of)
    for bar, force in zip(truss.bars, forces, strict=True):
        tail, tip = diagram.segment(bar)
        assert tip - tail == pytest.approx(force * bar.way, abs=1e-5)
    steps = working(truss, 9.81).record.steps
    assert_formulas_hold([*steps, *diagram.record.steps])
    one_way, other_way = (line.result.value for line in steps[-1].calculations)
    assert one_way == pytest.approx(other_way)


@pytest.mark.parametrize(
    "text", [*OTHERS.values(), trusses.CROSSED.text, TRUE_TRUSSES["heavy-warren"].text]
)
def test_every_link_is_in_equilibrium_under_the_listed_reactions(text):
    study, document = solved(text)
    (position,) = document["positions"]
    assert position["balancing"] == position["balancing_by_lever"] == []
    at = {name: complex(*point["position"]) for name, point in position["points"].items()}
    for link in list(study.model.links.values())[1:]:
        turn = np.exp(1j * np.radians(position["links"][link.id]["angle"]))
        acting = [(at[link.axis[0]] + turn * link.center, -9.81j * link.mass, 0)]
        acting += [
            (at.get(load.point, 0), load.force, load.moment)
            for load in study.model.loads
            if load.link == link.id
        ]
        for each in position["reactions"]:
            sign = (each["on"] == link.id) - (each["from"] == link.id)
            acting.append((at[each["at"]], sign * complex(*each["force"]), sign * each["moment"]))
        assert sum(force for _, force, _ in acting) == pytest.approx(0, abs=1e-6)
        moments = [(np.conj(place) * force).imag + moment for place, force, moment in acting]
        assert sum(moments) == pytest.approx(0, abs=1e-6)
    assert_formulas_hold(working(study.once(truss_of), 9.81).record.steps)


def test_jib_by_hand():
    # About A, the tie's lift of 0.6·N at 4 m holds the load, the weight and the couple.
    truss = solved(trusses.JIB)[1]["truss"]
    tie = (1000 * 6 + 50 * 9.81 * 3 - 300) / (0.6 * 4)
    assert [bar["force"] for bar in truss["bars"]] == [None, pytest.approx(tie)]


@pytest.mark.parametrize(
    ("name", "check"),
    [
        ("on-support-bars", {"bars": 5, "joints": 4, "constraints": 3, "holds": True}),
        ("cantilever", {"bars": 9, "joints": 6, "constraints": 3, "holds": True}),
        ("three-hinged", {"bars": 10, "joints": 7, "constraints": 4, "holds": False}),
    ],
)
def test_the_count_leaves_out_support_bars(name, check):
    assert solved(TRUE_TRUSSES[name].text)[1]["truss"]["check"] == check


@pytest.mark.parametrize(
    ("name", "told", "untold"),
    [
        ("polonceau", "truss.section", "truss.bar_by_system"),
        ("nested", "truss.bar_by_system", "truss.section"),
        ("three-hinged", "truss.three_hinged", "truss.by_system"),
    ],
)
def test_the_record_names_the_method(name, told, untold):
    study = Study(TRUE_TRUSSES[name].model)
    steps = working(study.once(truss_of), 9.81).record.steps + study.once(diagram_of).record.steps
    keys = [step.reason.key for step in steps]
    assert told in keys
    assert untold not in keys


def test_a_three_hinged_frame_on_two_levels():
    uneven = trusses.THREE_HINGED.but(joints={**trusses.THREE_HINGED.joints, "B": 8 + 1j}, mass=9.0)
    assert_formulas_hold(working(Study(uneven.model).once(truss_of), 9.81).record.steps)


TWO_BRACKETS = Sketched(
    {"A": 0, "B": 3j, "C": 4, "D": 9, "E": 9 + 3j, "F": 13},
    ["AC", "BC", "DF", "EF"],
    ["A", "B", "D", "E"],
    {},
    {"C": -1j, "F": -2j},
)


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        (trusses.JIB, "loaded-between-joints", "loaded elsewhere: 1."),
        (trusses.PLATE, "not-bars", "nor rollers: 1."),
        (trusses.CLAMPED_SLIDE, "not-bars", "nor rollers: 2."),
        (trusses.CROSSED.text, "crossing-bars", "bars 3 and 4 cross"),
        (trusses.NESTED.but(loads={"E": -100j}).text, "inner-joint", "inner joints E"),
        (TWO_BRACKETS.text, "separate-parts", "joints D, E, F"),
        (KING_POST.but(loads={}).text, "unloaded", "no load"),
    ],
)
def test_says_why_there_is_no_diagram(text, code, words):
    document = solved(text)[1]
    assert document["truss"]["no_diagram"] == code
    assert words in " ".join(document["notices"])


def test_crossing_bars_still_get_their_forces():
    bars = solved(trusses.CROSSED.text)[1]["truss"]["bars"]
    assert [bar["force"] for bar in bars] == pytest.approx(trusses.CROSSED.by_joints()[0], abs=1e-6)


@pytest.mark.parametrize(
    "sketched",
    [
        trusses.BRACKET.but(joints={"A": 0, "B": 7, "C": 4}),
        KING_POST.but(rollers={"B": 90}),
        warren(4).but(rollers={"L4": 90}),
        warren(4).but(pins=[], rollers={"L0": 0, "L2": 0, "L4": 0}),
        trusses.NESTED.but(
            joints={"A": 0, "B": 8, "C": 4 + 8j, "D": 2 + 1j, "E": 6 + 1j, "F": 4 + 5j}
        ),
    ],
)
def test_a_singular_structure_is_refused(sketched):
    with pytest.raises(InputError, match=r"singular|no rigid assembly"):
        solved(sketched.text)


def test_a_nearly_singular_structure_is_reported():
    document = solved(trusses.BRACKET.but(joints={"A": 0, "B": 8, "C": 4 + 0.004j}).text)[1]
    assert document["truss"]["bars"][0]["force"] == pytest.approx(-300 / 2 * 1000, rel=1e-4)
    assert "close to singular" in document["notices"][0]


def test_a_spare_bar_is_refused_with_its_panel_named():
    plain = warren(5)
    with pytest.raises(InputError, match="Links 1, 6, 7, 8, 16, 20 are over-constrained"):
        solved(plain.but(bars=[*plain.bars, ("L0", "U1")]).text)


def test_a_missing_bar_is_refused():
    plain = warren(5)
    with pytest.raises(InputError, match="left free to move"):
        solved(plain.but(bars=plain.bars[:-1]).text)


def test_a_varying_load_is_refused():
    with pytest.raises(InputError, match=r"loads\[1\].*must be constant"):
        solved(KING_POST.but(extra="working_only = true").text)


def test_solve_prints_tables_and_json(run, tmp_path):
    path = tmp_path / "truss.toml"
    path.write_text(KING_POST.text, encoding="utf-8")
    printed = run("solve", path)
    assert printed.status == 0
    assert all(words in printed.out for words in ("S = 2K − 3", "roller", "−5000", "compression"))
    assert json.loads(run("solve", path, "--json").out)["truss"]["no_diagram"] is None
