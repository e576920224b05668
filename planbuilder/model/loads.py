"""External loads."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from planbuilder.model.links import FRAME, Link, direction_of
from planbuilder.model.section import Section
from planbuilder.model.units import ANGLE, FORCE, LENGTH, MOMENT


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


def read_loads(root: Section, links: Mapping[str, Link]) -> tuple[Load, ...]:
    return tuple(_read_load(section, links) for section in root.sections("loads"))


def _read_load(section: Section, links: Mapping[str, Link]) -> Load:
    section.allow("link", "point", "force", "moment", "direction", "over", "table", "working_only")
    link = links[section.reference("link", [key for key in links if key != FRAME], "link")]
    working_only = section.flag("working_only")
    form = section.exclusive("force", "moment", "table")
    if form is None:
        raise section.error("force", "model.empty_load")
    if form == "moment":
        section.allow("link", "moment", "working_only")
        moment = section.quantity("moment", MOMENT)
        return Load(link.id, None, moment=moment, working_only=working_only)
    if form == "force":
        section.allow("link", "point", "force", "working_only")
        point = section.reference("point", link.points, "point")
        return Load(link.id, point, section.vector("force", FORCE), working_only=working_only)
    over = section.choice("over", ("turn", "stroke"))
    is_force = "point" in section or "direction" in section
    rows = []
    for row in section.items("table"):
        if not isinstance(row, list) or len(row) != 2:
            raise section.error("table", "model.bad_table")
        argument = section.convert("table", row[0], ANGLE if over == "turn" else LENGTH)
        rows.append((argument, section.convert("table", row[1], FORCE if is_force else MOMENT)))
    if len(rows) < 2 or any(a[0] > b[0] for a, b in pairwise(rows)):
        raise section.error("table", "model.bad_table")
    return Load(
        link.id,
        section.reference("point", link.points, "point") if is_force else None,
        direction_of(section.quantity("direction", ANGLE)) if is_force else 0j,
        over=over,
        table=tuple(rows),
        working_only=working_only,
    )
