"""Named parameters: a task's table of data, typed once."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial

from planbuilder import limits
from planbuilder.errors import InputError
from planbuilder.model.expressions import Amount, evaluate
from planbuilder.model.names import latinised
from planbuilder.model.section import Section
from planbuilder.model.units import NUMBER


@dataclass(frozen=True)
class Parameter:
    typed: str
    amount: Amount


def read_parameters(section: Section, overrides: Mapping[str, str | float]) -> dict[str, Parameter]:
    """Every parameter's value. They may refer to each other, in any order."""
    if len(section) > limits.PARAMETERS:
        raise section.error("", "model.too_many", limit=limits.PARAMETERS)
    typed = {name: section.raw(name) for name in section}
    for given, value in overrides.items():
        if (name := latinised(given)) not in typed:
            raise section.error(name, "model.unknown_override", known=list(typed) or "—")
        typed[name] = value
    values: dict[str, Amount] = {}
    pending: list[str] = []

    def resolve(name: str) -> Amount:
        if name not in values:
            if name in pending or len(pending) > limits.EXPRESSION_DEPTH:
                raise section.error(name, "model.circular", names=pending)
            pending.append(name)
            values[name] = amount_of(name)
            pending.pop()
        return values[name]

    def amount_of(name: str) -> Amount:
        if not re.fullmatch(r"[^\W\d]\w*", name):
            raise section.error(name, "model.bad_parameter_name")
        if not isinstance(typed[name], str):
            return Amount(section.convert(name, typed[name], NUMBER))
        try:
            amount = evaluate(typed[name], lookup)
        except InputError as error:
            error.key = error.key or section.where(name)
            raise
        except RecursionError:
            raise section.error(name, "model.circular", names=pending) from None
        return replace(amount, dimension=None) if amount.is_bare else amount

    lookup: dict[str, Callable[[], Amount]] = {name: partial(resolve, name) for name in typed}
    return {name: Parameter(str(value), resolve(name)) for name, value in typed.items()}
