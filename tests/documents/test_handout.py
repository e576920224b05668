import io
import json
import math
import re
from functools import cache

import numpy as np
import pypdf
import pytest
from PIL import Image

from planbuilder.chapters.common.study import Study
from planbuilder.construction.arithmetic import NumberChain
from planbuilder.construction.text import plain
from planbuilder.core.resources import TEMPLATES, template_names
from planbuilder.documents.handout import handout_bytes
from planbuilder.documents.lessons import plan_lesson
from planbuilder.documents.parts import Formula, Paragraph
from planbuilder.documents.pictures import page_of
from planbuilder.documents.ready_handouts import READY
from planbuilder.documents.storyboard import groups_story, reveals, story_of
from planbuilder.documents.worksheets import tasks_of
from planbuilder.drawing.export.pdf import to_png
from planbuilder.drawing.shapes import Line, Pen, Ring
from planbuilder.project.reader import read_project
from tests.support.paths import CASES, SAMPLES

MM = 25.4 / 72


@cache
def ready(name):
    return Study(read_project(TEMPLATES / "handouts" / f"{name}.toml", language="en"))


@cache
def story(name, topic):
    study = ready(name)
    (exhibit,) = plan_lesson(study, [topic], None).topics[0].exhibits
    return exhibit, story_of(exhibit, NumberChain(study.notation))


def shapes(block, kind):
    return [each for group in block.groups for each in group.shapes if isinstance(each, kind)]


def points(block):
    return {ring.data["point"]: ring.center for ring in shapes(block, Ring) if ring.data}


def pages(data):
    return pypdf.PdfReader(io.BytesIO(data)).pages


def text_of(data):
    return " ".join(" ".join(page.extract_text().split()) for page in pages(data))


def size_of(page):
    return page.mediabox.width * MM, page.mediabox.height * MM


def test_frames_share_a_scale_and_a_pole_and_use_every_step_once():
    exhibit, told = story("coriolis", "acceleration")
    steps = exhibit.construction.steps
    cuts = reveals(steps)
    assert [n for cut in cuts for n in range(cut.start, cut.stop)] == list(range(len(steps)))
    assert len(told.shots) == len(cuts) >= 6
    assert len({points(shot.block)["pole"] for shot in told.shots}) == 1
    mu = float(re.search(r"= ([\d.]+)", plain(told.mu))[1])
    for shot in told.shots:
        # The crank is 0.125 m long and turns at 10 rad/s.
        at = points(shot.block)
        assert abs(at["A"] - at["pole"]) * shot.zoom * mu == pytest.approx(12.5)
    assert f"= {12.5 / mu:.1f}\xa0mm" in " ".join(plain(w.text) for w in told.shots[0].words)


def test_the_new_step_is_bold_and_earlier_ones_are_thin():
    first, second = story("coriolis", "acceleration")[1].shots[:2]

    def pens_at_pole(shot):
        lines = (each for each in shapes(shot.block, Line) if not each.fill)
        return {line.pen for line in lines if np.nanmin(np.abs(line.points)) < 1}

    assert Pen.THICK in pens_at_pole(first)
    assert pens_at_pole(second) == {Pen.THIN}
    assert any(line.pen is Pen.THICK for line in shapes(second.block, Line))


@pytest.mark.parametrize("name", ["coriolis", "dyad-rrp"])
def test_each_frame_has_its_reason_and_its_equation(name):
    shots = story(name, "acceleration")[1].shots
    for shot in shots:
        assert {type(part) for part in shot.words} == {Paragraph, Formula}
    assert sum(shot.aside is not None for shot in shots) == (name == "coriolis")


def test_a_long_mechanism_takes_the_width_of_the_page():
    study = Study(read_project(CASES / "slotted.toml"))
    (exhibit,) = plan_lesson(study, ["mechanism"], None).topics[0].exhibits
    last = story_of(exhibit, NumberChain(study.notation)).shots[-1]
    assert 100 < last.block.width * last.zoom <= 180


def test_the_groups_share_one_scale():
    study = ready("dyad-rrp")
    exhibits = plan_lesson(study, ["structure"], None).topics[0].exhibits
    told = groups_story([each for each in exhibits if each.topic == "group"], study.notation)
    mu = float(re.search(r"= ([\d.]+)", plain(told.mu))[1])
    for shot, length in zip(told.shots, (0.08, 0.18), strict=True):
        centers = [ring.center for ring in shapes(shot.block, Ring)]
        assert max(abs(a - b) for a in centers for b in centers) * mu == pytest.approx(length)


def test_frames_are_black_and_white():
    block = story("similarity", "velocity")[1].shots[-1].block
    pixels = np.array(Image.open(io.BytesIO(to_png(page_of(block), 60))).convert("RGB"), int)
    assert np.ptp(pixels, axis=2).max() == 0 and pixels.min() < 60


