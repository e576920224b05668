"""What a student must be told, besides sizes and masses, to get the forces of the key."""

import cmath
import math
from collections.abc import Iterator

from planbuilder.chapters.common.study import Study
from planbuilder.construction.symbols import PointName
from planbuilder.construction.text import Rich, joined
from planbuilder.linkage.model.links import FRAME
from planbuilder.linkage.model.loads import Load, swings

_USUAL_GRAVITY = 9.81
_MOST_ROWS = 40


def load_conditions(study: Study) -> Iterator[Rich]:
    yield from (_load(study, load) for load in study.model.loads)
    yield from general_conditions(study)


def general_conditions(study: Study) -> Iterator[Rich]:
    model, notation, options = study.model, study.notation, study.model.forces
    if model.gravity != _USUAL_GRAVITY and any(link.mass for link in model.links.values()):
        key = "classroom.gravity" if model.gravity else "classroom.no_gravity"
        yield notation.say(key, gravity=notation.amount(model.gravity, "m/s²"))
    if options.balancing_point:
        point, angle = PointName(options.balancing_point), notation.degrees(options.balancing_angle)
        yield notation.say("classroom.balancing_force", point=point, angle=angle)
    if options.motion:
        yield notation.say("classroom.true_motion")
    for pair in () if model.drives else study.mechanism.chain.slides:
        if pair.links[0] == FRAME and pair.guide and pair.is_straight and pair.guide.direction.imag:
            angle = notation.degrees(math.degrees(cmath.phase(pair.guide.direction)) % 180)
            yield notation.say("classroom.slope", point=PointName(pair.at), angle=angle)


def _load(study: Study, load: Load) -> Rich:
    notation = study.notation
    stroke = "working_only" if load.working_only else "idle_only" if load.idle_only else ""
    when = notation.say(f"classroom.{stroke}") if stroke else ""
    unit = "N" if load.point else "N·m"
    size: Rich = notation.amount(abs(load.force) if load.point else load.moment, unit)
    if len(load.table) > _MOST_ROWS:
        size = notation.say("classroom.long_table", rows=len(load.table))
    elif load.table:
        is_angle = load.over == "turn" or swings(study.model.links[load.link], study.model.links)
        factor, along = (100, "%") if load.in_shares else (1, "°" if is_angle else "m")
        rows = (
            (notation.amount(factor * x, along), ": ", notation.amount(y, unit))
            for x, y in load.table
        )
        size = notation.say(f"classroom.over_{load.over}", rows=joined(rows, "; "))
    if load.point is None:
        return notation.say("classroom.moment", link=load.link, size=size, when=when)
    angle = notation.degrees(round(math.degrees(cmath.phase(load.force)), 6) % 360)
    where = {"link": load.link, "point": PointName(load.point), "angle": angle}
    return notation.say("classroom.force", size=size, when=when, **where)
