"""Numbers as books print them, and what is said where they can be read in two ways."""

import math
import re

import pytest

from planbuilder import InputError
from planbuilder.core import units
from planbuilder.core.expressions import Context, evaluate_as
from planbuilder.project.reader import parse_project

POUND, G = 0.45359237, 9.80665


def crank(length="1", parameters="", head='language = "en"', link="", tail=""):
    return parse_project(
        f"{head}\n[parameters]\n{parameters}\n[frame]\npoints.O = [0, 0]\n"
        f'[links.1]\naxis = ["O", "A"]\nlength = "{length}"\n{link}\n'
        f"[drive]\nlink = 1\nangle = 0\nomega = 1\n{tail}"
    )


def length_of(model):
    return model.links["1"].points["A"].real


def told(model):
    return " ".join(notice.text("en") for notice in model.notices)


@pytest.mark.parametrize(
    ("text", "language", "kind", "value"),
    [
        ("1,500 N", "en", units.FORCE, 1500),
        ("1,500 Н", "ru", units.FORCE, 1.5),
        ("1,250,000 N", None, units.FORCE, 1.25e6),
        ("1,500.5 N", None, units.FORCE, 1500.5),
        ("0,500 m", "en", units.LENGTH, 0.5),
        ("1,5·10³ Н", "ru", units.FORCE, 1500),
        ("1.5x10^3 N", "en", units.FORCE, 1500),
        ("7 1/2 in", "en", units.LENGTH, 0.1905),
        ("3/4 in", "en", units.LENGTH, 0.01905),
        ("2½ in.", "en", units.LENGTH, 0.0635),
        ("2 ft 6 in", "en", units.LENGTH, 0.762),
        ("10 lb", "en", units.MASS, 10 * POUND),
        ("10 lb", "en", units.FORCE, 10 * POUND * G),
        ("10 ft-lb", "en", units.MOMENT, 3.048 * POUND * G),
        ("100 psi * 2 in^2", "en", units.FORCE, 200 * POUND * G),
        ("0,02 кгс·м·с²", "ru", units.INERTIA, 0.02 * G),
        ("0,02 Н·м·с²", "ru", units.INERTIA, 0.02),
        ("0,05 кгс·м²", "ru", units.INERTIA, 0.0125),
        ("200 rpm cw", "en", units.REVOLUTIONS, -200),
        ("asin(0.5)", None, units.ANGLE, 30),
        ("acos(1 m / 2 m)", None, units.ANGLE, 60),
        ("90 + arctg(1)", None, units.ANGLE, 135),
    ],
)
def test_printed_quantity(text, language, kind, value):
    assert evaluate_as(text, kind, Context(language)) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("head", "metres"), [('language = "en"', 1.5), ('title = "Кривошип"', 0.0015)]
)
def test_a_comma_is_read_by_the_files_language_and_that_is_said(head, metres):
    model = crank("1,500 mm", head=head)
    assert length_of(model) == metres
    assert "1500" in told(model) and "1.5" in told(model)


def test_a_comma_in_a_file_of_no_language_is_asked_about(monkeypatch):
    monkeypatch.setenv("PLANBUILDER_LANG", "en")
    with pytest.raises(InputError, match=r"links\.1\.length.*1500.*1\.5"):
        crank("1,500 mm", head="")


def test_rpm_in_a_formula_is_told_and_each_advice_gives_its_reading():
    speeds = 'v = "0.14 m/s"\nn = "32 rpm"'
    model = crank("v / (4 * n)", speeds)
    assert length_of(model) == pytest.approx(0.035 / (32 * math.pi / 30))
    advice = re.findall(r'"([^"]*\(n\)[^"]*)"', told(model))
    followed = [crank(formula, speeds) for formula in advice]
    expected = [0.065625, 0.035 / 32, length_of(model)]
    assert [length_of(each) for each in followed] == pytest.approx(expected)
    assert not any(each.notices for each in followed)


def test_pi_beside_a_speed_in_radians_is_no_conversion():
    model = crank("pi * V / w", 'V = "1.2 m/s"\nw = "14 rad/s"')
    assert length_of(model) == pytest.approx(0.2693, abs=5e-5) and not model.notices


def test_a_speed_converted_twice_is_refused_with_advice_that_works():
    with pytest.raises(InputError) as refusal:
        crank(parameters='n = "120 rpm"\nw = "pi*n/30"')
    assert "pi*rpm(n)/30" in str(refusal.value)
    model = crank(parameters='n = "120 rpm"\nw = "pi*rpm(n)/30"')
    assert model.parameters["w"].amount.value == pytest.approx(4 * math.pi)


def test_a_flywheel_moment_is_said_to_be_one():
    assert "GD²" in told(crank(link='inertia = "0.05 кгс·м²"'))


def test_a_force_by_its_size_and_direction():
    load = '[[loads]]\nlink = 1\npoint = "A"\nforce = "2 kN"\n'
    assert crank(tail=load + "direction = 150").loads[0].force == pytest.approx(
        -1000 * math.sqrt(3) + 1000j
    )
    with pytest.raises(InputError, match="direction"):
        crank(tail=load)


def test_signs_lost_in_a_code_page_are_named_as_the_cause():
    with pytest.raises(InputError, match="UTF-8"):
        crank(link='inertia = "0.4 кг·м?"')


def test_solve_opens_with_the_data_as_typed_and_as_read(run, tmp_path):
    path = tmp_path / "crank.toml"
    path.write_text(
        '[frame]\npoints.O = [0, 0]\n[links.1]\naxis = ["O", "A"]\nlength = "6 in"\n'
        "[drive]\nlink = 1\nangle = 0\nomega = 1"
    )
    opening = run("solve", path).out.split("Structural")[0]
    assert re.search(r"links\.1\.length +6 in +0\.1524 m", opening)