def test_a_worksheet_gives_the_pole_and_its_key_the_plan():
    study = ready("dyad-rrp")
    (task,) = tasks_of(plan_lesson(study, ["velocity"], None), study.notation)
    assert set(points(task.given)) == {"pole", "O"}
    assert (task.given.low, task.given.high) == (task.solved.low, task.solved.high)
    crank, rod, omega, angle = 0.08, 0.18, 9, math.radians(40)
    slope = math.asin(crank * math.sin(angle) / rod)
    speed = omega * crank * math.sin(angle + slope) / math.cos(slope)
    answers = {plain(each.name): float(each.answer) for each in task.questions}
    assert answers["vB"] == pytest.approx(speed, abs=5e-4)
    mu = float(re.search(r"= ([\d.]+)", plain(task.mu))[1])
    assert abs(points(task.solved)["B"]) * mu == pytest.approx(speed)

    sheet, key = (handout_bytes(study, ["velocity"], form=form) for form in ("worksheet", "key"))
    assert f"{speed:.3f}" in text_of(key) and f"{speed:.3f}" not in text_of(sheet)
    assert len(pages(sheet)) == len(pages(key))


def test_a_worksheet_states_what_it_needs_from_topics_left_out():
    text = text_of(handout_bytes(ready("dyad-rrp"), ["acceleration"], form="worksheet"))
    assert "Known from the kinematics" in text


def test_slides_are_sixteen_by_nine_with_one_frame_each():
    slides = pages(handout_bytes(ready("dyad-rrp"), ["acceleration"], form="slides"))
    width, height = size_of(slides[0])
    assert width / height == pytest.approx(16 / 9)
    assert len(slides) == 2 + len(story("dyad-rrp", "acceleration")[1].shots)


@pytest.mark.parametrize(("typed", "angle"), [("0", None), ("75°", 75), ("75,5 град", 75.5)])
def test_a_position_is_a_number_of_the_cycle_or_an_angle(typed, angle):
    study = Study(read_project(SAMPLES / "scotch-yoke.toml"))
    single = plan_lesson(study, ["mechanism"], typed).single
    shown = single.cycle.main_position.value % 360
    # The yoke's cycle starts at an extreme position, where the crank lies along the guide.
    assert shown == pytest.approx(angle) if angle else min(shown % 180, -shown % 180) < 1e-6
    assert single.model.drives[0].position == pytest.approx(shown % 360, abs=0.01)


def test_every_ready_handout_builds_with_one_command(run, tmp_path):
    assert sorted(READY) == template_names("handouts")
    assert run("handout", "--ready", "-o", tmp_path, "--lang", "ru").status == 0
    texts = {path.stem: text_of(path.read_bytes()) for path in tmp_path.iterdir()}
    assert set(texts) == set(READY)
    assert size_of(pages((tmp_path / "coriolis.pdf").read_bytes())[0]) == pytest.approx(
        (210, 297), abs=0.1
    )
    assert "кориолисова" in texts["coriolis"] and "подобен" in texts["similarity"]
    assert "План сил" in texts["force-polygons"] and "рычаг" in texts["zhukovsky-lever"]
    assert all(name in run("handout").out for name in READY)


@pytest.mark.parametrize("kind", ["RRR", "RRP", "RPR", "PRP", "RPP"])
def test_a_ready_dyad_is_of_its_kind(run, kind):
    outcome = run("solve", TEMPLATES / "handouts" / f"dyad-{kind.lower()}.toml", "--json")
    assert [group["kind"] for group in json.loads(outcome.out)["structure"]["groups"]] == [kind]


def test_a_worksheet_comes_with_its_key(run, tmp_path):
    options = ("--form", "worksheet", "--topic", "cam")
    assert run("handout", SAMPLES / "cam.toml", "-o", tmp_path / "c.pdf", *options).status == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["c-key.pdf", "c.pdf"]


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        (["coriolys"], '"coriolis"'),
        (["dyad-rrr", "--topic", "velocty"], '"velocity"'),
        (["dyad-rrr", "--topic", "cam"], "[cam]"),
        (["dyad-rrr", "--form", "poster"], "slides"),
        (["dyad-rrr", "--position", "3 kg"], "--position"),
        (["dyad-prp", "--position", "0"], "--position"),
        (["dyad-rrr", "--ready"], "--ready"),
        ([SAMPLES / "four-bar.toml", "--position", "45"], "45deg"),
        ([SAMPLES / "cam.toml", "--position", "3"], "--position"),
    ],
)
def test_bad_requests_are_refused(run, tmp_path, arguments, told):
    outcome = run("handout", *arguments, "-o", tmp_path / "h.pdf", "--lang", "en")
    assert outcome.status == 2 and told in outcome.err
    assert not list(tmp_path.iterdir())


def test_a_worksheet_says_where_its_load_acts(run, tmp_path):
    options = ("--form", "worksheet", "--topic", "lever", "--lang", "en")
    assert run("handout", SAMPLES / "shaper.toml", "-o", tmp_path / "w.pdf", *options).status == 0
    text = " ".join(pypdf.PdfReader(tmp_path / "w.pdf").pages[0].extract_text().split())
    assert "A force acts on link 5" in text and "180°" in text
