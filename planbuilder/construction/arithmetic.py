"""A calculation as a line: symbol = formula = numbers = value and unit."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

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
    leaves,
    value_of,
)
from planbuilder.construction.notation import NEGLIGIBLE, Notation
from planbuilder.construction.symbols import Symbol
from planbuilder.construction.text import Fraction, Rich, Root, Script, joined, plain
from planbuilder.core.wording import significant

_BINDING = {"+": 1, "-": 1, "neg": 1, "*": 2, "/": 2, "^": 3}
_RUSSIAN_FUNCTIONS = {"tan": "tg", "arctan": "arctg"}
_MOST_EXTRA = 9
_NEAR = 0.005
"""The share by which a line may miss its result, as numbers of three digits do."""

Decimals = dict[str, int]
"""The values that one text prints otherwise than usual. Tens have −1 decimals."""


@dataclass(frozen=True)
class Line:
    """The printed parts of a calculation. `formula`, `numbers` and `remark` may be empty."""

    symbol: Rich
    formula: Rich
    numbers: Rich
    value: str
    unit: str
    sign: str = "="
    remark: str = ""

    @property
    def text(self) -> Rich:
        sides = joined(filter(None, (self.symbol, self.formula, self.numbers)), " = ")
        return (sides, f" {self.sign} ", _amount(self.value, self.unit) + self.remark)


def _amount(value: str, unit: str) -> str:
    return value + (unit if unit in ("", "°") else "\xa0" + unit)


def read_number(printed: str) -> float:
    return float(printed.replace(",", ".").replace("−", "-").rstrip("°"))


def last_place(printed: str) -> float:
    """One unit of a printed number's last digit."""
    return 10.0 ** -_decimals(printed)


def _decimals(printed: str) -> int:
    return len(printed.replace(",", ".").partition(".")[2])


def write_line(
    calculation: Calculation,
    notation: Notation,
    scales: Scales,
    stacked: bool = True,
    decimals: Decimals | None = None,
) -> Line:
    """Print a calculation that a reader can redo. `stacked` sets divisions as fractions.

    Every number is a true rounding of the exact one, and a segment is always in tenths of a
    millimetre. "=" says that the printed numbers round to the printed result, and "≈" that they
    come near it. Lines that share `decimals` print each value in one way.
    """
    result, formula = calculation.result, calculation.formula
    unit = notation.unit(result.unit if isinstance(result, Quantity) else "mm")
    printer = _Printer(notation, scales, {} if decimals is None else decimals)
    if formula is None:
        return Line(_name(result, notation), "", "", printer.digits(result), unit)
    is_near = _settle(result, formula, printer)
    value, redone, remark = printer.digits(result), printer.redone(formula), ""
    if not is_near and math.isfinite(redone):
        # A short segment is too coarse for its result, so the line shows both.
        remark = "\xa0" + notation.word("documents.more_exactly", value=_amount(value, unit))
        value = (notation.millimetres if isinstance(result, Segment) else notation.number)(redone)
    formula = _for_inverted_mu(formula) if notation.mu_is_inverted else formula
    names = _write(formula, notation, lambda leaf: _name(leaf, notation), stacked)
    numbers = _write(formula, notation, printer.operand, stacked)
    is_shown = isinstance(formula, Operation) and math.isfinite(redone)
    if not is_shown or numbers == names or plain(numbers) == value:
        numbers = ""
    sign = "=" if _gives(redone, value) or not is_shown else "≈"
    return Line(_name(result, notation), names, numbers, value, unit, sign, remark)


@dataclass(frozen=True)
class _Printer:
    notation: Notation
    scales: Scales
    decimals: Decimals

    def key(self, leaf: Formula) -> str:
        """A value keeps its digits under any name and sign, as a reaction and its opposite do."""
        return f"{abs(value_of(leaf, self.scales)):.9g}"

    def usual(self, leaf: Formula) -> str:
        """As in the sheets' tables."""
        notation, value = self.notation, value_of(leaf, self.scales)
        match leaf:
            case Scale():
                return notation.mu_number(value)
            case Segment():
                return notation.millimetres(value)
            case Quantity(unit="mm" | "°"):
                printed = notation.millimetres(value, _fixed_decimals(leaf))
                is_round = printed != "0" and _is_exact(printed, value)
                return printed.rstrip("0").rstrip(",.") if is_round else printed
            case Quantity():
                return notation.number(value, max(3, leaf.digits))
        return significant(value, notation.language, 6)

    def digits(self, leaf: Formula) -> str:
        usual, value = self.usual(leaf), value_of(leaf, self.scales)
        decimals = self.decimals.get(self.key(leaf)) if isinstance(leaf, Quantity) else None
        if decimals is None or _is_exact(usual, value):
            return usual
        return self.notation.millimetres(round(value, decimals), max(decimals, 0))

    def operand(self, leaf: Formula) -> str:
        if isinstance(leaf, Number) and leaf.name:
            return leaf.name
        printed = self.digits(leaf)
        printed += "°" if isinstance(leaf, Quantity) and leaf.unit == "°" else ""
        return f"({printed})" if printed.startswith("−") else printed

    def redone(self, formula: Formula) -> float:
        """What a reader gets from the printed numbers."""

        def as_printed(leaf: Formula) -> float:
            if isinstance(leaf, Number) and leaf.name:
                return leaf.value
            number = read_number(self.digits(leaf))
            return (
                1 / number if isinstance(leaf, Scale) and self.notation.mu_is_inverted else number
            )

        try:
            return evaluate(formula, as_printed)
        except (ArithmeticError, ValueError):
            return math.inf

    def using(self, decimals: Decimals) -> "_Printer":
        return replace(self, decimals=self.decimals | decimals)


