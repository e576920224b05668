"""A calculation as a line: symbol = formula = numbers = value and unit."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from planbuilder.construction.formulas import (
    Calculation,
    Formula,
    Number,
    Operation,
    Quantity,
    Scale,
    Scales,
    Segment,
    evaluate,
    value_of,
)
from planbuilder.construction.symbols import Symbol
from planbuilder.notation.style import Notation
from planbuilder.notation.text import Fraction, Rich, Root, Script, joined, plain
from planbuilder.wording import significant

_BINDING = {"+": 1, "-": 1, "neg": 1, "*": 2, "/": 2, "^": 3}
_RUSSIAN_FUNCTIONS = {"tan": "tg", "arctan": "arctg"}


@dataclass(frozen=True)
class Line:
    """The printed parts of a calculation. `formula` and `numbers` may be empty."""

    symbol: Rich
    formula: Rich
    numbers: Rich
    value: str
    unit: str

    @property
    def text(self) -> Rich:
        result = self.value + (self.unit if self.unit in ("", "°") else "\xa0" + self.unit)
        return joined(filter(None, (self.symbol, self.formula, self.numbers, result)), " = ")


def read_number(printed: str) -> float:
    return float(printed.replace(",", ".").replace("−", "-").rstrip("°"))


def last_place(printed: str) -> float:
    """One unit of a printed number's last digit."""
    return 10.0 ** -len(printed.replace(",", ".").partition(".")[2])


def write_line(
    calculation: Calculation, notation: Notation, scales: Scales, stacked: bool = True
) -> Line:
    """Print a calculation so that its printed numbers give its printed result.

    Operands gain digits where terms cancel; the result loses the digits that a short segment
    cannot support. `stacked` sets divisions as fractions.
    """
    result, formula = calculation.result, calculation.formula
    symbol = _name(result, notation)
    unit = notation.unit(result.unit if isinstance(result, Quantity) else "mm")
    value = _digits(result, notation, scales, 3)
    if formula is None:
        return Line(symbol, "", "", value, unit)

    def redone(digits: int) -> float:
        def as_printed(leaf: Formula) -> float:
            exact = isinstance(leaf, Number | Scale)
            return (
                value_of(leaf, scales)
                if exact
                else read_number(_digits(leaf, notation, scales, digits))
            )

        try:
            return evaluate(formula, as_printed)
        except (ArithmeticError, ValueError):
            return math.inf

    def agrees(digits: int, printed: str) -> bool:
        exact = value_of(result, scales)
        slack = (
            last_place(printed)
            if abs(exact) < 1000
            else 10 ** (math.floor(math.log10(abs(exact))) - 2)
        )
        return abs(redone(digits) - read_number(printed)) <= slack * 1.001

    digits = next((each for each in range(3, 10) if agrees(each, value)), None)
    if digits is None:
        digits = 3
        exact = value_of(result, scales)
        shorter = (significant(exact, notation.language, each) for each in (3, 2, 1))
        value = next((each for each in shorter if agrees(3, each)), "")
        # A segment too short to measure reads as zero, and so does its value.
        value = value or notation.number(redone(3) if math.isfinite(redone(3)) else exact)
    names = _write(formula, notation, lambda leaf: _name(leaf, notation), stacked)
    numbers = _write(
        formula, notation, lambda leaf: _operand(leaf, notation, scales, digits), stacked
    )
    return Line(symbol, names, numbers if isinstance(formula, Operation) else "", value, unit)


def _digits(leaf: Formula, notation: Notation, scales: Scales, digits: int) -> str:
    value = value_of(leaf, scales)
    if isinstance(leaf, Segment):
        return notation.millimetres(value)
    if isinstance(leaf, Scale):
        return notation.mu_number(value)
    is_angle = isinstance(leaf, Quantity) and leaf.unit == "°"
    return notation.number(value, digits + is_angle)


def _operand(leaf: Formula, notation: Notation, scales: Scales, digits: int) -> Rich:
    if isinstance(leaf, Number) and leaf.name:
        return leaf.name
    printed = _digits(leaf, notation, scales, digits)
    printed += "°" if isinstance(leaf, Quantity) and leaf.unit == "°" else ""
    return f"({printed})" if printed.startswith("−") else printed


def _name(leaf: Formula, notation: Notation) -> Rich:
    match leaf:
        case Number():
            return leaf.name or notation.number(leaf.value)
        case Scale():
            return notation.mu_symbol(leaf.plan)
        case Quantity():
            return notation.symbol(leaf.symbol)
        case Segment(ends=Symbol() as symbol):
            return ("(", notation.symbol(symbol), ")")
        case Segment(ends=(tail, tip)):
            return ("(", notation.point(tail), notation.point(tip), ")")
    raise TypeError(leaf)


def _write(
    formula: Formula, notation: Notation, leaf: Callable[[Formula], Rich], stacked: bool
) -> Rich:
    def upright(part: Formula) -> Formula:
        """Where μ is printed in millimetres per unit, it divides what it otherwise multiplies."""
        is_scaled = isinstance(part, Operation) and isinstance(part.operands[-1], Scale)
        if (
            isinstance(part, Operation)
            and is_scaled
            and notation.mu_is_inverted
            and part.name in "*/"
        ):
            return Operation("/" if part.name == "*" else "*", part.operands)
        return part

    def write(part: Formula, binding: int = 0) -> Rich:
        part = upright(part)
        if not isinstance(part, Operation):
            return leaf(part)
        name, first, last = part.name, part.operands[0], part.operands[-1]
        own = _BINDING.get(name, 2)
        text: Rich
        if name == "/" and stacked:
            text = Fraction(write(first), write(last))
            return ("(", text, ")") if binding > 3 else text
        if name == "^":
            base, power = write(first, 4), plain(leaf(last))
            if isinstance(base, Script) and not base.sup:
                return Script(base.base, base.sub, power, base.bar)
            return Script(("(", base, ")") if isinstance(base, Script) else base, "", power)
        if name in ("sqrt", "abs"):
            return Root(write(first)) if name == "sqrt" else ("|", write(first), "|")
        if name == "neg":
            text = ("−", write(first, 2))
        elif name in _BINDING:
            sign = {"+": " + ", "-": " − ", "*": "·", "/": "/"}[name]
            is_negated = isinstance(last, Operation) and last.name == "neg"
            text = (write(first, own), sign, write(last, own + (name in "-/" or is_negated)))
        else:
            shown = _RUSSIAN_FUNCTIONS.get(name, name) if notation.language == "ru" else name
            text = (shown, "\xa0", write(first, 3))
        return ("(", text, ")") if own < binding else text

    return write(formula)
