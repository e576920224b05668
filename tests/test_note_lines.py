"""Printed arithmetic, and the breaking of long formulas."""

import random
from itertools import pairwise

import pytest

from planbuilder.construction.formulas import Calculation, Quantity, Scale, Segment, call
from planbuilder.construction.symbols import Symbol
from planbuilder.documents.mathematics import broken, math, width
from planbuilder.documents.parts import Formula
from planbuilder.documents.word.equations import equation
from planbuilder.model.sheet import named_style
from planbuilder.notation.arithmetic import write_line
from planbuilder.notation.style import Notation
from planbuilder.notation.text import Fraction, plain
from tests.test_note_reader import linear, redone

SCALES = {"velocity": 0.2}


def quantity(letter, value, unit=""):
    return Quantity(Symbol(letter), value, unit)


def line_of(calculation, style="classic", stacked=True):
    return write_line(calculation, Notation("ru", named_style(style)), SCALES, stacked)


def reading(value):
    segment = Segment("velocity", Symbol("s"), value)
    return Calculation(quantity("v", value, "m/s"), segment * Scale("velocity"))


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (4.8601, "24,3·0,2 = 4,86"),
        (4.892, "24,5·0,2 = 4,9"),
        (2.4461, "12,23·0,2 = 2,45"),
    ],
)
def test_a_reading_is_a_true_rounding_on_both_sides(value, text):
    assert plain(line_of(reading(value)).text) == f"v = (s)·μv = {text}\xa0м/с"


def test_an_inverted_mu_divides():
    assert plain(line_of(reading(4.8601), "bauman", False).numbers) == "24,3/5"


@pytest.mark.parametrize("style", ["classic", "bauman"])
@pytest.mark.parametrize("stacked", [True, False])
def test_random_lines_round_to_their_results(style, stacked):
    chance = random.Random(7)
    for _ in range(40):
        a, b, c = (chance.choice((1, -1)) * 10 ** chance.uniform(-2, 4) for _ in range(3))
        near = a * (1 + 10 ** chance.uniform(-3, 0))
        x, y, z, w = (quantity(*each) for each in zip("xyzw", (a, b, c, near), strict=True))
        arm = Segment("velocity", Symbol("h"), abs(c) % 30 + 0.1)
        for exact, formula in (
            (a * b / c, x * y / z),
            ((a - near) / b, (x - w) / y),
            (abs(a**2 - b) ** 0.5, call("sqrt", call("abs", x**2 - y))),
            (a * arm.value - b, Scale("velocity") * (x * arm) - y),
        ):
            line = line_of(Calculation(quantity("r", exact), formula), style, stacked)
            value, printed, half_unit = redone(linear(equation(math(line.text))))
            assert abs(value - printed) <= half_unit, plain(line.text)
            assert printed == pytest.approx(exact, rel=0.1)


def test_a_long_formula_breaks_at_its_signs_and_repeats_them():
    terms = " + ".join(["1234,5·(−678,9)"] * 8)
    formula = Formula(("R = ", Fraction(terms, "2"), " = 5"), f"R = ({terms})/2 = 5")
    lines = broken(formula, 30)
    assert len(lines) > 2 and max(map(width, lines)) <= 30
    assert all(above[-1] == below[0] for above, below in pairwise(lines))
    assert sum(linear(equation(line)).count("678,9") for line in lines) == 8