def _is_exact(printed: str, value: float) -> bool:
    return math.isclose(read_number(printed), value, rel_tol=1e-10, abs_tol=NEGLIGIBLE)


def _gives(redone: float, printed: str) -> bool:
    return abs(redone - read_number(printed)) <= 0.500001 * last_place(printed)


def _fixed_decimals(quantity: Quantity) -> int:
    """Dimensions and angles go to hundredths, or further if their own digits ask for it."""
    size = abs(value_of(quantity, {}))
    return max(2, quantity.digits - 1 - math.floor(math.log10(size))) if size >= 1 else 2


def _settle(result: Quantity | Segment, formula: Formula, printer: _Printer) -> bool:
    """Choose the digits of a line, and say whether its numbers then come near its result."""
    if isinstance(result, Quantity) and any(isinstance(f, Segment) for f in leaves(formula)):
        _shorten(result, printer.redone(formula), printer)
    printed = printer.digits(result)
    unit = last_place(printer.usual(result))
    value = read_number(printed)
    is_dimension = isinstance(result, Segment) or result.unit in ("mm", "°")
    if is_dimension:
        unit = min(unit, 0.1 if isinstance(result, Segment) else 0.01)
    else:
        unit = min(unit, 0.01 * abs(value)) or 0.005

    def miss(decimals: Decimals) -> float:
        """In units of the last digit, of which half a unit is mere rounding."""
        return abs(printer.using(decimals).redone(formula) - value) / unit

    near = max(1.4999, _NEAR * abs(value) / unit)
    allowed = 1.4999 if is_dimension else near
    if miss({}) <= allowed:
        return True
    operands = {printer.key(f): f for f in leaves(formula) if isinstance(f, Quantity)}
    for extra in range(1, _MOST_EXTRA):
        finer = {key: _decimals(printer.digits(leaf)) + extra for key, leaf in operands.items()}
        if miss(finer) <= allowed:
            for key in operands:
                fewer = {other: count for other, count in finer.items() if other != key}
                finer = fewer if miss(fewer) <= allowed else finer
            printer.decimals.update(finer)
            return True
    return miss({}) <= near


def _shorten(result: Quantity, redone: float, printer: _Printer) -> None:
    """A value read off a plan drops the digits after the third that its segment does not give."""
    full, key = printer.digits(result), printer.key(result)
    if key in printer.decimals or result.digits > 3 or full == "0" or _gives(redone, full):
        return
    third = 2 - math.floor(math.log10(abs(read_number(full))))
    for count in range(_decimals(full) - 1, third - 1, -1):
        if _gives(redone, printer.using({key: count}).digits(result)):
            printer.decimals[key] = count
            return


def _for_inverted_mu(formula: Formula) -> Formula:
    """Where μ is printed in millimetres per unit, it divides what it otherwise multiplies."""
    match formula:
        case Operation("*", (other, Scale() as mu)) | Operation("*", (Scale() as mu, other)):
            return _for_inverted_mu(other) / mu
        case Operation("/", (other, Scale() as mu)):
            return _for_inverted_mu(other) * mu
        case Operation():
            return Operation(formula.name, tuple(map(_for_inverted_mu, formula.operands)))
        case Scale():
            return Number(1) / formula
    return formula


def _name(leaf: Formula, notation: Notation) -> Rich:
    match leaf:
        case Number():
            return leaf.name or significant(leaf.value, notation.language, 6)
        case Scale():
            return notation.mu_symbol(leaf.plan)
        case Quantity():
            return notation.symbol(leaf.symbol)
        case Segment(ends=Symbol(base="h") as arm):
            return notation.symbol(arm)
        case Segment(ends=Symbol() as symbol):
            return ("(", notation.symbol(symbol), ")")
        case Segment(ends=(tail, tip)):
            return ("(", notation.point(tail), notation.point(tip), ")")
    raise TypeError(leaf)


def _write(
    formula: Formula, notation: Notation, leaf: Callable[[Formula], Rich], stacked: bool
) -> Rich:
    def write(part: Formula, binding: int = 0) -> Rich:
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
