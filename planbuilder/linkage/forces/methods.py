"""Which method solves a group."""

from collections.abc import Collection

from planbuilder.linkage.forces.dyads import Member, open_cylinder, solve_dyad, solve_link
from planbuilder.linkage.forces.equilibrium import Equilibrium
from planbuilder.linkage.forces.joints import Joint
from planbuilder.linkage.forces.triad import solve_triad

_SPECIAL_NAMES = ("S", "Q", "T", "S*")


def solve_group(work: Equilibrium, taken_names: Collection[str]) -> None:
    """By the textbook's equations where they fit, and else from a linear system."""
    if work.group.group.is_passive:
        is_solved = False
    elif len(work.links) == 1:
        is_solved = solve_link(work)
    elif any(joint.kind == "contact" for joint in work.joints):
        is_solved = False
    else:
        is_solved = _as_dyad(work) or _as_triad(work, taken_names)
    if not is_solved:
        work.system()


def _as_dyad(work: Equilibrium) -> bool:
    powered = {(effort.link, effort.source) for effort in work.efforts if not effort.is_couple}
    cylinders = [j for j in work.inner if j.kind == "slide" and j.pair.links[::-1] in powered]
    hinges = [joint for joint in work.inner if joint not in cylinders]
    if len(work.outer) != 2 or len(hinges) != 1 or len(cylinders) != len(work.efforts):
        return False
    members: dict[Member, Joint | None] = {}
    for outer in sorted(work.outer, key=lambda joint: joint.kind != "pin"):
        end = outer.links[0]
        cylinder = next((joint for joint in cylinders if end in joint.links), None)
        links = (end, cylinder.pair.lower.other(end)) if cylinder else (end,)
        members[Member(links, outer, hinges[0])] = cylinder
    first, second = members
    covers = sorted(first.links + second.links) == sorted(work.links)
    slides = all(joint.kind == "slide" for joint in (first.outer, first.inner))
    if not covers or slides or {first.links[-1], second.links[-1]} != set(hinges[0].links):
        return False
    solve_dyad(work, first, second)
    for member, cylinder in members.items():
        if cylinder:
            open_cylinder(work, member, cylinder)
    return True


def _as_triad(work: Equilibrium, taken_names: Collection[str]) -> bool:
    held = {joint.links[0]: joint for joint in work.outer}
    if len(work.links) != 4 or len(held) != 3 or len(work.inner) != 3 or work.efforts:
        return False
    (base,) = set(work.links).difference(held)
    if not all(base in joint.links for joint in work.inner):
        return False
    leads = [
        Member((link,), outer, next(joint for joint in work.inner if link in joint.links))
        for link, outer in held.items()
    ]
    if any(lead.outer.kind == lead.inner.kind == "slide" for lead in leads):
        return False
    name = next((each for each in _SPECIAL_NAMES if each not in taken_names), "S*")
    return solve_triad(work, base, leads, name)
