"""Edits from the page change what was asked, and keep the rest of the user's text."""

import tomllib

import numpy as np
import pytest

import planbuilder
from planbuilder.core.errors import InputError
from planbuilder.project.reader import parse_project
from planbuilder.project.report import asked_motion, json_document
from planbuilder.project.starters import starter_text
from planbuilder.web.editing import Draft
from planbuilder.web.gallery import blank_text
from planbuilder.web.requests import Body
from planbuilder.web.workspace import edited, study_of, view
from tests.support.paths import CASES

TEXT = """# my variant
format = 1

[parameters]
l = "120 mm"   # crank

[frame]
points = { O = [0, 0] }  # the bearing

[links.1]
axis = ["O", "A"]
length = "l"
mass = 2  # weighed

# Counter-clockwise.
[drive]
link = 1
angle = 30
omega = 10

[[loads]]
link = 1
over = "turn"
table = [
  [0, 1], # start
  [360, 2]
]
"""


def apply(text, **edit):
    return edited(text, "en", Body(edit))


def typed(text, path, value, kind="quantity", **more):
    return edited(
        text, "en", Body({"action": "set", "path": path, "text": value, "kind": kind, **more})
    )


def add(text, part, **given):
    return apply(text, action="add", part=part, given=given)


def inputs(text, language="en"):
    cards = view(text, language)["cards"]
    return [(row, each) for card in cards for row in card["fields"] for each in row["inputs"]]


@pytest.mark.parametrize(
    ("path", "value", "more", "old", "new"),
    [
        (["parameters", "l"], "135,5", {"unit": "mm"}, '"120 mm"', '"135.5 mm"'),
        (["parameters", "l"], "0.2 m", {"unit": "mm"}, '"120 mm"', '"0.2 m"'),
        (["drive", "omega"], "−2,5", {}, "omega = 10", "omega = -2.5"),
        (["frame", "points", "O", 1], "l / 2", {}, "[0, 0]", '[0, "l / 2"]'),
        (["links", "1", "inertia"], "3", {}, "# weighed\n", "# weighed\ninertia = 3\n"),
        (["links", "1", "mass"], "", {"optional": True}, "mass = 2  #", "#"),
        (["gravity"], "0", {}, "format = 1\n", "format = 1\ngravity = 0\n"),
    ],
)
def test_an_edit_changes_nothing_else(path, value, more, old, new):
    assert typed(TEXT, path, value, **more) == TEXT.replace(old, new)


def test_text_stays_text():
    name = 'О\'Нил "x" \\ # [drive]\nformat = 9'
    table = tomllib.loads(typed(TEXT, ["title_block", "author"], name, "text"))
    assert table == {**tomllib.loads(TEXT), "title_block": {"author": name}}


def test_text_from_a_word_processor_is_mended_with_its_comments():
    sloppy = TEXT.replace('"120 mm"', "«120 mm»").replace("angle = 30", "angle = 30,5")
    assert typed(sloppy, ["drive", "omega"], "7") == TEXT.replace(
        "30\nomega = 10", "30.5\nomega = 7"
    )


@pytest.mark.parametrize("path", [["drive", "omega", "x"], ["loads", 3, "link"], ["loads", "link"]])
def test_a_key_that_cannot_exist_is_refused(path):
    with pytest.raises(InputError, match="cannot be changed"):
        typed(TEXT, path, "1")


@pytest.mark.parametrize("name", ["press", "engine", "cam", "planetary"])
def test_retyping_every_field_keeps_a_template_and_its_comments(name):
    text = after = starter_text(name, "ru")
    assert Draft(text).text == text
    for _, shown in inputs(text, "ru"):
        if shown["text"] and shown["kind"] != "flag":
            path, unit = list(shown["path"]), shown["ownUnit"]
            after = typed(after, path, shown["text"], shown["kind"], unit=unit)
    before, now = parse_project(text), parse_project(after)
    assert (now.links, now.drives, now.loads, now.sections) == (
        before.links,
        before.drives,
        before.loads,
        before.sections,
    )
    assert after.count("#") == text.count("#")


