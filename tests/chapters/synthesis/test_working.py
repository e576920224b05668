"""Which construction a problem gets, and that its printed lines lead to the sizes."""

import json
import math

import pytest

from planbuilder.chapters.common import given
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.synthesis.analysis import design_of
from planbuilder.chapters.synthesis.marks import Arc
from planbuilder.chapters.synthesis.report import answers, given_table, point_shares
from planbuilder.construction.arithmetic import NumberChain, read_number
from planbuilder.construction.text import plain
from planbuilder.core.wording import catalogue
from planbuilder.drawing.font import has_glyph
from planbuilder.drawing.views.reveal import Reveal
from planbuilder.project.reader import parse_project
from planbuilder.project.sheets import make_sheet
from planbuilder.project.variants import parse_variants
from tests.chapters.synthesis import tasks
from tests.chapters.synthesis.tasks import cylinder, four_bar, positions, slider_crank, slotted_link
from tests.support.paths import ROOT

SIZES = "r = 0.15, l = 0.4, c = 0.3, x = 0.45, y = 0, e = 0.05, f = 40, g = 80"
TRAVELS, ANGLES = (0.55, 0.46, 0.31), (80, 92, 112)


def slider(find, asked, **more):
    return slider_crank(SIZES, f"find = {list(find)}\n{asked}", **{"offset": "e", **more})


def rocker(find, asked):
    return four_bar(SIZES, f"find = {list(find)}\n{asked}")


def slotted(given, find):
    return slotted_link(given, f"find = {list(find)}\nstroke = 0.4\ntime_ratio = 1.6")


STROKE, SWING = "stroke = 0.3\ntime_ratio = 1.1", "stroke = 45\ntime_ratio = 1.15"
PROBLEMS = {
    "by_mean_speed": tasks.FEEDER,
    "pivot_by_notch": tasks.shaper(),
    "cylinder_chord": tasks.MANIPULATOR,
    "unit_crank": tasks.TWO_POSITIONS,
    "pivot_at_level": tasks.rocker_exercise(),
    "pivot_on_line": slider("rl", STROKE),
    "pivot_by_links": slider("re", STROKE, rod="3*r"),
    "pivot_at_offset": slider("r", "stroke = 0.3"),
    "rod_by_pressure": slider("rl", "stroke = 0.3\npressure_angle = 20", offset=0),
    "closure_of_slider": slider("rle", positions((30, 80, 140), TRAVELS)),
    "one_bisector": slider("rl", positions((30, 140), TRAVELS[::2])),
    "shift_back": slider("lg", positions((30, 140), ("g / 150", "g / 150 - 0.247"))),
    "pivot_given": rocker("rl", "extremes.at = [75, 125]"),
    "pivot_on_chord": rocker("rl", "stroke = 45\ntime_ratio = 1"),
    "pivot_by_search": rocker("rlx", f"{SWING}\npressure_angle = 48"),
    "closure": rocker("rlc", positions((40, 90, 140), ANGLES)),
    "two_bisectors": rocker("rlf", positions(("f", "f + 50", "f + 100"), ANGLES)),
    "first_angle": rocker("clg", positions((40, 90, 140), ("g", "g + 15", "g + 38"))),
    "slot_touches": slotted("r = 0.1, d = 0.35, c = 0.6, l = 0.2, h = 0.3", "rc"),
    "slot_goes_round": slotted('r = 0.2, d = 0.1, c = 0.1, l = 0.6, h = "-d"', "dc"),
}


def reasons(design):
    return [step.reason.key.removeprefix("synthesis.") for step in design.record.steps]


@pytest.mark.parametrize("step", PROBLEMS)
def test_a_standard_problem_is_worked_out_by_its_own_formulas(step):
    study = Study(parse_project(PROBLEMS[step], language="ru"))
    design, chain = design_of(study), NumberChain(study.notation)
    assert step in reasons(design)
    assert design.numerical == []
    assert all(plain(study.notation.rich(each.reason)) for each in design.record.steps)
    chain.look_ahead([(each, {}) for each in design.record.calculations])
    # Each line is redone from the printed numbers above it, as a reader would.
    printed = [read_number(chain.line(each, {}).value) for each in design.record.calculations]
    for name in design.parameters.keys() & set("rlcd"):
        assert pytest.approx(study.model.parameters[name].amount.value, rel=4e-4) in printed


