"""Undercut, pointed teeth, interference and contact ratio."""

import math
from collections.abc import Iterator

from planbuilder.chapters.gears.pair import Pair
from planbuilder.chapters.gears.quality import root_sliding
from planbuilder.chapters.gears.quantities import Condition, PairValues, WheelValues, named, reason
from planbuilder.chapters.gears.section import Demands
from planbuilder.construction.formulas import PI, Calculation, Number, call
from planbuilder.construction.record import Construction, Step
from planbuilder.core.wording import Message

_GRAZE = 2e-3
_MARGINAL_SHIFT = 0.01
"""Seventeen teeth without shift fall short by 0.006, and are commonly taken as not undercut."""


def _wheel_conditions(pair: Pair, demands: Demands, index: int) -> Iterator[Condition]:
    wheel, own, number = pair.wheels[index], WheelValues(pair, index), pair.numbers[index]
    least = round(wheel.least_shift, 3)
    is_marginal = wheel.is_undercut and wheel.least_shift - wheel.shift < _MARGINAL_SHIFT
    yield Condition(
        "undercut",
        Message("gears.no_undercut", wheel=number),
        own.x,
        "≥",
        own.x_min,
        not wheel.is_undercut,
        Message(
            "gears.warn_slight_undercut" if is_marginal else "gears.warn_undercut",
            wheel=number,
            shift=round(wheel.shift, 3),
            least=least,
        ),
        number,
        is_marginal,
    )
    yield Condition(
        "pointed",
        Message("gears.no_pointing", wheel=number),
        own.s_a_share,
        "≥",
        demands.tip,
        wheel.tip_thickness >= demands.tip * pair.module,
        Message(
            "gears.warn_thin_tip" if wheel.tip_thickness > 0 else "gears.warn_pointed",
            wheel=number,
            thickness=round(wheel.tip_thickness, 3),
            least=demands.tip * pair.module,
        ),
        number,
    )
    # An undercut wheel has room below its involute; there the limit is the base circle.
    yield Condition(
        "interference",
        Message("gears.no_interference", wheel=number),
        own.rho_p,
        "≥",
        0.0 if wheel.is_undercut else own.rho_l,
        pair.lowest_curvatures[index] >= max(wheel.limit_curvature, 0) - 1e-9,
        Message(
            "gears.warn_past_base" if wheel.is_undercut else "gears.warn_interference",
            wheel=number,
            mate=pair.numbers[1 - index],
        ),
        number,
    )


def _grazing(pair: Pair) -> Iterator[Condition]:
    """A fillet too large for the clearance is struck even where the usual check is passed."""
    for index, (number, mate) in enumerate((pair.numbers, pair.numbers[::-1])):
        passes = pair.lowest_curvatures[index] >= max(pair.wheels[index].limit_curvature, 0)
        if passes and (gap := pair.fillet_gap(index)) < -_GRAZE * pair.module:
            name = Message("gears.clear_fillet", wheel=number)
            warning = Message("gears.warn_fillet", wheel=number, mate=mate)
            value = named("δ", gap, "mm", number)
            yield Condition("interference", name, value, "≥", 0.0, False, warning, number)


def pair_conditions(pair: Pair, demands: Demands) -> list[Condition]:
    values, ratio = PairValues(pair), pair.effective_contact_ratio
    both = zip(*(_wheel_conditions(pair, demands, index) for index in (0, 1)), strict=True)
    contact = Condition(
        "contact-ratio",
        Message("gears.enough_contact"),
        values.epsilon_left if pair.is_contact_shortened else values.epsilon,
        "≥",
        demands.contact_ratio,
        ratio >= demands.contact_ratio,
        Message(
            "gears.warn_little_contact" if ratio >= 1 else "gears.warn_broken_contact",
            ratio=round(ratio, 3),
            least=demands.contact_ratio,
        ),
    )
    return [*(each for alike in both for each in alike), *_grazing(pair), contact]


def findings(conditions: list[Condition]) -> list[Message]:
    return [each.warning for each in conditions if not each.is_met] or [Message("gears.all_met")]


def verdict(condition: Condition) -> Message:
    if condition.is_met:
        return Message("gears.met")
    return Message("gears.marginal" if condition.is_marginal else "gears.not_met")