def test_an_error_names_the_key_of_a_field():
    shown = view(typed(TEXT, ["links", "1", "mass"], "-2"), "ru")
    assert shown["project"] is None
    assert shown["error"]["key"] == "links.1.mass"
    assert "links.1.mass" in [row["key"] for row, _ in inputs(shown["text"])]


def test_a_missing_key_gets_a_field_and_a_surplus_one_can_go():
    shown = view(TEXT.replace("angle = 30\n", ""), "en")
    assert "drive.angle" in [row["key"] for row, _ in inputs(shown["text"])]
    assert view(TEXT.replace("angle = 30", "angle = 30\nrpm = 5"), "en")["error"]["isSurplus"]


def test_a_syntax_error_gives_its_line():
    shown = view(TEXT.replace("angle = 30", "angle = = 30"), "en")
    assert shown["cards"] is None
    assert shown["error"]["line"] == TEXT.split("\n").index("angle = 30") + 1


def test_a_built_slider_crank_follows_the_closed_formula():
    text = add(blank_text("en"), "crank", length="100 mm", angle="0")
    text = add(text, "RRP", first="A", length="0,4", x="0", y="0")
    angle = np.radians(np.arange(0, 360, 30))
    slider = planbuilder.solve(parse_project(text), 12).points["B"].position
    expected = 0.1 * np.cos(angle) + np.sqrt(0.16 - (0.1 * np.sin(angle)) ** 2)
    np.testing.assert_allclose(slider, np.c_[expected, 0 * angle], atol=1e-12)


@pytest.mark.parametrize("first", ["RRR", "RRP", "RPR", "RPP"])
@pytest.mark.parametrize("second", ["RRR", "RRP", "RPR", "RPP"])
def test_dimensions_left_to_the_builder_let_the_crank_turn(first, second):
    one = add(add(blank_text("en"), "crank"), first, first="A")
    two = add(one, second, first="B")
    assert len(planbuilder.solve(parse_project(two), 36).drive) == 36
    groups = view(two, "en")["project"]["groups"]
    assert [first in groups[1]["description"], second in groups[2]["description"]] == [True] * 2
    shortened, before = (parse_project(each) for each in (apply(two, action="shorten"), one))
    assert (shortened.links, shortened.assembly) == (before.links, before.assembly)


def test_the_tangent_mechanism():
    text = add(add(blank_text("en"), "crank", angle="60"), "PRP", link="1", x="0", y="0.2")
    joint = planbuilder.solve(parse_project(text)).points["B"].position[0]
    assert joint == pytest.approx([0.2 / np.tan(np.radians(60)), 0.2])


def test_a_second_crank_makes_a_five_bar():
    text = add(add(TEXT, "crank", x="0.3", y="0"), "RRR", first="A", second="B")
    assert [drive.link for drive in parse_project(text).drives] == ["1", "2"]
    assert "# Counter-clockwise.\n[[drive]]" in text


def test_points_and_loads_are_added_and_removed():
    text = add(
        add(TEXT, "point", link="1", name="K", distance="50 mm"),
        "force",
        link="1",
        point="K",
        force_y="-2 kN",
    )
    model = parse_project(text)
    assert (model.links["1"].points["K"], model.loads[1].force) == (0.05, -2000j)
    assert parse_project(apply(text, action="remove", path=["loads", 0])).loads == model.loads[1:]


def test_a_group_that_cannot_assemble_is_refused():
    with pytest.raises(InputError, match="assemble"):
        add(TEXT, "RRR", first="A", x="5", y="0", length="0.1", second_length="0.1")


@pytest.mark.parametrize("name", ["cycle", "flywheel", "cam", "gears"])
def test_an_added_table_is_valid(name):
    model = parse_project(apply(TEXT, action="table", name=name))
    assert model.cycle if name == "cycle" else model.sections[name]


def test_flipping_mirrors_the_joint_and_flipping_again_restores_it():
    def joints(text):
        points = planbuilder.solve(parse_project(text)).points
        return {name: complex(*point.position[0]) for name, point in points.items()}

    text = starter_text("four-bar", "en")
    (start, joint), (pivot, _) = (parse_project(text).links[link].axis for link in "23")
    flipped = apply(text, action="flip", group=1)
    before, after = joints(text), joints(flipped)
    line = before[pivot] - before[start]
    mirrored = before[start] + line * ((before[joint] - before[start]) / line).conjugate()
    assert after[joint] == pytest.approx(mirrored)
    assert joints(apply(flipped, action="flip", group=1)) == pytest.approx(before)


