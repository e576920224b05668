"""Quantities typed as text: "0,135 м", "l_AB", "0.5 * l_BC + 20 mm"."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from planbuilder import limits
from planbuilder.errors import InputError
from planbuilder.model.names import latinised, nearest
from planbuilder.model.units import ANGLE, DEGREE, NUMBER, REVOLUTIONS, Dimension, Kind, find_unit
from planbuilder.wording import Message

_NUMBER = re.compile(
    r"(?:[0-9]{1,3}(?: [0-9]{3})+(?![0-9])|[0-9]+)(?:[.,][0-9]*)?(?:[eEеЕ][-+]?[0-9]+)?|[.,][0-9]+"
)
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9][0-9]{0,2},000")
_NAME = re.compile(r"[^\W\d]\w*")
_SIGNS = str.maketrans("−–—·⋅×:\xa0\u202f\u2009\t", "---***/    ")
_ARC_MINUTES = re.compile(r"""([0-9]+) ?[°º] ?([0-9.,]+) ?['′’](?: ?([0-9.,]+) ?(?:''|["″”]))?""")
_LONGEST_UNIT = 14
_TRIGONOMETRY = {"sin": math.sin, "cos": math.cos, "tan": math.tan, "tg": math.tan}


@dataclass(frozen=True)
class Amount:
    """A value in SI. A bare parameter has no dimension of its own and fits any key."""

    value: float
    dimension: Dimension | None = None
    pi_power: int | None = 0
    """How often π is a factor; None in a sum of terms with and without it."""

    @property
    def is_bare(self) -> bool:
        return self.dimension is None or not any(self.dimension)

    def in_kind(self, kind: Kind, text: str) -> float:
        if self.is_bare and kind == ANGLE and self.pi_power is None:
            raise InputError(Message("model.degrees_and_pi", text=text))
        if self.dimension is None or self.is_bare:
            is_radians = kind == ANGLE and self.pi_power == 1
            return float(f"{self.value / DEGREE:.15g}") if is_radians else self.value
        # The radian is a pure number, except where a key holds an angle or a count of turns.
        compared = 4 if kind in (ANGLE, REVOLUTIONS, NUMBER) else 3
        if self.dimension[:compared] != kind.dimension[:compared]:
            raise InputError(
                Message("model.wrong_unit", text=text, kind=Message(f"model.kind_{kind.name}"))
            )
        # Rounding noise is dropped, so that "135 mm" is the very number 0.135.
        return float(f"{self.value / kind.unit:.15g}")


Lookup = Mapping[str, Callable[[], Amount]]


def evaluate(text: str, parameters: Lookup) -> Amount:
    if len(text) > limits.EXPRESSION_LENGTH:
        raise InputError(Message("model.long_expression", limit=limits.EXPRESSION_LENGTH))
    parser = _Parser(text, parameters)
    try:
        amount = parser.sum(0)
    except (ArithmeticError, ValueError):
        raise InputError(Message("model.no_value", text=text)) from None
    if parser.rest():
        raise parser.stuck()
    if parser.converted and parser.has_pi and amount.dimension and amount.dimension[3]:
        raise InputError(Message("model.converted_twice", text=text, name=parser.converted))
    if not math.isfinite(amount.value):
        raise InputError(Message("model.no_value", text=text))
    return amount


def _as_degrees(match: re.Match[str]) -> str:
    return f"({match[1]}° + {match[2]}°/60 + {match[3] or 0}°/3600)"


def _scaled(dimension: Dimension | None, power: float) -> Dimension | None:
    if dimension is None:
        return None
    length, mass, time, angle = (exponent * power for exponent in dimension)
    return length, mass, time, angle


def _product(left: Dimension | None, right: Dimension | None) -> Dimension | None:
    if left is None or right is None:
        return None
    length, mass, time, angle = (a + b for a, b in zip(left, right, strict=True))
    return length, mass, time, angle


class _Parser:
    """Recursive descent. Python's own parser knows neither units nor decimal commas."""

    def __init__(self, text: str, parameters: Lookup) -> None:
        self.typed = text
        self.text = _ARC_MINUTES.sub(_as_degrees, text.translate(_SIGNS).replace("**", "^"))
        self.at = 0
        self.parameters = parameters
        self.has_pi = False
        self.converted = ""
        """A parameter that is in radians already, whatever unit it was typed in."""

    def rest(self) -> str:
        self.at = len(self.text) - len(self.text[self.at :].lstrip())
        return self.text[self.at :]

    def take(self, signs: str) -> str:
        sign = self.rest()[:1]
        if not sign or sign not in signs:
            return ""
        self.at += 1
        return sign

    def stuck(self) -> InputError:
        return InputError(Message("model.bad_expression", text=self.typed, rest=self.rest() or "…"))

    def sum(self, depth: int) -> Amount:
        total = self.product(depth)
        while sign := self.take("+-"):
            total = self.added(total, self.product(depth), 1 if sign == "+" else -1)
        return total

    def added(self, left: Amount, right: Amount, sign: int) -> Amount:
        if left.is_bare == right.is_bare:
            if not left.is_bare and left.dimension != right.dimension:
                raise InputError(Message("model.mixed_units", text=self.typed))
            dimension = left.dimension if right.dimension is not None else None
            pi_power = left.pi_power if left.pi_power == right.pi_power else None
            return Amount(left.value + sign * right.value, dimension, pi_power)
        dimension = right.dimension if left.is_bare else left.dimension
        is_angle = dimension == ANGLE.dimension
        a, b = (
            term.in_kind(ANGLE, self.typed) * DEGREE if is_angle and term.is_bare else term.value
            for term in (left, right)
        )
        return Amount(a + sign * b, dimension)

    def product(self, depth: int) -> Amount:
        total = self.power(depth)
        while sign := self.take("*/"):
            factor = self.power(depth)
            value = total.value * factor.value if sign == "*" else total.value / factor.value
            power = 1 if sign == "*" else -1
            known = [term for term in (total, factor) if not term.is_bare]
            dimension = _product(total.dimension, _scaled(factor.dimension, power))
            if dimension is None and known and (unit := known[0].dimension) and unit[3]:
                # Angles are kept in radians, so their unit must survive a bare factor.
                dimension = unit if known[0] is total else _scaled(unit, power)
            first, second = total.pi_power, factor.pi_power
            pi_power = None if first is None or second is None else first + power * second
            total = Amount(value, dimension, pi_power)
        return total

    def power(self, depth: int) -> Amount:
        if depth > limits.EXPRESSION_DEPTH:
            raise InputError(Message("model.long_expression", limit=limits.EXPRESSION_LENGTH))
        if sign := self.take("+-"):
            inner = self.power(depth + 1)
            return replace(inner, value=-inner.value) if sign == "-" else inner
        base = self.atom(depth)
        if not self.take("^"):
            return base
        exponent = self.power(depth + 1).value
        return Amount(math.pow(base.value, exponent), _scaled(base.dimension, exponent))

    def atom(self, depth: int) -> Amount:
        if self.take("("):
            inner = self.sum(depth + 1)
            if not self.take(")"):
                raise self.stuck()
            return inner
        if number := _NUMBER.match(self.rest()):
            if _THOUSANDS_OR_DECIMALS.fullmatch(number.group()):
                whole = number.group().split(",")[0]
                raise InputError(Message("model.ambiguous_comma", text=self.typed, whole=whole))
            self.at += number.end()
            digits = number.group().lower().replace(" ", "").replace(",", ".").replace("е", "e")
            size, dimension = self.unit()
            return Amount(float(digits) * size, dimension)
        if name := _NAME.match(self.rest()):
            self.at += name.end()
            return self.named(latinised(name.group()), depth)
        raise self.stuck()

    def unit(self) -> tuple[float, Dimension]:
        """The longest unit that follows a number."""
        rest = self.rest()
        if rest[:1] in "*^.":
            return 1.0, NUMBER.dimension
        for end in range(min(len(rest), _LONGEST_UNIT), 0, -1):
            typed, after = rest[:end], rest[end : end + 1]
            # In "5 m * 2" the last digit is a factor, not a power.
            if typed[-1] in " *^" or after.isalnum() or re.search(r"[* .][0-9]$", typed):
                continue
            if after != "_" and (unit := find_unit(typed)):
                self.at += end
                return unit
        if word := _NAME.match(rest):
            raise InputError(Message("model.unknown_unit", text=self.typed, unit=word.group()))
        return 1.0, NUMBER.dimension

    def named(self, name: str, depth: int) -> Amount:
        if name in self.parameters:
            amount = self.parameters[name]()
            if amount.dimension and amount.dimension[3]:
                self.converted = name
            return amount
        if name in ("pi", "π"):
            self.has_pi = True
            return Amount(math.pi, NUMBER.dimension, 1)
        if name in (*_TRIGONOMETRY, "sqrt") and self.rest().startswith("("):
            inner = self.atom(depth + 1)
            if name == "sqrt":
                return Amount(math.sqrt(inner.value), _scaled(inner.dimension, 0.5))
            degrees = inner.in_kind(ANGLE, self.typed)
            return Amount(_TRIGONOMETRY[name](degrees * DEGREE), NUMBER.dimension)
        if guess := nearest(name, self.parameters):
            raise InputError(Message("model.unknown_parameter", name=name, nearest=guess))
        raise InputError(Message("model.no_parameters", text=self.typed))
