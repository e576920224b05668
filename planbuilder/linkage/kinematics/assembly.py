"""Choosing the assembly at the drive's position: the one nearest to the file's hints."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from planbuilder.construction.geometry import one
from planbuilder.core.tolerances import SINGULAR
from planbuilder.core.wording import Message
from planbuilder.linkage.kinematics.groups.base import Solver
from planbuilder.linkage.kinematics.scene import Scene

_MOST_TRIED = 2000
_Cost = tuple[float, int]
"""The miss of the hints, then the number of joints that lie on another."""
_WORST = (np.inf, 0)
Place = Callable[[Sequence[Any]], Scene]
"""Places as many groups at the drive's position as it is given assemblies for."""


def assembles(scene: Scene) -> bool:
    return all(one(margin) >= -SINGULAR for margin in scene.margins)


@np.errstate(all="ignore")
def nearest_assembly(
    solvers: Sequence[Solver], place: Place, hints: Mapping[str, complex]
) -> list[Any]:
    """One assembly a group. The list stops short at a group that cannot assemble at all.

    Where the hints leave a choice, joints are kept apart; after that the usual assembly is taken.
    """
    best: list[Any] = []
    least = _WORST
    tried = 0

    def extend(chosen: list[Any], scene: Scene, cost: _Cost) -> None:
        nonlocal best, least, tried
        is_whole = len(chosen) == len(solvers)
        if is_whole or len(chosen) > len(best):
            best, least = chosen, cost if is_whole else _WORST
        if is_whole:
            return
        options = []
        for assembly in solvers[len(chosen)].assemblies(scene):
            tried += 1
            placed = scene.extended(solvers[len(chosen)], assembly)
            if assembles(placed):
                options.append(((_miss(placed, hints), _merged_joints(placed)), assembly, placed))
        for further, assembly, placed in sorted(options, key=lambda option: option[0]):
            if further < least and (tried < _MOST_TRIED or least == _WORST):
                if tried > 2 * _MOST_TRIED:
                    return
                extend([*chosen, assembly], placed, further)

    extend([], place([]), (0.0, 0))
    return best


def _merged_joints(scene: Scene) -> int:
    places = np.array([one(at) for name, at in scene.points.items() if name in scene.chain.pins])
    gaps = np.abs(places - places[:, None])
    return int((np.sum(gaps <= 1e-7 * gaps.max(initial=0)) - len(places)) // 2)


def _miss(scene: Scene, hints: Mapping[str, complex]) -> float:
    squares = (abs(one(scene.points[n]) - at) ** 2 for n, at in hints.items() if n in scene.points)
    return float(f"{sum(squares):.9g}")


@np.errstate(all="ignore")
def unhinted_choices(
    solvers: Sequence[Solver], chosen: Sequence[Any], place: Place, hints: Mapping[str, complex]
) -> list[Message]:
    """For each group whose assembly no hint decides: what was taken, and the line for the other."""
    notices = []
    taken = place(chosen)
    for index, solver in enumerate(solvers):
        own = {name for link in solver.group.links for name in taken.chain.links[link].points}
        before = place(chosen[:index])
        new = own - before.points.keys()
        if not solver.signs_are_assemblies or new & hints.keys():
            continue
        for assembly in solver.assemblies(before):
            other = before.extended(solver, assembly)
            moved = [
                name
                for name in other.points
                if name in new - taken.chain.added_points
                and abs(one(other.points[name]) - one(taken.points[name])) > 1e-7
            ]
            is_folded = _merged_joints(other) > _merged_joints(place(chosen[: index + 1]))
            if not moved or not assembles(other) or is_folded:
                continue
            whole = place([*chosen[:index], assembly, *chosen[index + 1 :]])
            if hints and assembles(whole) and _miss(whole, hints) > _miss(taken, hints):
                continue
            if not assembles(whole) and any(each.group.is_passive for each in solvers):
                continue
            notices.append(
                Message(
                    "kinematics.assembly_taken",
                    links=taken.chain.real(solver.group.links),
                    taken=hint_line(moved[0], one(taken.points[moved[0]])),
                    other=hint_line(moved[0], one(other.points[moved[0]])),
                )
            )
            break
    return notices


def hint_line(name: str, at: complex) -> str:
    key = name if name.isascii() and name.isalnum() else f'"{name}"'
    return f"{key} = [{round(at.real, 4) + 0.0:g}, {round(at.imag, 4) + 0.0:g}]"