def checks_record(pair: Pair, demands: Demands) -> Construction:
    v, two = PairValues(pair), Number(2)
    first, second = v.wheels
    sine, rack = call("sin", v.alpha), pair.rack
    is_usual = math.isclose(rack.straight_depth, rack.addendum, abs_tol=1e-12)
    depth = v.addendum if is_usual else v.straight - v.addendum
    straight = two * v.addendum + v.clearance - v.fillet * (Number(1) - sine)
    undercut = [] if is_usual else [Calculation(v.straight, straight)]
    undercut += [Calculation(w.x_min, depth - w.z * sine**2 / two) for w in v.wheels]
    interference = [Calculation(v.g, v.a_w * call("sin", v.alpha_w))]
    for own, mate in ((first, second), (second, first)):
        interference += [
            Calculation(own.rho_p, v.g - mate.r_b * call("tan", mate.alpha_a)),
            Calculation(own.rho_l, own.r * sine - v.m * (depth - own.x) / sine),
        ]
    tips = first.z * call("tan", first.alpha_a) + second.z * call("tan", second.alpha_a)
    between = tips - (first.z + second.z) * call("tan", v.alpha_w)
    parts = {
        "undercut": undercut,
        "tips": [Calculation(w.s_a_share, w.s_a / v.m) for w in v.wheels],
        "interference": interference,
        "contact": [Calculation(v.epsilon, between / (two * PI))],
    }
    if pair.is_contact_shortened:
        parts["shortened"] = [
            Calculation(v.g_active),
            Calculation(v.epsilon_left, v.g_active / v.p_b),
        ]
    else:
        parts["path"] = [Calculation(v.g_active, v.g - first.rho_p - second.rho_p)]
    ratio = v.epsilon_left if pair.is_contact_shortened else v.epsilon
    parts["arc"] = [
        Calculation(v.arc, v.g_active / call("cos", v.alpha_w)),
        *(Calculation(w.phi, ratio * w.tau) for w in v.wheels),
    ]
    steps = [
        Step("state", Message(f"gears.check_{name}", tip=demands.tip), calculations=tuple(own))
        for name, own in parts.items()
    ]
    return Construction("gear_checks", steps, findings(pair_conditions(pair, demands)))


def _signed_sliding(pair: Pair, v: PairValues) -> Iterator[Step]:
    """Worked at both ends of the active part, where sliding is greatest."""
    for low, (place, name) in enumerate((pair.sliding_points[0], pair.sliding_points[-1])):
        curvatures = (place, pair.line_length - place)
        if min(curvatures) < 1e-3 * pair.module:
            yield Step("state", Message("gears.sliding_unbounded", point=name))
            continue
        rho = [named("ρ", curvatures[i], "mm", pair.numbers[i]) for i in (0, 1)]
        lowest = v.wheels[low].rho_p
        found = [
            Calculation(rho[low], lowest if math.isclose(lowest.number, curvatures[low]) else None),
            Calculation(rho[1 - low], v.g - rho[low]),
        ]
        found += [
            Calculation(
                named("λ", pair.sliding(place)[i], "", pair.numbers[i], 2),
                Number(1) - rho[1 - i] * v.wheels[i].z / (rho[i] * v.wheels[1 - i].z),
            )
            for i in (0, 1)
        ]
        yield Step("state", reason(f"sliding_at_{name}"), calculations=tuple(found))


def _bauman_sliding(pair: Pair, v: PairValues, demands: Demands) -> Iterator[Step]:
    (first, second), slope, found = v.wheels, call("tan", v.alpha_w), []
    sliding = root_sliding(pair, demands)
    for own, mate, value, point in zip(v.wheels, v.wheels[::-1], sliding, "ab", strict=True):
        if math.isnan(value):
            yield Step("state", Message("gears.sliding_unbounded", point=point))
            continue
        tip = call("tan", mate.alpha_a)
        share = mate.z * (tip - slope) / ((first.z + second.z) * slope - mate.z * tip)
        # A tip that falls short of the pitch circle makes the share negative.
        share = share if mate.alpha_a.number >= v.alpha_w.number else -share
        result = named("λ", value, "", own.number)
        found.append(Calculation(result, share * (Number(1) + first.z / second.z)))
    if found:
        yield Step("state", reason("sliding_bauman"), calculations=tuple(found))


def sliding_record(pair: Pair, demands: Demands) -> Construction:
    v = PairValues(pair)
    first, second = v.wheels
    is_signed = demands.sliding == "signed"
    steps = _signed_sliding(pair, v) if is_signed else _bauman_sliding(pair, v, demands)
    below = first.z * second.z * call("tan", v.alpha_w) * call("cos", v.alpha)
    pressure = Calculation(v.pressure, Number(2) * (first.z + second.z) / below)
    last = Step("state", reason("specific_pressure"), calculations=(pressure,))
    return Construction("gear_sliding", [*steps, last])
