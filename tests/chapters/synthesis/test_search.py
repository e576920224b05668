"""The sizes that synthesis finds, against printed figures and closed formulas."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
import tomlkit

from planbuilder.chapters.common.study import Study
from planbuilder.chapters.synthesis import search
from planbuilder.core.errors import InputError
from planbuilder.core.wording import LANGUAGES
from planbuilder.project.reader import parse_project
from tests.chapters.synthesis import tasks
from tests.chapters.synthesis.tasks import cylinder, four_bar, positions, slider_crank, slotted_link
from tests.support.paths import ROOT

SHAPER = {"r": 0.062409, "l": 0.342229, "beta": -48.357683, "n": 175 / 3}
ROCKER = {"r": 0.213304, "l": 0.940712, "x": 0.797378}
FOUR_BAR = "r = 0.1, l = 0.4, c = 0.3, x = 0.45, y = 0"
TURN = np.radians(np.arange(0, 360, 0.001))


def found(text, **overrides):
    parameters = parse_project(text, parameters=overrides).parameters
    return {name: each.amount.value for name, each in parameters.items() if each.is_found}


def rocker_angle(crank, r, l, c, x):  # noqa: E741
    """By the law of cosines, with the joint above the frame."""
    pin = r * np.exp(1j * crank) - x
    opening = np.arccos((abs(pin) ** 2 + c**2 - l**2) / (2 * c * abs(pin)))
    return np.degrees(np.angle(pin) % math.tau - opening)


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        (tasks.FEEDER, {"r": 0.065625}),
        (tasks.shaper(), SHAPER),
        (tasks.MANIPULATOR, {"r": 0.6 / math.sqrt(2)}),
        (tasks.HOT_PRESS, {"r": 0.2}),
        (tasks.ENGINE, {"r": 15 * 5 / 1300}),
        (tasks.TWO_POSITIONS, {"r": 0.113275}),
        (tasks.rocker_exercise(), ROCKER),
    ],
    ids=["feeder", "shaper", "manipulator", "hot press", "engine", "two positions", "rocker"],
)
def test_an_assignment_comes_out_as_printed(text, printed):
    sizes = found(text)
    assert {name: sizes[name] for name in printed} == pytest.approx(printed, abs=6e-7)


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        (tasks.shaper(r=0.2, l=0.12, beta=-80, n=200), SHAPER),
        (tasks.rocker_exercise(r=0.6, l=0.3, x=2), ROCKER),
        (tasks.HOT_PRESS.replace("r = 0.1", "r = 20"), {"r": 0.2}),
        (tasks.MANIPULATOR.replace("r = 0.5", "r = 2.2"), {"r": 0.6 / math.sqrt(2)}),
    ],
    ids=["jams", "does not assemble", "a hundred times off", "nearer to a mirror image"],
)
def test_a_rough_guess_will_do(text, sizes):
    assert found(text) == pytest.approx(sizes, abs=6e-7)


def test_a_slotted_link_takes_its_stroke_and_ratio():
    given = "r = 0.5, d = 0.35, c = 0.6, l = 0.2, h = 0.3"
    sine = math.sin(math.pi / 2 * 0.6 / 2.6)
    sizes = found(slotted_link(given, 'find = ["r", "c"]\nstroke = 0.4\ntime_ratio = 1.6'))
    assert sizes == pytest.approx({"r": 0.35 * sine, "c": 0.2 / sine}, rel=1e-8)


def test_three_positions_are_met_in_one_assembly():
    asked = 'find = ["r", "l", "c"]\n' + positions((40, 90, 500), (80, 92, 112))
    sizes = found(four_bar(FOUR_BAR, asked, speed="omega = 1"))
    reached = rocker_angle(np.radians([40, 90, 140]), **sizes, x=0.45)
    assert reached == pytest.approx([80, 92, 112], abs=1e-7)


@pytest.mark.parametrize("strokes", ["both", "working"])
def test_the_limit_of_the_pressure_angle_settles_one_size(strokes):
    asked = f'stroke = 0.3\ntime_ratio = 1.1\npressure_angle = 35\npressure_stroke = "{strokes}"'
    text = slider_crank(
        "r = 0.1, l = 0.4, e = 0.05", f'find = ["r", "l", "e"]\n{asked}', offset="e"
    )
    r, rod, e = found(text).values()
    slope = np.arcsin((e - r * np.sin(TURN)) / rod)
    travel = r * np.cos(TURN) + rod * np.cos(slope)
    is_rising = np.roll(travel, -1) > travel
    is_slow = is_rising == (is_rising.mean() > 0.5)
    assert np.ptp(travel) == pytest.approx(0.3, abs=1e-8)
    assert is_slow.sum() / (~is_slow).sum() == pytest.approx(1.1, abs=1e-4)
    steepest = np.abs(slope[is_slow] if strokes == "working" else slope).max()
    assert math.degrees(steepest) == pytest.approx(35, abs=1e-3)


@pytest.mark.parametrize(("way", "share"), [("positive", 1.2 / 2.2), ("negative", 1 / 2.2)])
def test_the_working_speed_is_that_of_the_stroke_that_works(way, share):
    asked = 'find = ["r", "l", "n"]\nstroke = 0.3\ntime_ratio = 1.2\nworking_speed = 0.5'
    drive, cycle = 'angle = 40\nrpm = "-n"', f'cycle.working = "{way}"'
    text = slider_crank("r = 0.1, l = 0.4, n = 10", asked, offset=0.1, drive=drive, more=cycle)
    assert found(text)["n"] == pytest.approx(60 * share * 0.5 / 0.3)


@pytest.mark.parametrize(
    "drive",
    ["link = 2, travel = 0.6, velocity = 0.1", "link = 1, angle = 55, omega = 1, actuator = 2"],
)
def test_a_rocking_cylinder_takes_its_stroke_and_swing(drive):
    asked = 'find = ["r", "x"]\ncylinder = { stroke = 0.4, swing = 70, retracted = 0.6 }'
    given, half = "r = 0.4, x = 1, y = 0.2856296", math.radians(35)
    if "travel" in drive:
        asked = asked.replace("retracted = 0.6", "in_line = true")
    sizes, lever = found(cylinder(given, asked, drive)), 0.2 / math.sin(half)
    assert sizes == pytest.approx({"r": lever, "x": 0.8}, abs=1e-6)


@pytest.mark.parametrize("name", ["class-four", "curved-guide", "rolling-lever", "two-drives"])
def test_any_mechanism_gets_back_the_crank_that_gave_its_stroke(name):
    text = (ROOT / "samples" / f"{name}.toml").read_text("utf-8")
    study, table = Study(parse_project(text)), tomlkit.parse(text).unwrap()
    crank = study.model.links["1"]
    length = abs(crank.points[crank.axis[1]])
    table.setdefault("parameters", {})["unknown"] = 0.8 * length
    table["links"]["1"]["length"] = "unknown"
    table["synthesis"] = {"find": ["unknown"], "stroke": study.cycle.travel.length}
    assert found(tomlkit.dumps(table)) == pytest.approx({"unknown": length}, rel=1e-4)


def test_a_parallelogram_is_followed_through_its_change_points():
    asked = 'find = ["r"]\n' + positions([250], [f"{-0.2 * math.cos(math.radians(70))} + 0.8"], 5)
    more = """
