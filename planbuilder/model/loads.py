"""External loads."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

from planbuilder.model.links import FRAME, Link, direction_of
from planbuilder.model.section import Section
from planbuilder.model.units import ANGLE, FORCE, LENGTH, MOMENT, NUMBER

_COMMON = ("link", "working_only", "idle_only", "driving")
_TURN = 360.0


@dataclass(frozen=True)
class Load:
    """A force at `point`, or a moment when `point` is None."""

    link: str
    point: str | None
    force: complex = 0j
    """The force itself, or its unit direction when `table` gives the size."""
    moment: float = 0.0
    over: str | None = None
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


def read_loads(root: Section, links: Mapping[str, Link], turns: int) -> tuple[Load, ...]:
    """`turns` are those of the cycle that percentages of a table over the turn are shares of."""
    return tuple(_read_load(section, links, turns) for section in root.sections("loads"))


def _read_load(section: Section, links: Mapping[str, Link], turns: int) -> Load:
    section.allow(*_COMMON, "point", "force", "moment", "direction", "over", "table")
    link = links[section.reference("link", [key for key in links if key != FRAME], "link")]
    load = Load(
        link.id,
        None,
        working_only=section.flag("working_only"),
        idle_only=section.flag("idle_only"),
        driving=section.flag("driving") if "driving" in section else None,
    )
    if load.working_only and load.idle_only:
        raise section.error("idle_only", "model.exclusive", keys=["working_only", "idle_only"])
    form = section.exclusive("force", "moment", "table")
    if form is None:
        raise section.error("force", "model.empty_load")
    if form == "moment":
        section.allow(*_COMMON, "moment")
        return replace(load, moment=section.quantity("moment", MOMENT))
    if form == "force":
        section.allow(*_COMMON, "point", "force", "direction")
        point = section.reference("point", link.points, "point")
        return replace(load, point=point, force=_constant_force(section))
    if "point" in section or "direction" in section:
        load = replace(
            load,
            point=section.reference("point", link.points, "point"),
            force=direction_of(section.quantity("direction", ANGLE)),
        )
    return _with_table(section, load, swings(link, links), turns)


def _constant_force(section: Section) -> complex:
    """By its components, or by its size and direction."""
    has_components = isinstance(section.raw("force"), list)
    if has_components == ("direction" in section):
        key = "direction" if has_components else "force"
        raise section.error(key, "model.force_or_direction")
    if has_components:
        return section.vector("force", FORCE)
    return section.quantity("force", FORCE) * direction_of(section.quantity("direction", ANGLE))


def swings(link: Link, links: Mapping[str, Link]) -> bool:
    """Whether a link turns about a fixed pivot, so that its stroke is an angle."""
    return any(name in links[FRAME].points for name in link.points)


def _with_table(section: Section, load: Load, is_rocker: bool, turns: int) -> Load:
    over = section.choice("over", ("turn", "stroke"))
    rows = section.items("table")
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
