"""External loads."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, get_args

from planbuilder.core.keys import Choice, Flag, Keys, Name, Number, Typed, optional
from planbuilder.core.units import ANGLE, FORCE, LENGTH, MOMENT, NUMBER
from planbuilder.linkage.model.links import FRAME, Link, direction_of, moving_links

_COMMON = ("link", "working_only", "idle_only", "driving")
_TURN = 360.0
Over = Literal["turn", "stroke"]


@dataclass(frozen=True)
class Load:
    """A force at `point`, or a moment when `point` is None."""

    link: str
    point: str | None
    force: complex = 0j
    """The force itself, or its unit direction when `table` gives the size."""
    moment: float = 0.0
    over: Over | None = None
    table: tuple[tuple[float, float], ...] = ()
    working_only: bool = False
    idle_only: bool = False
    driving: bool | None = None
    """Whether the link goes with the load while that acts; None where the file does not say."""
    in_shares: bool = False
    """True where the arguments of a table over the stroke are shares of that stroke."""

    @property
    def follows_strokes(self) -> bool:
        return self.working_only or self.idle_only or self.over == "stroke"


class LoadKeys(Keys):
    link = Name()
    point = Name()
    force = Typed(FORCE)
    direction = Number(ANGLE)
    moment = Number(MOMENT)
    over = Choice[Over](get_args(Over))
    table = Typed(typed_as="rows")
    working_only = Flag()
    idle_only = Flag()
    driving = optional(Flag())


def read_loads(tables: list[LoadKeys], links: Mapping[str, Link], turns: int) -> tuple[Load, ...]:
    return tuple(read_load(keys, links, turns) for keys in tables)


def read_load(keys: LoadKeys, links: Mapping[str, Link], turns: int) -> Load:
    """`turns` are those of the cycle that percentages of a table over the turn are shares of."""
    link = links[keys.reference("link", moving_links(links), "link")]
    load = Load(
        link.id,
        None,
        working_only=keys.working_only,
        idle_only=keys.idle_only,
        driving=keys.driving,
    )
    if load.working_only and load.idle_only:
        raise keys.error("idle_only", "model.exclusive", keys=["working_only", "idle_only"])
    form = keys.exclusive("force", "moment", "table")
    if form is None:
        raise keys.error("force", "model.empty_load")
    if form == "moment":
        keys.allow((*_COMMON, "moment"))
        return replace(load, moment=keys.moment)
    if form == "force":
        keys.allow((*_COMMON, "point", "force", "direction"))
        point = keys.reference("point", link.points, "point")
        return replace(load, point=point, force=_constant_force(keys))
    if "point" in keys or "direction" in keys:
        point = keys.reference("point", link.points, "point")
        load = replace(load, point=point, force=direction_of(keys.direction))
    return _with_table(keys, load, swings(link, links), turns)


def _constant_force(keys: LoadKeys) -> complex:
    """By its components, or by its size and direction."""
    has_components = isinstance(keys.force, list)
    if has_components == ("direction" in keys):
        raise keys.error("direction" if has_components else "force", "model.force_or_direction")
    if has_components:
        return keys.vector("force", FORCE)
    return keys.number("force", keys.force) * direction_of(keys.direction)


def swings(link: Link, links: Mapping[str, Link]) -> bool:
    """Whether a link turns about a fixed pivot, so that its stroke is an angle."""
    return any(name in links[FRAME].points for name in link.points)


def _with_table(section: LoadKeys, load: Load, is_rocker: bool, turns: int) -> Load:
    over, rows = section.over, section.items("table")
    if len(rows) < 2 or any(not isinstance(row, list) or len(row) != 2 for row in rows):
        raise section.error("table", "model.bad_table")
    in_percent = [str(row[0]).strip().endswith("%") for row in rows]
    in_shares = over == "stroke" and any(in_percent)
    kind = NUMBER if any(in_percent) else ANGLE if over == "turn" or is_rocker else LENGTH
    arguments = [section.convert("table", row[0], kind, n) for n, row in enumerate(rows, 1)]
    if any(in_percent):
        if any(value and not given for value, given in zip(arguments, in_percent, strict=True)):
            raise section.error("table", "forces.mixed_table")
        arguments = arguments if in_shares else [turns * _TURN * share for share in arguments]
    if arguments[0] == arguments[-1] or any(a > b for a, b in pairwise(arguments)):
        raise section.error("table", "model.bad_table")
    if over == "turn" and arguments[0] < 0:
        raise section.error("table", "forces.before_the_turn")
    kind = FORCE if load.point else MOMENT
    values = [section.convert("table", row[1], kind, n) for n, row in enumerate(rows, 1)]
    table = tuple(zip(arguments, values, strict=True))
    return replace(load, over=over, table=table, in_shares=in_shares)