def test_the_circle_passes_the_pivot_and_both_extremes():
    circle = next(design_of(Study(parse_project(tasks.rocker_exercise()))).record.marks(Arc))
    stand = complex(0.797378, -0.1)
    ends = [stand + 0.5 * 1j ** (degrees / 90) for degrees in (50, 110)]
    radius = 0.25 / math.sin(math.pi / 11)
    assert [abs(at - circle.center) for at in (0, *ends)] == pytest.approx([radius] * 3, abs=1e-5)


@pytest.mark.parametrize(
    ("text", "step", "names"),
    [
        (rocker("r", "stroke = 45"), "numerically", ["r"]),
        (
            cylinder(
                "r = 0.4, x = 1, y = 0.3",
                'find = ["r", "x"]\ncylinder = { stroke = 0.4, swing = 70, in_line = true }',
            ),
            "rest_numerically",
            ["x"],
        ),
    ],
    ids=["all", "the rest"],
)
def test_what_no_formula_gives_is_said_to_be_numerical(text, step, names):
    design = design_of(Study(parse_project(text)))
    assert step in reasons(design)
    assert design.numerical == names


def test_the_given_data_hold_nothing_that_was_found():
    rows = given_table(Study(parse_project(tasks.TWO_POSITIONS, language="en"))).rows
    assert {read_number(value) for _, value in rows} == {60, 150, -0.15, 0.15, 2.5, 0.4}


def test_the_figure_grows_step_by_step_and_its_letters_are_in_the_font():
    (exhibit,) = make_sheet(Study(parse_project(tasks.shaper())), "synthesis", "A3").exhibits
    blocks = [exhibit.draw(exhibit.mu, Reveal(stop - 1, stop)) for stop in (1, 4, 5, 9)]
    counts = [sum(len(group.shapes) for group in block.groups) for block in blocks]
    assert counts == sorted(set(counts))
    letters = {c for entry in catalogue("synthesis").values() for c in "".join(entry.values())}
    assert [letter for letter in letters if not has_glyph(letter)] == []


def solved(run, name):
    return json.loads(run("solve", ROOT / "samples" / f"{name}.toml", "--json").out)


def test_the_feeder_goes_from_its_task_to_the_printed_results(run):
    document = solved(run, "plunger-feeder")
    flywheel, reactions = document["flywheel"], document["positions"][0]["reactions"]
    assert document["synthesis"]["parameters"] == {"l_OA": 0.065625}
    assert abs(flywheel["driving_moment"]) == pytest.approx(37.91, abs=0.005)
    assert flywheel["constant_inertia"] == pytest.approx(115.32, abs=0.005)
    assert abs(flywheel["positions"][0]["epsilon"]) == pytest.approx(0.3253, abs=5e-5)
    on_rod = next(each for each in reactions if each["at"] == "A")
    assert on_rod["force"] == pytest.approx([1264.5, -108.6], abs=0.05)
    assert document["gears"]["center_distance"] == pytest.approx(55.085, abs=5e-4)
    assert document["cam"]["base_radius"] == pytest.approx(0.021)


def test_the_shaper_goes_from_its_task_to_the_printed_results(run):
    flywheel = solved(run, "rocker-shaper")["flywheel"]
    assert abs(flywheel["driving_moment"]) == pytest.approx(38.197, abs=5e-4)
    assert flywheel["wittenbauer_inertia"] == pytest.approx(63.97, abs=0.005)
    assert flywheel["shaft_inertia"] == pytest.approx(3.25, abs=0.005)


def test_each_student_of_a_class_gets_their_own_sizes():
    text = (ROOT / "samples" / "plunger-feeder.toml").read_text("utf-8")
    table = "Вариант;v, м/с;n1, об/мин\n1;0,2;40\n2;0,16;60\n".encode()
    studies = [Study(each.load()) for each in parse_variants(text, None, table, "a.csv").variants]
    assert [next(answers(each)).value for each in studies] == [0.075, 0.04]
    assert "0,275·lAB" in plain(next(point_shares(studies[0])))


def test_a_students_task_leaves_out_the_sizes_to_find():
    study = Study(parse_project(tasks.shaper(), language="en"))
    names = [
        plain(row[0]) for row in given.given_table(study, given.with_other_unknowns(study)).rows
    ]
    assert {"lCD, m", "lCB, m"} <= set(names)
    assert not {"lOA, m", "lAB, m", "n1, rpm"} & set(names)
