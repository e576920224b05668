"""Pairs that make a mechanism self-aligning: no redundant constraint and no added mobility.

A planar chain's redundant constraints are all out of its plane, where each link can shift along z
and tilt about x and y. A group aligns itself when its pairs fix those freedoms exactly once.
"""

from collections.abc import Iterator, Mapping
from itertools import islice

import numpy as np

from planbuilder.core import limits
from planbuilder.linkage.model.links import FRAME
from planbuilder.linkage.structure.analysis import Structure
from planbuilder.linkage.structure.chain import Pair
from planbuilder.linkage.structure.groups import Group

FREEDOMS = {
    **{"revolute": 1, "prismatic": 1, "cylindrical": 2, "pinned_sphere": 2, "spherical": 3},
    **{"line_contact": 4, "point_contact": 5},
}
# What each form of a pair still holds: the shift, and tilts about the pair's line and across it.
_HOLDS: dict[str, dict[str, tuple[str, ...]]] = {
    "R": {
        "spherical": ("shift",),
        "cylindrical": ("roll", "pitch"),
        "revolute": ("shift", "roll", "pitch"),
        "pinned_sphere": ("shift", "roll"),
    },
    "P": {"prismatic": ("shift", "roll", "pitch"), "cylindrical": ("shift", "pitch")},
    "arc": {"prismatic": ("shift", "roll", "pitch")},
    "H": {"point_contact": (), "line_contact": ("roll",)},
}
_MOST_TRIED = 3000
Places = Mapping[Pair, tuple[complex, complex]]
"""Each lower pair's place, and the direction of its guide or of one of its links."""


def self_aligning(structure: Structure, places: Places) -> dict[Pair, str]:
    """The form of each pair. A group for which none is found keeps its planar pairs."""
    forms: dict[Pair, str] = {}
    for group in structure.groups:
        forms |= _align(structure, group, places)
    return forms


def _align(structure: Structure, group: Group, places: Places) -> dict[Pair, str]:
    links = structure.real_links(group)
    pairs = structure.real_pairs(group)
    kinds = ["arc" if p.kind == "P" and not p.lower.is_straight else p.kind for p in pairs]
    size = max(abs(place) for place, _ in places.values()) or 1.0

    def rows(index: int, form: str) -> Iterator[np.ndarray]:
        place, direction = places[pairs[index].lower]
        held = {
            "shift": (1, place.imag / size, -place.real / size),
            "roll": (0, direction.real, direction.imag),
            "pitch": (0, -direction.imag, direction.real),
        }
        for name in _HOLDS[kinds[index]][form]:
            row = np.zeros((len(links), 3))
            for link, sign in zip(pairs[index].links, (1, -1), strict=True):
                if link in links:
                    row[links.index(link)] = sign * np.array(held[name])
            yield row.ravel()

    def choices(chosen: list[str], matrix: list[np.ndarray]) -> Iterator[list[str] | None]:
        if matrix and np.linalg.matrix_rank(np.array(matrix), tol=1e-7) < len(matrix):
            yield None
        elif len(chosen) == len(pairs):
            yield chosen if len(matrix) == 3 * len(links) else None
        else:
            for form in _HOLDS[kinds[len(chosen)]]:
                yield from choices([*chosen, form], [*matrix, *rows(len(chosen), form)])

    tried = _MOST_TRIED if len(links) <= limits.GROUP_LINKS else 0
    found = [choice for choice in islice(choices([], []), tried) if choice]
    planar = {"R": "revolute", "P": "prismatic", "H": "line_contact"}

    def dearness(choice: list[str]) -> tuple[int, int]:
        # Bearings in the frame stay plain where they can.
        in_frame = [form for form, pair in zip(choice, pairs, strict=True) if FRAME in pair.links]
        return choice.count("pinned_sphere"), sum(FREEDOMS[form] for form in in_frame)

    best = min(found, key=dearness, default=[planar[pair.kind] for pair in pairs])
    return {pair.lower: form for pair, form in zip(pairs, best, strict=True)}
