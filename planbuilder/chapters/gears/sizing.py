"""The calculation of a pair's dimensions, in the order in which it is written down."""

from collections.abc import Callable, Iterator

from planbuilder.chapters.gears.design import RULE_STEP, RULE_SUM, RULE_TEETH, rule_case
from planbuilder.chapters.gears.pair import Pair
from planbuilder.chapters.gears.quantities import PairValues, WheelValues
from planbuilder.chapters.gears.section import PairData
from planbuilder.construction.formulas import PI, Calculation, Formula, Number, call
from planbuilder.construction.record import Construction, Step
from planbuilder.core.wording import Message

_TWO = Number(2)


def _step(name: str, *calculations: Calculation) -> Step:
    return Step("state", Message(f"gears.size_{name}"), calculations=calculations)


def _by_rule(pair: Pair, v: PairValues) -> Step:
    small, large = sorted(v.wheels, key=lambda wheel: wheel.z.number)
    own = [Number(RULE_STEP) * (Number(RULE_TEETH) - wheel.z) for wheel in (small, large)]
    case = rule_case(pair.teeth)
    formulas: dict[str, tuple[Formula | None, Formula | None]] = {
        "none": (None, None),
        "opposite": (own[0], -small.x),
        "each": (own[0], own[1]),
        "shared": (Number(RULE_SUM) * large.z / (small.z + large.z), Number(RULE_SUM) - small.x),
    }
    return _step(f"rule_{case}", *map(Calculation, (small.x, large.x), formulas[case]))


def _from_shifts(pair: Pair, data: PairData, v: PairValues) -> Iterator[Step]:
    first, second = v.wheels
    if data.by_rule:
        yield _by_rule(pair, v)
    elif data.by_graph:
        yield _step("by_graph", *(Calculation(w.x) for w in v.wheels))
    else:
        yield _step("shifts" if data.shifts else "no_shifts", *(Calculation(w.x) for w in v.wheels))
    gain = _TWO * v.x_sum * call("tan", v.alpha) / (first.z + second.z)
    yield _step(
        "working_angle",
        Calculation(v.x_sum, first.x + second.x),
        Calculation(v.inv_alpha_w, call("inv", v.alpha) + gain),
        Calculation(v.alpha_w),
    )
    yield _step("distance", Calculation(v.a_w, v.a * call("cos", v.alpha) / call("cos", v.alpha_w)))


def _from_distance(data: PairData, v: PairValues) -> Iterator[Step]:
    first, second = v.wheels
    gain = call("inv", v.alpha_w) - call("inv", v.alpha)
    yield _step(
        "fitted",
        Calculation(v.a_w),
        Calculation(v.alpha_w, call("arccos", v.a * call("cos", v.alpha) / v.a_w)),
        Calculation(v.x_sum, (first.z + second.z) * gain / (_TWO * call("tan", v.alpha))),
    )
    yield _step(
        "remainder" if data.shifts else "split",
        Calculation(first.x),
        Calculation(second.x, v.x_sum - first.x),
    )


def sizing_record(pair: Pair, data: PairData) -> Construction:
    v = PairValues(pair)
    first, second = v.wheels
    cosine, inv_alpha = call("cos", v.alpha), call("inv", v.alpha)

    def both(name: str, formula: Callable[[WheelValues], Formula]) -> list[Calculation]:
        return [Calculation(getattr(wheel, name), formula(wheel)) for wheel in v.wheels]

    def share(wheel: WheelValues) -> Formula:
        return wheel.s / (_TWO * wheel.r) + inv_alpha

    is_fitted = data.center_distance and len(data.shifts) < 2
    steps = [
        _step(
            "reference",
            Calculation(v.u, second.z / first.z),
            *both("r", lambda w: v.m * w.z / _TWO),
            Calculation(v.a, first.r + second.r),
        ),
        _step("base", *both("r_b", lambda w: w.r * cosine)),
        *(_from_distance(data, v) if is_fitted else _from_shifts(pair, data, v)),
        _step("pitch_circles", *both("r_w", lambda w: w.r_b / call("cos", v.alpha_w))),
        _step("spread", Calculation(v.y, (v.a_w - v.a) / v.m), Calculation(v.dy, v.x_sum - v.y)),
        _step(
            "heights",
            *both("h_a", lambda w: v.m * (v.addendum + w.x - v.dy)),
            *both("h_f", lambda w: v.m * (v.addendum + v.clearance - w.x)),
            Calculation(v.h, first.h_a + first.h_f),
        ),
        _step(
            "tips_roots",
            *both("r_a", lambda w: w.r + w.h_a),
            *both("r_f", lambda w: w.r - w.h_f),
            Calculation(v.c, v.a_w - first.r_a - second.r_f),
        ),
        _step(
            "pitches",
            Calculation(v.p, PI * v.m),
            Calculation(v.p_b, v.p * cosine),
            *both("tau", lambda w: Number(360, "360°") / w.z),
        ),
        _step(
            "thicknesses",
            *both("s", lambda w: v.m * (PI / _TWO + _TWO * w.x * call("tan", v.alpha))),
            *both("s_b", lambda w: _TWO * w.r_b * share(w)),
            *both("s_w", lambda w: _TWO * w.r_w * (share(w) - call("inv", v.alpha_w))),
        ),
        _step(
            "tip_thicknesses",
            *both("alpha_a", lambda w: call("arccos", w.r_b / w.r_a)),
            *both("s_a", lambda w: _TWO * w.r_a * (share(w) - call("inv", w.alpha_a))),
        ),
    ]
    return Construction("gear_sizes", steps)
