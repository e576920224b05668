"""A textbook's solution, written out for sizes that the search has found.

A quantity is given if it stays as it is when the unknowns are nudged, however the file names it.
A formula enters the working only if all its letters are given or found before, and if it yields
the true value. So a problem is recognised by trying its formulas, and a wrong one is never shown.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from planbuilder.chapters.common.model import Model
from planbuilder.chapters.synthesis.gauge import Gauge, wrapped
from planbuilder.chapters.synthesis.section import Condition, Synthesis
from planbuilder.construction.formulas import (
    Calculation,
    Formula,
    Number,
    Quantity,
    call,
    evaluate,
    leaves,
    value_of,
)
from planbuilder.construction.geometry import one
from planbuilder.construction.record import Mark, Node, Step, StepKind
from planbuilder.construction.symbols import LinkRef, PointName, Symbol
from planbuilder.core.wording import Message

ONE, TWO, HALF_TURN = Number(1), Number(2), Number(180, "180°")
DIGITS = 5
"""A crank is a small difference of long lengths, and later chapters quote four of its digits."""
_AGREES = 2e-5
_UNMOVED = 1e-10
Rule = tuple[Quantity, *tuple[Formula, ...]]
"""A result, and the formulas of which the first that fits gives it."""


def sin(angle: Formula) -> Formula:
    return call("sin", angle)


def cos(angle: Formula) -> Formula:
    return call("cos", angle)


def sqrt(square: Formula) -> Formula:
    return call("sqrt", square)


def either(first: Formula, second: Formula) -> tuple[Formula, Formula]:
    """first ± second."""
    return first + second, first - second


def length_symbol(*points: str) -> Symbol:
    return Symbol("l", points)


def numbered(name: str, number: int) -> str:
    """A point in a position, for an index."""
    return f"{name}{number}" if name.isalpha() else f"{name},{number}"


def in_position(letter: str, link: str, number: int) -> Symbol:
    return Symbol(letter, (LinkRef(link),), f"({number})")


class Working:
    """`models` are the project, and then the same with each unknown nudged."""

    def __init__(self, models: Sequence[Model], gauge: Gauge) -> None:
        self.models, self.gauge, self.synthesis = models, gauge, gauge.synthesis
        self.chain = gauge.mechanism.chain
        self.steps: list[Step] = []
        self.positions: list[float] = []
        """The drive's values in the positions that the figure shows."""
        self.given: dict[Quantity, None] = {}
        """Those that the formulas have used."""
        self.tolerance = _AGREES
        self._sizes: dict[Quantity, np.ndarray] = {}
        self._found: set[Quantity] = set()

    def size(self, symbol: Symbol, unit: str, of: Callable[[Model], float]) -> Quantity:
        """A quantity that the file itself fixes, whether as given or through its unknowns."""
        values = np.array([of(model) for model in self.models])
        quantity = Quantity(symbol, round(float(values[0]), 12), unit, digits=DIGITS)
        changes = values[1:] - values[0]
        self._sizes[quantity] = (changes + 180) % 360 - 180 if unit == "°" else changes
        return quantity

    def condition(self, model: Model, condition: Condition) -> Condition:
        """As one of the `models` has it."""
        return model.section(Synthesis).with_limit[self.synthesis.with_limit.index(condition)]

    def wanted(self, symbol: Symbol, condition: Condition) -> Quantity:
        return self.size(symbol, condition.unit, lambda m: self.condition(m, condition).wanted)

    def sought(self, symbol: Symbol, value: float, unit: str = "m") -> Quantity:
        return Quantity(symbol, float(value), unit, digits=DIGITS)

    def is_given(self, quantity: Quantity) -> bool:
        changes = self._sizes.get(quantity)
        return changes is not None and np.abs(changes).max() < _UNMOVED * (1 + abs(quantity.number))

    def knows(self, *quantities: Quantity) -> bool:
        return all(each in self._found or self.is_given(each) for each in quantities)

    @property
    def changes(self) -> np.ndarray:
        """How each size that the working has found moves with each unknown."""
        rows = [row for quantity, row in self._sizes.items() if quantity in self._found]
        return np.array([row / np.abs(row).max() for row in rows]).reshape(-1, len(self.models) - 1)

    def _fits(self, result: Quantity, formula: Formula) -> bool:
        with suppress(ArithmeticError, ValueError):
            value = evaluate(formula, lambda leaf: value_of(leaf, {}))
            floor = {"°": 1.0, "m": 1e-2 * self.gauge.mechanism.size}.get(result.unit, 1e-4)
            return math.isclose(
                value, result.number, rel_tol=self.tolerance, abs_tol=self.tolerance * floor
            )
        return False

    def calculate(self, *rules: Rule) -> list[Calculation]:
        """Those of the rules that apply, in turn."""
        done = []
        for result, *formulas in rules:
            for formula in formulas:
                letters = [leaf for leaf in leaves(formula) if isinstance(leaf, Quantity)]
                if not self.knows(result) and self.knows(*letters) and self._fits(result, formula):
                    self.given |= dict.fromkeys(filter(self.is_given, letters))
                    self._found.add(result)
                    done.append(Calculation(result, formula))
        return done

    def take(self, *results: Quantity) -> list[Calculation]:
        """Values that no formula gives, as the search has found them."""
        self._found.update(results)
        return [Calculation(each) for each in results]

    def step(
        self,
        reason: Message,
        calculations: Sequence[Calculation] = (),
        *marks: Mark,
        action: StepKind = "lay",
    ) -> None:
        kind: StepKind = action if marks else "read"
        self.steps.append(Step(kind, reason, marks, calculations=tuple(calculations)))

    def derive(self, reason: Message, *rules: Rule, marks: Sequence[Mark] = ()) -> bool:
        """A step, if any of the rules applies."""
        if calculations := self.calculate(*rules):
            self.step(reason, calculations, *marks)
        return bool(calculations)

    def places(self, name: str) -> list[complex]:
        """A point in each of the `positions`."""
        scene = self.gauge.place(np.array(self.positions))
        return np.broadcast_to(scene.points[name], len(self.positions)).tolist()

    def nodes(self, name: str) -> list[Node]:
        return [
            Node(PointName(name, str(number)), at, name)
            for number, at in enumerate(self.places(name), 1)
        ]

    def fixed(self, name: str) -> Node:
        return Node(PointName(name), complex(one(self.places(name)[0])), name)

    def free_name(self) -> PointName:
        taken = {name for link in self.chain.links.values() for name in link.points}
        return PointName(next((name for name in "MNTQUW" if name not in taken), "M′"))

    def direction(self, symbol: Symbol, of: Callable[[Model], float]) -> Quantity:
        """A `size` that is an angle from −180° up to 180°."""
        return self.size(symbol, "°", lambda model: -wrapped(-of(model)))
