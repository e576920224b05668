"""The structure and kinematics sheets, read back from their SVG."""

import json
import re

import pytest

import planbuilder
from planbuilder import InputError
from planbuilder.project.reader import parse_project
from tests.linkage.test_hard_linkages import UNUSUAL
from tests.support.linkages import four_bar
from tests.support.paths import CASE_NAMES, CASES, SAMPLES
from tests.support.random_chains import random_chain
from tests.support.svg import sheet_svgs

PRESS = (CASES / "press.toml").read_text()
KEYS = {"mechanism": "position", "velocity": "velocity", "acceleration": "acceleration"}


def views(pages, kind):
    return [view for page in pages for view in page.views(kind)]


def texts(pages):
    return [text for page in pages for text in page.texts]


def assert_clean(pages):
    for page in pages:
        assert not page.faults()


@pytest.mark.parametrize("paper", ["A1", "A4"])
@pytest.mark.parametrize("name", CASE_NAMES)
def test_a_ruler_on_the_plans_gives_the_reference_values(name, paper):
    pages = sheet_svgs(planbuilder.load(CASES / f"{name}.toml"), "kinematics", paper)
    wanted = json.loads((CASES / f"{name}.expected.json").read_text())["points"]
    for kind, key in KEYS.items():
        (view,) = views(pages, kind)
        mu, drawn = float(view.get("data-mu")), pages[0].points(view)
        assert float(f"{mu:e}"[:8]) in (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5, 8)
        first = next(iter(wanted))
        origin = drawn.get("pole", drawn[first] - complex(*wanted[first][key]) / mu)
        for point, vectors in wanted.items():
            assert drawn[point] - origin == pytest.approx(complex(*vectors[key]) / mu, abs=0.001)
        if paper == "A1" and kind != "mechanism":
            assert max(abs(a - b) for a in drawn.values() for b in drawn.values()) >= 80
    assert len(pages) == 1 or paper == "A4"
    assert_clean(pages)


def test_the_press_cycle_fits_one_a1_with_every_position_true():
    model = planbuilder.load(SAMPLES / "press.toml")
    (page,) = sheet_svgs(model, "kinematics")
    assert (page.root.get("width"), page.root.get("viewBox")) == ("841mm", "0 0 841 594")
    assert [len(page.views(kind)) for kind in KEYS] == [13, 13, 2]
    assert len({view.get("data-mu") for view in page.views("velocity")}) == 1
    for view in page.views("velocity"):
        drawn = page.points(view)
        assert abs(drawn["B"] - drawn["pole"]) * float(view.get("data-mu")) == pytest.approx(
            23.98 * 0.135, abs=1e-4
        )
    assert {"H = 306,5", "φр = 227°", "ТММ.01.00", "Шестизвенный пресс"} <= set(page.texts)
    assert_clean([page])


def test_a_printed_segment_times_mu_is_the_true_value():
    (page,) = sheet_svgs(planbuilder.load(CASES / "slotted.toml"), "kinematics")
    (line,) = (text for text in page.texts if text.startswith("aD = "))
    segment, mu = map(float, re.search(r"= ([\d.]+)·([\d.]+) =", line).groups())
    assert segment == pytest.approx(abs(complex(-1.88168, -10.091)) / mu, abs=0.05)
    assert len(page.views("coriolis")) == 1


@pytest.mark.parametrize("seed", range(8))
def test_random_mechanisms_are_lettered_cleanly(seed):
    is_cycle = seed % 4 == 0
    model = random_chain(seed, full_turn=is_cycle).model(
        "[cycle]" * is_cycle, ("ru", "en")[seed % 2]
    )
    for name in ("structure", "kinematics"):
        assert_clean(sheet_svgs(model, name, ("A1", "A4", "A3")[seed % 3]))


@pytest.mark.parametrize("name", UNUSUAL)
def test_unusual_groups_are_lettered_cleanly(name):
    assert_clean(sheet_svgs(parse_project(UNUSUAL[name]), "kinematics"))


def test_a_cycle_through_singular_positions_says_so():
    pages = sheet_svgs(
        four_bar(0.1, 0.03, 0.1, 0.03, 90, (0.1, 0.03), extra="[cycle]"), "kinematics"
    )
    assert len(views(pages, "velocity")) == 10
    assert any(text.startswith("Singular positions") for text in texts(pages))
    assert not any(re.search(r"\b(nan|inf)\b", text) for text in texts(pages))


def test_all_acceleration_plans_may_be_asked_for():
    pages = sheet_svgs(
        parse_project(PRESS + '[cycle]\npositions = 6\naccelerations = "all"'), "kinematics"
    )
    assert len(views(pages, "acceleration")) == 7


def test_the_users_mu_is_kept_or_one_that_fits_is_named():
    (page,) = sheet_svgs(parse_project(PRESS + "[sheet.scales]\nvelocity = 0.03809"), "kinematics")
    assert page.views("velocity")[0].get("data-mu") == "0.03809"
    with pytest.raises(InputError, match=r"sheet\.scales\.velocity") as refusal:
        sheet_svgs(parse_project(PRESS + "[sheet.scales]\nvelocity = 0.001"), "kinematics", "A4")
    fitting = re.search(r"fits at μ = (\d+\.?\d+)", str(refusal.value))[1]
    pages = sheet_svgs(
        parse_project(PRESS + f"[sheet.scales]\nvelocity = {fitting}"), "kinematics", "A4"
    )
    assert views(pages, "velocity")[0].get("data-mu") == fitting


def test_the_bauman_style():
    (page,) = sheet_svgs(
        parse_project(PRESS + '[sheet]\nstyle = "bauman"\nscales.length = 500'), "kinematics"
    )
    assert page.views("mechanism")[0].get("data-mu") == "0.002"
    assert {"μl = 500 mm/m", "6", "b′"} <= set(page.texts)
    assert any(text.startswith("p′, a′") for text in page.texts)


@pytest.mark.parametrize("frame", ["gost", "iso"])
def test_users_text_stays_text_in_the_title_block(frame):
    author, title = "Әбілқасым <&>", '#read("x") $x$ ]]> \\\\'
    text = (
        PRESS + f"[sheet]\nframe = '{frame}'\n[title_block]\nauthor = '{author}'\ntitle = '{title}'"
    )
    (page,) = sheet_svgs(parse_project(text), "structure")
    assert author in page.texts and title in " ".join(page.texts)
    assert_clean([page])


def test_the_first_a4_page_of_a_tall_mechanism_has_a_drawing():
    first, *_ = sheet_svgs(planbuilder.load(SAMPLES / "press.toml"), "kinematics", "A4")
    assert first.views("mechanism")
