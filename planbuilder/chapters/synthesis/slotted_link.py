"""The slotted link from its swing or K: one that rocks, and one that goes round."""

from planbuilder.chapters.synthesis.four_link import FourLink, distance
from planbuilder.chapters.synthesis.gauge import NoStroke
from planbuilder.chapters.synthesis.marks import Angle, Arc, line
from planbuilder.chapters.synthesis.strokes import Strokes, ends_of
from planbuilder.chapters.synthesis.working import TWO, Working, sin
from planbuilder.construction.symbols import PointName, Symbol
from planbuilder.core.wording import Message


def from_time_ratio(working: Working, four: FourLink) -> bool:
    strokes = Strokes(working)
    strokes.take_extremes(four)
    crank, frame = four.crank_length(working), four.frame_length(working)
    pivot, stand = (working.places(name)[0] for name in (four.pivot, four.stand))
    first, second = working.places(four.pin)
    names = {"pivot": PointName(four.pivot), "stand": PointName(four.stand), **ends_of(four.pin)}
    slots = [working.fixed(four.stand), line(stand, first), line(stand, second)]
    cranks = [working.fixed(four.pivot), *working.nodes(four.pin), line(stand, pivot)]
    cranks += [Arc(pivot, (first,), True), line(pivot, first), line(pivot, second)]
    try:
        swing = strokes.swing_of(four.follower)
    except NoStroke:
        strokes.find_theta()
        sine = sin(strokes.theta / TWO)
        reason = Message("synthesis.slot_goes_round", **names)
        half = working.sought(Symbol("θ/2"), strokes.theta.number / 2, "°")
        marks = [*slots, *cranks, Angle(first, stand, pivot, half)]
        working.derive(reason, (frame, crank * sine), (crank, frame / sine), marks=marks)
        for name in working.chain.links[four.follower].points:
            if name in working.chain.pins and name != four.stand:
                rule = distance(working, four.follower, four.stand, name), strokes.stroke / TWO
                working.derive(Message("synthesis.second_crank", point=PointName(name)), rule)
    else:
        if not working.knows(swing) and not strokes.find_theta():
            strokes.by_chord(four, swing, finds_swing=True)
        equal = working.calculate((swing, strokes.theta))
        angle = Angle(stand, first, second, swing)
        working.step(Message("synthesis.lay_slot", stand=names["stand"]), equal, *slots, angle)
        sine = sin(swing / TWO)
        sizes = working.calculate((crank, frame * sine), (frame, crank / sine))
        working.step(Message("synthesis.slot_touches", **names), sizes, *cranks, action="arc")
        strokes.by_chord(four, swing, finds_swing=False)
    strokes.find_speed()
    return working.knows(crank, frame)
