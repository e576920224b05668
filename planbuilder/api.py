"""Internal home of the functions that ``planbuilder`` exports."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from os import PathLike
from pathlib import Path

import numpy as np

from planbuilder.construction.geometry import Values
from planbuilder.errors import InputError
from planbuilder.kinematics.mechanism import Mechanism
from planbuilder.model.links import FRAME
from planbuilder.model.project import Model, read_project
from planbuilder.wording import LANGUAGES, Message


@dataclass(frozen=True, eq=False)
class PointMotion:
    """Arrays of shape (positions, 2), in m, m/s and m/s²."""

    position: np.ndarray
    velocity: np.ndarray
    acceleration: np.ndarray


@dataclass(frozen=True, eq=False)
class LinkMotion:
    """Arrays of shape (positions,), in degrees, rad/s and rad/s², counter-clockwise positive."""

    angle: np.ndarray
    omega: np.ndarray
    epsilon: np.ndarray


@dataclass(frozen=True, eq=False)
class Solution:
    """The motion of every point and moving link. Its arrays are read-only.

    `drive` holds the first drive's angle in degrees, or its travel in metres. Where any position is
    `singular`, velocities and accelerations are masked arrays, masked at those positions.
    """

    drive: np.ndarray
    singular: np.ndarray
    points: Mapping[str, PointMotion]
    links: Mapping[str, LinkMotion]


def load(
    path: str | PathLike[str],
    *,
    parameters: Mapping[str, str | float] | None = None,
    language: str | None = None,
) -> Model:
    """Read and check a project file. `parameters` replace values of its ``[parameters]``."""
    if language not in (None, *LANGUAGES):
        raise InputError(Message("model.bad_choice", value=language, options=LANGUAGES), "language")
    return read_project(Path(path), parameters, language)


@lru_cache(maxsize=8)
def _mechanism_of(model: Model) -> Mechanism:
    """A model is frozen, so its groups and its assembly are found only once."""
    return Mechanism(model)


@cache
def _keep_freed_memory() -> None:
    """Free one large block. glibc then reuses the memory of smaller arrays, instead of taking
    it from the system anew for each, which costs more than the arithmetic on them."""
    np.empty(31_000_000, np.uint8)


def solve(model: Model, positions: int | None = None) -> Solution:
    """The motion at the drive's position, or at `positions` equal steps of one turn from it."""
    with model.blamed():
        if not model.has_links:
            raise InputError(Message("model.no_links"), "links")
        mechanism = _mechanism_of(model)
        if positions is None or positions == 1:
            motion = mechanism.regular_motion()
        else:
            _keep_freed_memory()
            motion = mechanism.motion(mechanism.steps(positions))
    singular = motion.singular
    is_regular = not singular.any()

    def numbers(values: Values, is_rate: bool = True) -> np.ndarray:
        array = np.asarray(values)
        if array.dtype == complex:
            array = np.broadcast_to(array[..., None].view(float), (len(singular), 2))
        else:
            array = np.broadcast_to(array, singular.shape)
        if is_regular or not is_rate:
            return array
        mask = np.broadcast_to(singular, array.T.shape).T
        return np.ma.masked_array(np.where(mask, np.nan, array), mask)

    def vectors(values: Values, is_rate: bool = True) -> np.ndarray:
        return numbers(np.asarray(values, complex), is_rate)

    names = dict.fromkeys(name for link in model.links.values() for name in link.points)
    return Solution(
        motion.drive,
        singular,
        {
            name: PointMotion(
                vectors(motion.position(name), False),
                vectors(motion.velocity(name)),
                vectors(motion.acceleration(name)),
            )
            for name in names
        },
        {
            link: LinkMotion(
                numbers(motion.angle(link), False),
                numbers(motion.omega(link)),
                numbers(motion.epsilon(link)),
            )
            for link in model.links
            if link != FRAME
        },
    )


def draw(
    model: Model,
    folder: str | PathLike[str],
    *,
    sheets: Sequence[str] = (),
    paper: str | None = None,
    formats: Sequence[str] = ("svg", "pdf"),
) -> list[Path]:
    """Write the named sheets, or all that the file has data for, and return the files' paths."""
    # Drawing is slow to import, and solving needs none of it.
    from planbuilder.publishing import write_sheets
    from planbuilder.results.study import Study

    names = [sheets] if isinstance(sheets, str) else sheets
    kinds = formats.split(",") if isinstance(formats, str) else formats
    return write_sheets(Study(model), Path(folder), names, paper, kinds)
