"""The motion at many positions as plain arrays, made in pieces that reuse their memory."""

from collections.abc import Iterator
from functools import cache, partial

import numpy as np

from planbuilder.linkage.kinematics.mechanism import Mechanism
from planbuilder.linkage.kinematics.motion import Motion

_POSITIONS_AT_ONCE = 40_000
_LINK_POSITIONS_AT_ONCE = 800_000


def series_of(
    mechanism: Mechanism, values: np.ndarray, names: list[str], links: list[str]
) -> list[np.ndarray]:
    """The singular mask, then three arrays for each point and for each link."""
    solve_at = (
        mechanism.regular_motion
        if len(values) == 1
        else partial(mechanism.motion, is_recorded=False)
    )
    _keep_freed_memory()
    at_once = min(_POSITIONS_AT_ONCE, _LINK_POSITIONS_AT_ONCE // len(links))
    pieces = np.array_split(values, 1 + len(values) // at_once)
    series = (_series(solve_at(piece), names, links) for piece in pieces)
    return next(series) if len(pieces) == 1 else _joined(series, len(values))


@cache
def _keep_freed_memory() -> None:
    """Free one large block. glibc then reuses the memory of smaller arrays, instead of taking
    it from the system anew for each, which costs more than the arithmetic on them."""
    np.empty(31_000_000, np.uint8)


def _series(motion: Motion, names: list[str], links: list[str]) -> list[np.ndarray]:
    count = len(motion.drive)
    vectors = (
        np.asarray(of(name), complex)[..., None].view(float)
        for name in names
        for of in (motion.position, motion.velocity, motion.acceleration)
    )
    numbers = (of(link) for link in links for of in (motion.angle, motion.omega, motion.epsilon))
    return [
        motion.singular,
        *(np.broadcast_to(vector, (count, 2)) for vector in vectors),
        *(np.broadcast_to(number, count) for number in numbers),
    ]


def _joined(pieces: Iterator[list[np.ndarray]], count: int) -> list[np.ndarray]:
    whole: list[np.ndarray] = []
    start = 0
    for piece in pieces:
        whole = whole or _room_for(piece, count)
        for array, part in zip(whole, piece, strict=True):
            if array.strides[0]:
                array[start : start + len(part)] = part
        start += len(piece[0])
    return whole


def _room_for(piece: list[np.ndarray], count: int) -> list[np.ndarray]:
    """Arrays like those of `piece` for `count` positions, cut from one block: the system gives
    that in large pages. What does not move is one repeated value, and takes no memory."""
    singular, *parts = piece
    free = np.empty(count * sum(part[0].size for part in parts if part.strides[0]))
    arrays = [np.empty(count, singular.dtype)]
    for part in parts:
        shape = (count, *part.shape[1:])
        if part.strides[0]:
            own, free = np.split(free, [count * part[0].size])
            arrays.append(own.reshape(shape))
        else:
            arrays.append(np.broadcast_to(part[0], shape))
    return arrays
