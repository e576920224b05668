"""The class III group, by Assur's special point.

Each lead's own equation leaves one unknown force on a known line. Two of these lines meet in the
special point, so moments of the group about it give the third force. The polygon then closes.
"""

from itertools import combinations

import numpy as np

from planbuilder.construction.geometry import Points, along_both, cross, unit
from planbuilder.linkage.forces.dyads import Member, center_of, free_along_one_line
from planbuilder.linkage.forces.equilibrium import Center, Equilibrium
from planbuilder.linkage.kinematics.groups.triad import awkwardness

_LEAST_SINE = 0.02
"""Lines nearer to parallel than this meet too far away to be of use."""


def _line(lead: Member) -> tuple[Points, Points]:
    """A point and the direction of the line that a lead's last unknown force lies on."""
    outer, inner = lead.outer.force, lead.inner.force
    if lead.outer.kind == "slide":
        return inner.at, outer.way
    return outer.at, inner.way if lead.inner.kind == "slide" else unit(inner.at - outer.at)


def _special_point(leads: list[Member]) -> tuple[Member, Member, Points] | None:
    """Of the three special points, the one that the velocity plan would take."""
    points = [(lead.outer if lead.inner.kind == "slide" else lead.inner).force.at for lead in leads]
    options = []
    for first, second in combinations(leads, 2):
        (p1, d1), (p2, d2) = _line(first), _line(second)
        if np.min(np.abs(cross(d1, d2))) > _LEAST_SINE:
            at = p1 + d1 * along_both(p2 - p1, d1, d2)[0]
            options.append((awkwardness(at, points), (first, second, at)))
    return min(options, key=lambda option: option[0])[1] if options else None


def solve_triad(work: Equilibrium, base: str, leads: list[Member], name: str) -> bool:
    """False if no special point is within reach. `name` letters the point."""
    choice = _special_point(leads)
    if choice is None:
        return False
    first, second, at = choice
    (third,) = (lead for lead in leads if lead not in (first, second))
    work.order = (*first.links, base, *third.links, *second.links)
    free = {}
    for lead in leads:
        lead.inner.face(lead.links[-1])
        free[lead] = free_along_one_line(work, lead)
        if lead.outer.couple:
            # It is found before its force, so it stays a moment and does not shift that force.
            lead.outer.couple.role = "moment"
            work.locate(lead.outer, lead.links, center_of(lead.inner))
    work.special = Center(name, at), (free[first], free[second])
    work.moments(work.order, work.special[0], free[third])
    work.polygon(work.order)
    for lead in leads:
        work.polygon(lead.links)
    for lead in leads:
        if lead.inner.kind == "slide":
            work.locate(lead.inner, lead.links, center_of(lead.outer))
    return True
