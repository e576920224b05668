"""Numbers of teeth for a required ratio: of the smallest stages that can work, the most exact."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from planbuilder.chapters.gears.involute import Rack
from planbuilder.chapters.gears.section import StageData, Wanted
from planbuilder.core.errors import InputError
from planbuilder.core.tolerances import ROUNDING
from planbuilder.core.wording import Message

MOST_TEETH = 200
LEAST_RING, LEAST_IN_RING, RING_LEAD = 85, 20, 8
"""The textbooks' bounds for an internal mesh without shift."""
_NEARLY_SMALLEST = 1.1
"""How much larger than the smallest a stage may be, for the sake of a truer ratio."""
_Option = tuple[float, float, tuple[int, ...]]
"""The error of the ratio, the size, and the teeth."""


def least_teeth(rack: Rack) -> int:
    """Of a wheel that is not undercut without shift."""
    return max(math.ceil(2 * rack.straight_depth / math.sin(rack.angle) ** 2 - ROUNDING), 3)


def _can_mesh(rack: Rack, wheel: Any, mate: Any, is_ring: bool) -> Any:
    """Whether `wheel`, which may be a ring, runs with `mate` when neither is shifted."""
    least = least_teeth(rack)
    fits = (wheel >= least) & (mate >= least) & (wheel <= MOST_TEETH) & (mate <= MOST_TEETH)
    if not is_ring:
        return fits
    # The ring's tips must not cross the line of action beyond its mate's base circle.
    reach = np.hypot(wheel * math.cos(rack.angle), (wheel - mate) * math.sin(rack.angle))
    usual = (wheel >= LEAST_RING) & (mate >= LEAST_IN_RING) & (wheel - mate >= RING_LEAD)
    return fits & usual & (wheel - 2 * rack.addendum >= reach)


def _error(ratio: Any, wanted: Wanted) -> Any:
    return np.abs(ratio / wanted.ratio - 1).round(12)


def _best(options: list[_Option]) -> tuple[int, ...] | None:
    limit = _NEARLY_SMALLEST * min((size for _, size, _ in options), default=0)
    return min(each for each in options if each[1] <= limit)[2] if options else None


def _row(data: StageData, wanted: Wanted, rack: Rack) -> tuple[int, ...] | None:
    """The kind of mesh settles the sign."""
    is_internal = bool(data.internal and data.internal[0])
    first, second = np.indices((MOST_TEETH, MOST_TEETH)).reshape(2, -1) + 1
    large = np.maximum(first, second)
    error = _error(np.copysign(second / first, wanted.ratio), wanted)
    fits = _can_mesh(rack, large, np.minimum(first, second), is_internal)
    good = np.flatnonzero(fits & (error <= wanted.tolerance))
    return _best([(error[n], large[n], (int(first[n]), int(second[n]))) for n in good])


def _coaxial(data: StageData, wanted: Wanted, rack: Rack) -> Iterator[tuple[int, np.ndarray]]:
    """Each length of the carrier, in half modules, with the rows z₁…z₄ that share it."""
    first_ring, last_ring = data.internal or (False, True)
    planets = np.arange(1, MOST_TEETH + 1)
    for arm in range(RING_LEAD, 2 * MOST_TEETH):
        other_arm = arm / _second_module(data)
        if abs(other_arm - round(other_arm)) > ROUNDING:
            continue
        first = arm + (planets if first_ring else -planets)
        last = round(other_arm) + (planets if last_ring else -planets)
        own = _can_mesh(rack, first, planets, first_ring)
        other = _can_mesh(rack, last, planets, last_ring)
        i, j = np.nonzero(np.outer(own, other)) if wanted.is_double else np.nonzero(own & other) * 2
        yield arm, np.array([first[i], planets[i], planets[j], last[j]])


def _second_module(data: StageData) -> float:
    """In units of the first."""
    return data.modules[1] / data.modules[0] if data.modules else 1.0


def _planetary(data: StageData, wanted: Wanted, rack: Rack) -> tuple[int, ...] | None:
    first_ring, last_ring = data.internal or (False, True)
    sign, second = 1 if first_ring == last_ring else -1, _second_module(data)
    (output,) = {"first", "last", "carrier"} - {data.input, data.fixed}
    options, smallest = list[_Option](), math.inf
    for arm, teeth in _coaxial(data, wanted, rack):
        if arm > _NEARLY_SMALLEST * smallest:
            break
        own, other = teeth[0] * teeth[2], sign * teeth[1] * teeth[3]
        # Willis's formula, cleared of fractions.
        factors = {"first": own, "last": -other, "carrier": other - own}
        with np.errstate(divide="ignore"):
            error = _error(-factors[output] / factors[data.input], wanted)
        near = (error <= wanted.tolerance) & (own != other)
        (z1, z2, z3, z4), error, whole = teeth[:, near], error[near], (own - other)[near]
        tips = np.maximum(z2 + 2 * rack.addendum, second * (z3 + 2 * rack.addendum))
        apart = arm * math.sin(math.pi / data.planets) if data.planets > 1 else math.inf
        # The textbooks' z₁·u·(1 + k·p)/k, for some whole p. It implies the general condition.
        assembles = whole // np.gcd(whole, z3) % data.planets == 0
        size = arm + np.maximum(z2, second * z3).astype(float)
        fits = (apart > tips * (1 + ROUNDING)) & assembles
        smallest = size[fits].min(initial=smallest)
        for n in np.flatnonzero(fits & (size <= _NEARLY_SMALLEST * smallest)):
            found = (z1[n], z2[n], z3[n], z4[n]) if wanted.is_double else (z1[n], z2[n], z4[n])
            options.append((error[n], size[n], tuple(map(int, found))))
    return _best(options)


def _advice(data: StageData, wanted: Wanted, rack: Rack) -> Message:
    """A change of one key with which the stage can be made."""
    trials = [("double", data, replace(wanted, is_double=True))] * (not wanted.is_double)
    if "carrier" not in (data.input, data.fixed):
        trials.append(("carrier", replace(data, input="carrier"), wanted))
    trials.append(("sign", data, replace(wanted, ratio=-wanted.ratio)))
    if data.planets > 2:
        trials.append(("planets", replace(data, planets=data.planets - 1), wanted))
    for name, stage, asked in trials if data.planets else ():
        if _planetary(stage, asked, rack):
            return Message(f"gears.try_{name}")
    return Message("gears.try_stages")


def with_teeth(data: StageData, rack: Rack) -> StageData:
    """The stage with its teeth chosen, if the file gives a ratio in their place."""
    if not (wanted := data.wanted):
        return data
    teeth = (_planetary if data.planets else _row)(data, wanted, rack)
    if teeth is None:
        refusal = Message(
            "gears.no_teeth",
            ratio=wanted.ratio,
            percent=100 * wanted.tolerance,
            least=least_teeth(rack),
            most=MOST_TEETH,
            advice=_advice(data, wanted, rack),
        )
        raise InputError(refusal, f"{data.key}.ratio")
    return replace(data, teeth=teeth)
