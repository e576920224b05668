"""The slider-crank from its stroke and K, or from its travel between two angles of the crank."""

from planbuilder.chapters.common.model import Model
from planbuilder.chapters.synthesis.four_link import FourLink, arm, bearing
from planbuilder.chapters.synthesis.marks import Distance, line
from planbuilder.chapters.synthesis.positions import fan
from planbuilder.chapters.synthesis.strokes import Strokes, ends_of
from planbuilder.chapters.synthesis.symbols import OFFSET_RATIO, condition_symbol
from planbuilder.chapters.synthesis.working import (
    ONE,
    TWO,
    Working,
    cos,
    either,
    in_position,
    sin,
    sqrt,
)
from planbuilder.construction.formulas import Quantity, call
from planbuilder.construction.symbols import PointName, Symbol
from planbuilder.core.tolerances import ROUNDING
from planbuilder.core.wording import Message


def _per_crank(working: Working, four: FourLink, is_signed: bool) -> tuple[Quantity, Quantity]:
    """The rod and the offset, in cranks."""

    def crank(model: Model) -> float:
        return abs(arm(model, four.crank, four.pivot, four.pin))

    def offset(model: Model) -> float:
        return (four.offset(model) if is_signed else abs(four.offset(model))) / crank(model)

    def rod(model: Model) -> float:
        return abs(arm(model, four.rod, four.pin, four.joint)) / crank(model)

    return working.size(Symbol("λ"), "", rod), working.size(OFFSET_RATIO, "", offset)


def from_stroke(working: Working, four: FourLink) -> bool:
    strokes = Strokes(working)
    strokes.take_extremes(four)
    stroke, theta = strokes.stroke, strokes.theta
    crank, rod = four.crank_length(working), four.rod_length(working)
    offset = working.size(Symbol("e"), "m", lambda model: abs(four.offset(model)))
    ratio, share = _per_crank(working, four, is_signed=False)
    is_in_line = offset.number < ROUNDING
    has_theta = not is_in_line and strokes.find_theta()
    pivot, (first, second) = working.fixed(four.pivot), working.places(four.joint)
    origin = working.places(four.pivot)[0]
    foot = first + (first - second) * ((origin - first) / (first - second)).real
    away = origin + 1j * (first - second) * is_in_line * (1 if first.real > second.real else -1)
    working.step(
        Message("synthesis.lay_stroke", **ends_of(four.joint)),
        (),
        *working.nodes(four.joint),
        line(foot, first),
        Distance(first, second, stroke, away),
    )
    if has_theta:
        strokes.circle(four, stroke)
    marks = [pivot] if is_in_line else [pivot, Distance(origin, foot, offset, first)]
    half, place = theta / TWO, Message("synthesis.pivot_at_offset", pivot=pivot.name)
    if is_in_line:
        working.step(Message("synthesis.pivot_in_line", pivot=pivot.name), (), *marks)
    elif has_theta and not any(map(working.knows, (crank, rod, offset, ratio, share))):
        place = Message("synthesis.pivot_by_search", pivot=pivot.name)
        working.step(place, working.take(offset), *marks, action="meet")
    elif has_theta:
        key = "pivot_on_line" if working.knows(offset) else "pivot_by_links"
        working.step(Message(f"synthesis.{key}", pivot=pivot.name), (), *marks, action="meet")
    else:
        working.step(place, (), *marks)
    tangent, square = call("tan", half), stroke**2
    far, near = (sqrt(each**2 - share**2) for each in either(ratio, ONE))
    limit = working.synthesis.limit
    calculations = working.calculate(
        (
            crank,
            stroke / TWO,
            sqrt(square - TWO * stroke * offset * tangent) / TWO,
            stroke / (TWO * sqrt((ratio * sin(half)) ** 2 + cos(half) ** 2)),
            sqrt(square - (TWO * rod * sin(half)) ** 2) / (TWO * cos(half)),
            (sqrt((stroke * share * tangent) ** 2 + (TWO * stroke) ** 2) - stroke * share * tangent)
            / (TWO * TWO),
            stroke / (far - near),
            stroke / TWO * sqrt(ONE - (TWO * offset) ** 2 / ((TWO * rod) ** 2 - square)),
        ),
        (
            rod,
            ratio * crank,
            sqrt(square + TWO * stroke * offset / tangent) / TWO,
            sqrt(square - (TWO * crank * cos(half)) ** 2) / (TWO * sin(half)),
        ),
        (offset, share * crank, (rod**2 - crank**2) * sin(theta) / stroke),
    )
    strokes.crank_and_rod(four, calculations)
    if limit:
        angle = sin(working.wanted(condition_symbol(limit), limit))
        steepest = (crank if is_in_line else crank + offset) / angle
        working.derive(Message("synthesis.rod_by_pressure"), (rod, steepest))
    strokes.find_speed()
    return working.knows(crank, rod, offset)


def from_travel(working: Working, four: FourLink) -> bool:
    """The proportions are given, so the mechanism is drawn with a crank of one and then scaled."""
    positions = working.synthesis.of("position", four.follower)
    if len(positions) != 2:
        return False
    working.positions = [working.gauge.drive_at(each) for each in positions]
    crank, rod = four.crank_length(working), four.rod_length(working)
    offset, (ratio, share) = four.signed_offset(working), _per_crank(working, four, is_signed=True)
    origin, (first, second) = working.places(four.pivot)[0], working.places(four.joint)
    way = four.way(working.models[0])

    def between(model: Model) -> float:
        start, end = (working.condition(model, each).wanted for each in positions)
        return abs(end - start)

    travel, reaches, angles, calculations = working.size(Symbol("h"), "m", between), [], [], []
    for number, (condition, at) in enumerate(zip(positions, (first, second), strict=True), 1):
        angle = working.size(
            in_position("φ", four.crank, number),
            "°",
            lambda m, own=condition: (  # type: ignore[misc]
                (four.crank_angle(m, working.condition(m, own).drive) - bearing(four.way(m))) % 360
            ),
        )
        along = ((at - origin) / way).real / crank.number
        reach = working.sought(Symbol("k", (str(number),)), along, "")
        across = sin(angle) - share if abs(offset.number) > ROUNDING else sin(angle)
        calculations += working.calculate((reach, *either(cos(angle), sqrt(ratio**2 - across**2))))
        reaches.append(reach)
        angles.append(angle)
    letters = {"one": reaches[0].symbol, "other": reaches[1].symbol}
    names = {"pivot": PointName(four.pivot), **ends_of(four.joint), **letters}
    rods = [line(*each) for each in zip(working.places(four.pin), (first, second), strict=True)]
    marks = [*fan(working, four.pivot, four.pin, way, angles), *working.nodes(four.joint), *rods]
    working.step(Message("synthesis.unit_crank", **names), calculations, *marks)
    foot = first + way * ((origin - first) / way).real
    working.derive(
        Message("synthesis.scale_up", **ends_of(four.joint)),
        (crank, travel / (reaches[0] - reaches[1]), travel / (reaches[1] - reaches[0])),
        (rod, ratio * crank),
        (offset, share * crank),
        marks=[
            line(foot, first),
            Distance(first, second, travel, origin + 1e-6j * way),
            *([Distance(origin, foot, offset, first)] if abs(offset.number) > ROUNDING else []),
        ],
    )
    return working.knows(crank, rod, offset)