def test_a_triad_takes_another_assembly():
    text = (CASES / "triad.toml").read_text(encoding="utf-8")
    before, after = (
        planbuilder.solve(parse_project(each)).links["3"].angle[0]
        for each in (text, apply(text, action="flip", group=1))
    )
    assert abs(before - after) > 1


def test_a_flip_that_breaks_a_later_group_is_refused():
    with pytest.raises(InputError, match="the other way"):
        apply(starter_text("shaper", "en"), action="flip", group=1)


def places(text, *names):
    points = planbuilder.solve(parse_project(text)).points
    return [complex(*points[name].position[0]) for name in names]


def test_an_edit_keeps_the_assembly():
    text = add(add(blank_text("en"), "crank"), "RRP", first="A")
    good = typed(text, ["links", "2", "length"], "2")
    # On the way to 0.6 the crank is 0, which is no mechanism.
    broken = typed(good, ["links", "1", "length"], "0")
    pin, slider = places(typed(broken, ["links", "1", "length"], "0.6", lastGood=good), "A", "B")
    assert slider.real > pin.real
    assert tomllib.loads(good)["assembly"] == tomllib.loads(text)["assembly"]


@pytest.mark.parametrize("by_key", ["driving", "working"])
def test_an_idle_second_cylinder_leaves_an_engine_as_it_was(by_key):
    text = starter_text("engine", "en")
    if by_key == "working":
        text = typed(
            text.replace("driving = true\n", ""), ["cycle", "working"], "negative", "choice"
        )
    grown = add(text, "RRP", first="A", angle="0")
    before, after = (
        json_document(s, asked_motion(s)) for s in (study_of(t, "en") for t in (text, grown))
    )
    assert after["flywheel"]["engine"]
    assert after["flywheel"]["driving_moment"] == pytest.approx(
        before["flywheel"]["driving_moment"]
    )


def test_a_centre_of_mass_is_added_after_the_mass_and_removed():
    text = typed(add(add(blank_text("en"), "crank"), "RRP", first="A"), ["links", "2", "mass"], "5")
    stray = typed(add(text, "point", link="3", name="S2"), ["links", "1", "mass"], "1")
    assert "not the centre of mass of link 2" in view(stray, "en")["project"]["notices"][0]
    (path,) = {tuple(row["removes"]) for row, _ in inputs(stray) if "removes" in row}
    text = add(
        apply(stray, action="remove", path=list(path)), "point", link="2", name="S2", distance="0,1"
    )
    links = parse_project(add(text, "point", link="1", name="S1", distance="0")).links
    assert (links["1"].center, links["2"].center) == (0, 0.1)


def test_a_diagram_is_typed_and_shown_as_rows():
    text = add(add(blank_text("ru"), "crank"), "RRP", first="A")
    text = add(text, "diagram", link="3", direction="180", table="0: 0; 0,05: 1,5 кН; 0,2: 0")
    assert parse_project(text).loads[0].table == ((0, 0), (0.05, 1500), (0.2, 0))
    (shown,) = [each for _, each in inputs(text, "ru") if each["kind"] == "rows"]
    assert shown["text"] == "0: 0; 0,05: 1,5 кН; 0,2: 0"
    with pytest.raises(InputError, match="colon"):
        typed(text, ["loads", 0, "table"], "0 0; 1 5", "rows")


def test_shifts_are_two_numbers_or_auto():
    path, text = ["gears", "shifts"], starter_text("gears", "ru")
    given = typed(text, path, "0,5; 0,3", "list")
    assert tomllib.loads(given)["gears"]["shifts"] == [0.5, 0.3]
    assert [each["text"] for _, each in inputs(given, "ru") if each["kind"] == "list"] == [
        "0,5; 0,3"
    ]
    assert typed(given, path, "auto", "list") == text
