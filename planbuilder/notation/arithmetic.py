"""A calculation as a line: symbol = formula = numbers = value and unit."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import chain, product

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
from planbuilder.construction.symbols import Symbol
from planbuilder.notation.style import Notation
from planbuilder.notation.text import Fraction, Rich, Root, Script, joined, plain
from planbuilder.wording import fixed, significant

_BINDING = {"+": 1, "-": 1, "neg": 1, "*": 2, "/": 2, "^": 3}
_RUSSIAN_FUNCTIONS = {"tan": "tg", "arctan": "arctg"}
_PLAIN = [(extra, finer) for finer in (0, 1) for extra in range(3 + finer)]
_LONG = [(4, 1), (3, 2), (4, 2), (5, 3), *((extra, 5) for extra in range(6, 10))]
"""Extra digits of quantities and of segments, in the order in which they are tried."""
_CHEAP_LOSS = 0.006
_Rounding = tuple[str, int]
"""A printed value and its decimals, which are negative where whole digits are rounded."""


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
    return 10.0 ** -_decimals(printed)


def _decimals(printed: str) -> int:
    return len(printed.replace(",", ".").partition(".")[2])


def write_line(
    calculation: Calculation, notation: Notation, scales: Scales, stacked: bool = True
) -> Line:
    """Print a calculation so that its printed numbers round to its printed result.

    Every number is a true rounding of the exact one. The result loses a digit that its segments
    cannot support, where that costs little; otherwise the operands gain digits, and segments do
    so last. `stacked` sets divisions as fractions.
    """
    result, formula = calculation.result, calculation.formula
    symbol = _name(result, notation)
    unit = notation.unit(result.unit if isinstance(result, Quantity) else "mm")
    printer = _Printer(notation, scales)
    if formula is None:
        return Line(symbol, "", "", printer.digits(result), unit)
    printer, value = _agreeing(result, formula, printer)
    formula = _for_inverted_mu(formula) if notation.mu_is_inverted else formula
    names = _write(formula, notation, lambda leaf: _name(leaf, notation), stacked)
    numbers = _write(formula, notation, printer.operand, stacked)
    return Line(
        symbol,
        names,
        numbers if isinstance(formula, Operation) and numbers != names else "",
        value,
        unit,
    )


@dataclass(frozen=True)
class _Printer:
    """Prints quantities with `extra` more digits than usual, and segments with `finer` more."""

    notation: Notation
    scales: Scales
    extra: int = 0
    finer: int = 0
    spared: frozenset[float] = frozenset()
    """Values that are printed as usual all the same."""

    def digits(self, leaf: Formula) -> str:
        notation, value = self.notation, value_of(leaf, self.scales)
        if value in self.spared:
            return _Printer(notation, self.scales).digits(leaf)
        match leaf:
            case Scale():
                return notation.mu_number(value)
            case Number():
                return significant(value, notation.language, 6)
            case Segment() if self.finer:
                return _trimmed(value, notation.language, 1 + self.finer)
            case Segment():
                return notation.millimetres(value)
            case Quantity(unit="mm" | "°"):
                return _trimmed(value, notation.language, _fixed_decimals(leaf) + self.extra)
        least = max(3, leaf.digits) if isinstance(leaf, Quantity) else 3
        return notation.number(value, least + self.extra)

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


def _fixed_decimals(quantity: Quantity) -> int:
    """Dimensions and angles go to hundredths, or further if their own digits ask for it."""
    size = abs(value_of(quantity, {}))
    return max(2, quantity.digits - 1 - math.floor(math.log10(size))) if size >= 1 else 2


def _trimmed(value: float, language: str, decimals: int) -> str:
    return fixed(value, language, decimals).rstrip("0").rstrip(",.")


def _agreeing(
    result: Quantity | Segment, formula: Formula, usual: _Printer
) -> tuple[_Printer, str]:
    """The fewest digits of the operands that give the result, and that result as printed."""
    good, coarse = _roundings(result, formula, usual)

    def gives(printer: _Printer, value: str, decimals: int) -> bool:
        return abs(printer.redone(formula) - read_number(value)) <= 0.500001 * 10.0**-decimals

    # A coarse result is still better than a segment in thousandths of a millimetre.
    attempts = chain(product(_PLAIN, good), product(_PLAIN, coarse), product(_LONG, good))
    for (extra, finer), rounding in attempts:
        printer = replace(usual, extra=extra, finer=finer)
        if gives(printer, *rounding):
            for leaf in leaves(formula) if extra or finer else ():
                fewer = replace(printer, spared=printer.spared | {value_of(leaf, usual.scales)})
                printer = fewer if gives(fewer, *rounding) else printer
            return printer, rounding[0]
    # The formula is only an approximation of the result, so the line shows what it does give.
    redone = usual.redone(formula)
    return usual, usual.notation.number(redone) if math.isfinite(redone) else good[0][0]


def _roundings(
    result: Quantity | Segment, formula: Formula, usual: _Printer
) -> tuple[list[_Rounding], list[_Rounding]]:
    """The ways to print a result, from the fullest: those that lose little, and the others."""
    exact, full = value_of(result, usual.scales), usual.digits(result)
    if isinstance(result, Segment):
        return [(full, 1)], []
    if result.unit in ("mm", "°") or full == "0":
        return [(full, _fixed_decimals(result))], []
    third = 2 - math.floor(math.log10(abs(exact)))
    most = max(_decimals(full), third)
    segments = [value_of(f, usual.scales) for f in leaves(formula) if isinstance(f, Segment)]
    if not segments or result.digits > 3:
        return [(full, most)], []
    # What is read off a plan is no finer than a tenth of a millimetre of its segment.
    cheap = max(_CHEAP_LOSS, 0.05 / max([*segments, 1.0]))
    least = min(third, max(third - 1, 0))
    good = [(full, most)]
    coarse: list[tuple[str, int]] = []
    for decimals in range(most - 1, least - 1, -1):
        short = round(exact, decimals)
        # 0.86 beside a later 0.865 would look like a slip.
        is_tie = abs(short - read_number(full)) > 0.499 * 10.0**-decimals
        ways = coarse if is_tie or abs(short - exact) > cheap * abs(exact) else good
        ways.append((fixed(short, usual.notation.language, max(decimals, 0)), decimals))
    return good, coarse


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