links.4 = { axis = ["B", "D"], length = "sqrt(0.35^2 + (0.2 * sin(250))^2)" }
links.5 = { axis = ["D"], slides_on = "x" }
frame.guides.x = { through = "O", angle = 0 }
assembly.D = [1, 0]
"""
    given = 'r = 0.15, l = 0.45, c = "r", x = 0.45, y = 0'
    assert found(four_bar(given, asked, hint="0.55, 0.17", more=more)) == pytest.approx({"r": 0.2})


def test_a_parameter_keeps_its_unit_and_the_rest_of_the_file_sees_it(run, tmp_path):
    path = tmp_path / "shaper.toml"
    path.write_text(tasks.shaper(r='"8 cm"', beta='"-0.7 rad"', n='"50 rpm"'), "utf-8")
    document = json.loads(run("solve", path, "--json").out)
    in_si = {**SHAPER, "n": SHAPER["n"] * math.pi / 30}
    assert document["synthesis"]["parameters"] == pytest.approx(in_si, abs=6e-7)
    assert "found (first guess: 8 cm)" in run("solve", path).out


def test_another_datum_gives_other_sizes_and_the_same_text_is_searched_once(monkeypatch):
    text, runs = slider_crank("r = 0.1, H = 0.37", 'find = ["r"]\nstroke = "H"', "4*r"), []
    once = search.Search.run
    monkeypatch.setattr(search.Search, "run", lambda own: runs.append(1) or once(own))
    sizes = [found(text), found(text, H="500 mm"), found(text)]
    assert sizes == [{"r": 0.185}, {"r": 0.25}, {"r": 0.185}]
    assert len(runs) == 2


def test_conditions_that_agree_may_outnumber_the_unknowns():
    text = slider_crank("r = 0.1", 'find = ["r"]\nstroke = 0.3\nmean_speed = 0.6', "4*r")
    assert found(text) == {"r": 0.15}


def crank(asked, rod=0.4, **more):
    return slider_crank(f"r = 0.1, l = {rod}, idle = 1", asked, **more)


JAMMING = rocker_angle(np.radians([40, 70, 100]), r=0.3, l=0.25, c=0.4, x=0.45)
REFUSED = [
    (crank('find = ["r", "l"]\nstroke = 0.3'), "too_few", "r, l need 2, and there are 1 (stroke)"),
    (crank('find = ["r", "l"]\nstroke = 0.3\nmean_speed = 0.6'), "loose", "many values of l."),
    (crank('find = ["r"]\nstroke = 0.3\nmean_speed = 0.7'), "too_many", "(stroke, mean_speed)"),
    (crank('find = ["r"]\nstroke = 1'), "unmet_turning", "instead of 1"),
    (crank('find = ["r"]\nstroke = 0.3\npressure_angle = 10'), "beyond_limit", "22.02°"),
    (crank('find = ["idle"]\nstroke = 0.3'), "unused", "idle"),
    (
        crank('find = ["crank_length"]\nstroke = 0.3'),
        "no_guess",
        "crank_length (it has r, l, idle)",
    ),
    (crank("find = []"), "nothing_to_find", "empty"),
    (crank('find = ["r"]\ntime_ratio = 0.8'), "ratio_below_one", "1.25"),
    (crank('find = ["r"]\ntime_ratio = 1.2', more="cycle.end = 90"), "needs_turn", "range"),
    (crank('find = ["r"]\ncylinder = { stroke = 1, swing = 9 }'), "no_cylinder", "actuator"),
    (crank('find = ["r"]\nstroke = 90', more="cycle.output = 1"), "no_stroke", "link 1"),
    (tasks.MANIPULATOR.replace("angle = -10.884", "angle = -70"), "turns_back", "link 2"),
    (cylinder("r = 0.4, x = 1, y = 0", 'find = ["r"]\nstroke = 30'), "needs_end", "[cycle]"),
    (
        four_bar(FOUR_BAR, 'find = ["r", "l"]\nextremes.at = [75, 125]', hint="0.4, -1"),
        "other_assembly",
        "write here: B = [",
    ),
    (
        four_bar(FOUR_BAR, 'find = ["r", "l", "c"]\n' + positions((40, 70, 100), JAMMING)),
        "does_not_turn",
        "r = 0.3, l = 0.25, c = 0.4",
    ),
]


@pytest.mark.parametrize(("text", "cause", "words"), REFUSED, ids=[each[1] for each in REFUSED])
def test_a_refusal_names_its_cause(monkeypatch, text, cause, words):
    monkeypatch.setattr(search, "_TRIALS", 60)
    with pytest.raises(InputError) as refusal:
        parse_project(text, Path("task.toml"), language="en")
    assert refusal.value.message.key == f"synthesis.{cause}"
    assert str(refusal.value).startswith(("task.toml: synthesis", "task.toml: assembly"))
    assert words in str(refusal.value)
    assert all(refusal.value.cause(language) for language in LANGUAGES)
