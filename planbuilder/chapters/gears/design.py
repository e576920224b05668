"""From the file's data to a pair: the rack, the shifts, and refusal of what cannot be made."""

import math
from dataclasses import replace

from planbuilder.chapters.gears.involute import Rack, inv
from planbuilder.chapters.gears.pair import Pair
from planbuilder.chapters.gears.quality import shifts_by_graph
from planbuilder.chapters.gears.section import Gears, PairData
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message

RULE_TEETH, RULE_STEP, RULE_SUM = 30, 0.03, 0.9
_SAME_DISTANCE = 0.01
"""In modules: what rounding two shifts to hundredths can do to the centre distance."""


def _refusal(key: str, message: str, /, **arguments: object) -> InputError:
    return InputError(Message(f"gears.{message}", **arguments), f"gears.{key}".rstrip("."))


def basic_rack(gears: Gears) -> Rack:
    """By default the cutter's tip is rounded over the height of the clearance."""
    rack = Rack(math.radians(gears.pressure_angle), gears.addendum, gears.clearance, 0.0)
    if rack.largest_fillet < 0:
        most = math.pi / 4 / math.tan(rack.angle)
        raise _refusal("", "pointed_rack", angle=gears.pressure_angle, most=_down(most))
    if gears.fillet is None:
        usual = rack.clearance / (1 - math.sin(rack.angle))
        return replace(rack, fillet=min(usual, rack.largest_fillet))
    if gears.fillet > rack.largest_fillet:
        raise _refusal("fillet", "large_fillet", most=_down(rack.largest_fillet))
    return replace(rack, fillet=gears.fillet)


def _down(value: float) -> float:
    return math.floor(value * 1000) / 1000


def _up(value: float) -> float:
    return math.ceil(value * 1000) / 1000


def rule_case(teeth: tuple[int, int]) -> str:
    """Which line of the rule for choosing shifts holds."""
    if min(teeth) >= RULE_TEETH:
        return "none"
    if sum(teeth) >= 2 * RULE_TEETH:
        return "opposite"
    return "each" if sum(teeth) >= RULE_TEETH else "shared"


def shifts_by_rule(teeth: tuple[int, int]) -> tuple[float, float]:
    small, large = sorted(teeth)
    own = [round(RULE_STEP * (RULE_TEETH - each), 2) for each in (small, large)]
    shifts = {
        "none": (0.0, 0.0),
        "opposite": (own[0], -own[0]),
        "each": (own[0], own[1]),
        "shared": (RULE_SUM * large / sum(teeth), RULE_SUM * small / sum(teeth)),
    }[rule_case(teeth)]
    return shifts if teeth[0] == small else (shifts[1], shifts[0])


def _fitted_shifts(rack: Rack, data: PairData, distance: float) -> tuple[float, float]:
    """The smaller wheel gains more of a positive sum and loses less of a negative one."""
    (z1, z2), reference = data.teeth, data.module * sum(data.teeth) / 2
    least = reference * math.cos(rack.angle)
    if distance <= least:
        raise _refusal(
            "center_distance", "too_close", given=distance, least=_up(least), usual=reference
        )
    gain = float(inv(math.acos(least / distance)) - inv(rack.angle))
    total = round(gain * (z1 + z2) / (2 * math.tan(rack.angle)), 12) + 0.0
    if data.shifts:
        return data.shifts[0], total - data.shifts[0]
    first = total * (z2 if total > 0 else z1) / (z1 + z2)
    lowest, highest = _up(rack.least_shift(z1)), total - _up(rack.least_shift(z2))
    if lowest <= highest:
        first = min(max(first, lowest), highest)
    return first, total - first


def _chosen_shifts(rack: Rack, data: PairData) -> tuple[float, float]:
    unshifted, demands = Pair(rack, data.module, data.teeth, (0.0, 0.0)), data.demands
    if shifts := shifts_by_graph(unshifted, demands, data.second_shift):
        return shifts
    message = "no_zone" if data.second_shift is None else "no_zone_at_second"
    raise _refusal("shifts", message, tip=demands.tip, ratio=demands.contact_ratio)


def _shifts(rack: Rack, data: PairData) -> tuple[float, float]:
    if data.by_graph:
        return _chosen_shifts(rack, data)
    if len(data.shifts) == 2:
        return data.shifts[0], data.shifts[1]
    if data.center_distance:
        return _fitted_shifts(rack, data, data.center_distance)
    return shifts_by_rule(data.teeth) if data.by_rule else (0.0, 0.0)


def design_pair(gears: Gears, data: PairData, numbers: tuple[str, str] = ("1", "2")) -> Pair:
    rack = basic_rack(gears)
    pair = Pair(rack, data.module, data.teeth, _shifts(rack, data), numbers)
    if pair.working_involute <= 1e-9:
        least = -float(inv(rack.angle)) * sum(data.teeth) / (2 * math.tan(rack.angle))
        raise _refusal("shifts", "no_working_angle", total=sum(pair.shifts), least=_up(least))
    asked = data.center_distance
    if asked and abs(asked - pair.center_distance) > _SAME_DISTANCE * data.module:
        found = round(pair.center_distance, 3)
        raise _refusal("center_distance", "distance_conflict", given=asked, found=found)
    _refuse_unmade(pair, "center_distance" if asked else "shifts" if any(pair.shifts) else "teeth")
    return pair


def _refuse_unmade(pair: Pair, key: str) -> None:
    shifts = [round(each, 3) for each in pair.shifts]
    values = {"first": shifts[0], "second": shifts[1]}
    if pair.shortening >= 2 * pair.rack.addendum:
        raise _refusal(key, "no_contact", **values)
    for number, wheel, profile in zip(pair.numbers, pair.wheels, pair.profiles, strict=True):
        own = {"wheel": number, "shift": round(wheel.shift, 3), "least": _up(wheel.least_shift)}
        if wheel.root_radius <= 0.05 * wheel.module:
            raise _refusal(key, "cut_through", **own)
        if wheel.tip_radius <= wheel.base_radius:
            raise _refusal(key, "no_involute", **own)
        if wheel.is_undercut and profile.is_cut_through:
            raise _refusal(key, "cut_through", **own)
        if profile.involute_span[0] >= profile.involute_span[1]:
            raise _refusal(key, "no_involute", **own)
    if pair.effective_contact_ratio <= 0:
        raise _refusal(key, "no_contact", **values)
