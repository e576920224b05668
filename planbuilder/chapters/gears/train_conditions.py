"""A train's ratio by formula, and the conditions on a planetary stage."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from operator import mul

from planbuilder.chapters.gears.quantities import Condition, named, reason
from planbuilder.chapters.gears.section import Wanted
from planbuilder.chapters.gears.train import Member, Mesh, Stage, Train
from planbuilder.construction.formulas import Calculation, Formula, Number, Quantity, call
from planbuilder.construction.record import Construction, Step
from planbuilder.construction.symbols import Symbol, Word
from planbuilder.core.wording import Message

_ONE, _TWO = Number(1), Number(2)


def indices(first: Member, second: Member) -> str:
    is_plain = len(first.name + second.name) == 2
    return f"{first.name}{'' if is_plain else ','}{second.name}"


def ratio_symbol(first: Member, second: Member, held: Member | None = None) -> Symbol:
    return Symbol("u", (indices(first, second),), f"({held.name})" if held else "")


def _ratio(first: Member, second: Member, value: float, held: Member | None = None) -> Quantity:
    return Quantity(ratio_symbol(first, second, held), value, digits=4)


def _teeth(wheel: Member) -> Quantity:
    return named("z", wheel.teeth, index=wheel.name)


def _held_formula(stage: Stage) -> Formula:
    """Wheels that both drive and are driven cancel."""
    driving = [mesh.first for mesh in stage.meshes]
    driven = [mesh.second for mesh in stage.meshes]
    top, bottom = (
        reduce(mul, [_teeth(wheel) for wheel in own if wheel not in other])
        for own, other in ((driven, driving), (driving, driven))
    )
    return top / bottom if stage.held_ratio > 0 else -(top / bottom)


def _stage_ratio(stage: Stage) -> tuple[Quantity, Step]:
    first, last, carrier = stage.wheels[0], stage.wheels[-1], stage.carrier
    held = _ratio(first, last, float(stage.held_ratio), carrier)
    calculations = [Calculation(held, _held_formula(stage))]
    if not carrier or not stage.fixed:
        why = reason("ratio_row", first=first.name, last=last.name)
        return held, Step("state", why, calculations=tuple(calculations))
    formulas: dict[tuple[Member, Member], Formula] = {
        (first, carrier): _ONE - held,
        (carrier, first): _ONE / (_ONE - held),
        (last, carrier): _ONE - _ONE / held,
        (carrier, last): held / (held - _ONE),
        (last, first): _ONE / held,
    }
    result = held
    if formula := formulas.get((stage.input, stage.output)):
        result = _ratio(stage.input, stage.output, float(stage.ratio), stage.fixed)
        calculations.append(Calculation(result, formula))
    why = reason("ratio_willis", carrier=carrier.name, fixed=stage.fixed.name)
    return result, Step("state", why, calculations=tuple(calculations))


def wanted_ratio(stage: Stage, wanted: Wanted) -> Quantity:
    """A pair on fixed axes has the sign of its mesh."""
    symbol = Symbol("u", (indices(stage.input, stage.output),), Word("gears.given_mark"))
    return Quantity(symbol, math.copysign(wanted.ratio, stage.ratio), digits=4)


def allowed_deviation(wanted: Wanted) -> Quantity:
    return named("[Δu]", 100 * wanted.tolerance, "%")


def teeth_record(train: Train, least: int) -> Construction:
    """The teeth that were chosen. `least` is the fewest that the rack does not undercut."""
    steps = []
    for stage in train.stages:
        if stage.wanted:
            kind = "planetary" if stage.carrier else "row"
            percent = 100 * stage.wanted.tolerance
            why = reason(f"teeth_{kind}", ratio=stage.wanted.ratio, percent=percent, least=least)
            teeth = tuple(Calculation(_teeth(wheel)) for wheel in stage.wheels)
            steps.append(Step("state", why, calculations=teeth))
    return Construction("teeth", steps)


def _deviation(stage: Stage, wanted: Wanted, found: Quantity) -> Step:
    given = wanted_ratio(stage, wanted)
    deviation = named("Δu", 100 * abs(found.number / given.number - 1), "%")
    line = Calculation(deviation, call("abs", (found - given) / given) * Number(100))
    return Step("state", reason("deviation", percent=100 * wanted.tolerance), calculations=(line,))


def willis_record(train: Train) -> Construction:
    ratios, steps = [], []
    for stage in train.stages:
        ratio, step = _stage_ratio(stage)
        ratios.append(ratio)
        steps += [step, _deviation(stage, stage.wanted, ratio)] if stage.wanted else [step]
    total, calculations = ratios[0], []
    if len(ratios) > 1:
        total = _ratio(train.input, train.output, float(train.ratio))
        calculations.append(Calculation(total, reduce(mul, ratios)))
    driving, driven = (
        Quantity(Symbol("ω", (member.name,)), omega, "rad/s", digits=4)
        for member, omega in ((train.input, train.omega), (train.output, train.omega / train.ratio))
    )
    calculations.append(Calculation(driven, driving / total))
    steps.append(Step("state", reason("ratio_total"), calculations=tuple(calculations)))
    return Construction("willis", steps)


def _distance(mesh: Mesh, module: Quantity) -> Calculation:
    large, small = sorted((mesh.first, mesh.second), key=lambda wheel: not wheel.is_ring)
    teeth = _teeth(large) - _teeth(small) if mesh.is_internal else _teeth(large) + _teeth(small)
    result = named("a", mesh.distance, "mm", indices(mesh.first, mesh.second))
    return Calculation(result, module * teeth / _TWO)


def _modules(stage: Stage) -> list[Quantity]:
    ends = (stage.wheels[0], stage.wheels[-1])
    differ = ends[0].module != ends[1].module
    return [named("m", each.module, "mm", each.name if differ else "") for each in ends]


def _result(calculation: Calculation) -> Quantity:
    assert isinstance(calculation.result, Quantity)
    return calculation.result


def _coaxiality(stage: Stage, name: str) -> tuple[Condition, list[Calculation]]:
    found = list(map(_distance, stage.meshes, _modules(stage)))
    first, second = map(_result, found)
    warning = Message("gears.warn_coaxiality", carrier=name, first=first.value, second=second.value)
    is_met = math.isclose(first.number, second.number)
    title = Message("gears.coaxiality", carrier=name)
    return Condition("coaxiality", title, first, "=", second, is_met, warning), found


def _neighbours(stage: Stage, name: str, addendum: float) -> tuple[Condition, list[Calculation]]:
    options = zip(stage.planet_wheels, _modules(stage), strict=False)
    planet, module = max(options, key=lambda each: each[0].module * (each[0].teeth + 2 * addendum))
    distance = _result(_distance(stage.meshes[0], module))
    apart = named("l", 2 * distance.number * math.sin(math.pi / stage.planets), "mm")
    diameter = named("d_a", planet.module * (planet.teeth + 2 * addendum), "mm", planet.name)
    half_pitch = Number(180, "180°") / named("k", stage.planets)
    found = [
        Calculation(apart, _TWO * distance * call("sin", half_pitch)),
        Calculation(diameter, module * (_teeth(planet) + _TWO * named("h_a*", addendum))),
    ]
    warning = Message("gears.warn_neighbours", carrier=name, planets=stage.planets)
    is_met = apart.number > diameter.number * (1 + 1e-9)
    title = Message("gears.neighbours", carrier=name)
    return Condition("neighbour", title, apart, ">", diameter, is_met, warning), found


def _assembly(stage: Stage, name: str, addendum: float) -> tuple[Condition, list[Calculation]]:
    """For equal planets, equally spaced."""
    first, planet, twin, last = (stage.wheels[index] for index in (0, 1, -2, -1))
    common, count = math.gcd(planet.teeth, twin.teeth), named("k", stage.planets)
    sign = 1 if stage.held_ratio < 0 else -1
    whole = abs(first.teeth * twin.teeth + sign * planet.teeth * last.teeth) // common
    own, other = _teeth(first) * _teeth(twin), _teeth(planet) * _teeth(last)
    if planet is twin:
        formula = (_teeth(first) + _teeth(last)) / count
    else:
        top = own + other if sign > 0 else call("abs", own - other)
        formula = top / (count * named("D", common))
    number = named("C", whole / stage.planets)
    fitting = [
        each
        for each in range(2, 9)
        if whole % each == 0 and _neighbours(replace(stage, planets=each), name, addendum)[0].is_met
    ]
    warning = Message(
        "gears.warn_assembly", carrier=name, planets=stage.planets, fitting=[1, *fitting]
    )
    title, is_met = Message("gears.assembly", carrier=name), whole % stage.planets == 0
    condition = Condition("assembly", title, number, "", None, is_met, warning)
    return condition, [Calculation(number, formula)]


def stage_conditions(stage: Stage, addendum: float) -> Iterator[tuple[Condition, Step]]:
    if not stage.carrier:
        return
    name = stage.carrier.name
    # With one central wheel, the planets fit wherever they are put.
    has_two_central = len(stage.wheels) > 2
    found = [_coaxiality(stage, name)] if has_two_central else []
    if stage.planets > 1:
        found.append(_neighbours(stage, name, addendum))
    if stage.planets > 1 and has_two_central:
        found.append(_assembly(stage, name, addendum))
    for condition, calculations in found:
        is_double = condition.code == "assembly" and len(stage.wheels) == 4
        why = reason(f"why_{condition.code}{'_double' * is_double}", carrier=name)
        yield condition, Step("state", why, calculations=tuple(calculations))
