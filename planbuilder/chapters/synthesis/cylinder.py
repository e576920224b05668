"""A rocking cylinder that lies along one line at both ends of its stroke."""

from planbuilder.chapters.common.model import Model
from planbuilder.chapters.synthesis.four_link import distance
from planbuilder.chapters.synthesis.marks import Angle, Arc, Distance, line
from planbuilder.chapters.synthesis.section import Synthesis, cylinder_pins
from planbuilder.chapters.synthesis.strokes import ends_of
from planbuilder.chapters.synthesis.symbols import condition_symbol
from planbuilder.chapters.synthesis.working import TWO, Working, cos, sin, sqrt
from planbuilder.construction.formulas import Quantity
from planbuilder.construction.symbols import LinkRef, PointName, Symbol
from planbuilder.core.wording import Message
from planbuilder.linkage.model.links import FRAME

_NEARLY_IN_LINE = 1e-4
"""A task that gives the cylinder's pivot rounds its place."""


def _stroke_and_swing(working: Working, rocker: str) -> tuple[Quantity, Quantity] | None:
    """One is the drive's range, and the other a condition."""
    drive = working.models[0].drives[0]
    symbols = [Symbol("H"), Symbol("ψ", (LinkRef(rocker),))][:: 1 if drive.is_linear else -1]
    stated = working.synthesis.of("stroke", rocker if drive.is_linear else drive.piston)
    if not stated or not (drive.is_linear or drive.link == rocker):
        return None

    def length(model: Model) -> float:
        first, last = model.section(Synthesis).span or (0, 0)
        return abs(last - first)

    own = working.size(symbols[0], "m" if drive.is_linear else "°", length)
    other = working.wanted(symbols[1], stated[0])
    return (own, other) if drive.is_linear else (other, own)


def from_stroke_and_swing(working: Working) -> bool:
    chain, piston, span = working.chain, working.models[0].drives[0].piston, working.synthesis.span
    pins, frame = cylinder_pins(chain, piston) if piston else [], chain.links[FRAME].points
    if not span or len(pins) != 2 or sum(name in frame for name in pins) != 1:
        return False
    pin, stand = sorted(pins, key=frame.__contains__)
    rockers = (
        (link, n) for link in chain.pins[pin] for n in chain.links[link].points if n in frame
    )
    rocker, pivot = next(rockers, ("", ""))
    if not rocker or not (data := _stroke_and_swing(working, rocker)):
        return False
    (stroke, swing), working.tolerance, working.positions = data, _NEARLY_IN_LINE, list(span)
    lever, base = distance(working, rocker, pivot, pin), distance(working, FRAME, pivot, stand)
    (first, second), center, end = working.places(pin), frame[pivot], frame[stand]
    names = {"pivot": PointName(pivot), "stand": PointName(stand), **ends_of(pin)}
    is_found = working.derive(
        Message("synthesis.cylinder_chord", link=LinkRef(rocker), **names),
        (lever, stroke / (TWO * sin(swing / TWO))),
        marks=[
            *(working.fixed(pivot), *working.nodes(pin), working.fixed(stand)),
            *(line(center, first), line(center, second), line(end, first), line(end, second)),
            Arc(center, (first, second)),
            Angle(center, first, second, swing),
            Distance(first, second, stroke, center),
        ],
    )
    for condition in working.synthesis.of("retracted"):
        along = working.wanted(condition_symbol(condition), condition) + stroke / TWO
        working.derive(
            Message("synthesis.cylinder_pivot", **names),
            (base, sqrt(along**2 + (lever * cos(swing / TWO)) ** 2)),
            marks=[line(center, end)],
        )
    return is_found
