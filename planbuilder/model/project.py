"""The whole project file."""

import re
from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from pathlib import Path
from types import MappingProxyType
from typing import Any

from planbuilder import limits
from planbuilder.errors import blame
from planbuilder.files import decode, read_bytes
from planbuilder.model.balancing import Balancing, read_balancing
from planbuilder.model.cam import Cam, read_cam
from planbuilder.model.drives import Cycle, Drive, read_cycle, read_drives
from planbuilder.model.expressions import Context, Reading
from planbuilder.model.flywheel import Flywheel, read_flywheel
from planbuilder.model.forces import ForceOptions, read_force_options
from planbuilder.model.gears import Gears, read_gears
from planbuilder.model.links import Guide, Link, read_links
from planbuilder.model.loads import Load, read_loads
from planbuilder.model.names import latinised, skeleton
from planbuilder.model.numerals import language_of_numbers
from planbuilder.model.parameters import Parameter, read_parameters
from planbuilder.model.section import Section
from planbuilder.model.sheet import SheetSettings, read_sheet
from planbuilder.model.syntax import parse_toml
from planbuilder.model.units import ACCELERATION
from planbuilder.wording import LANGUAGES, Message, chosen_language, system_language

FORMAT = 1
_NEED_LINKS = ("frame", "drive", "assembly", "loads", "cycle")
_NEED_DRIVE = ("cycle", "flywheel", "friction", "balancing")
_KEYS = (
    *("format", "title", "language", "gravity", "parameters", "links", *_NEED_LINKS, "forces"),
    *("friction", "balancing", "flywheel", "cam", "gears", "sheet", "title_block"),
)


@dataclass(frozen=True, eq=False)
class Model:
    """A checked project. Only `title` and `language` are public; pass the rest on whole."""

    title: str
    language: str
    source: Path | None
    gravity: float
    parameters: Mapping[str, Parameter]
    links: Mapping[str, Link]
    drives: tuple[Drive, ...]
    assembly: Mapping[str, complex]
    loads: tuple[Load, ...]
    cycle: Cycle | None
    forces: ForceOptions
    balancing: Balancing | None
    flywheel: Flywheel | None
    cam: Cam | None
    gears: Gears | None
    sheet: SheetSettings
    readings: Mapping[str, Reading]
    """Every number of the file, by its key or its parameter's name."""
    notices: tuple[Message, ...]

    @property
    def has_links(self) -> bool:
        return len(self.links) > 1

    def guide(self, name: str) -> Guide:
        return next(g for link in self.links.values() for g in link.guides if g.name == name)

    def blamed(self) -> AbstractContextManager[None]:
        """A context in which errors name this project's file, in its language."""
        return blame(str(self.source or ""), self.language)

    def with_title_block(self, fields: Mapping[str, str]) -> "Model":
        merged = MappingProxyType({**self.sheet.title_block, **fields})
        return replace(self, sheet=replace(self.sheet, title_block=merged))


def read_project(
    path: Path, parameters: Mapping[str, str | float] | None = None, language: str | None = None
) -> Model:
    with blame(str(path), language):
        text = decode(read_bytes(path, limits.PROJECT_BYTES))
    return parse_project(text, path, parameters, language)


def parse_project(
    text: str,
    source: Path | None = None,
    parameters: Mapping[str, str | float] | None = None,
    language: str | None = None,
) -> Model:
    stated = _stated_language(text)
    language = language or chosen_language() or stated or _language_of(text)
    context = Context(language_of_numbers(text, stated))
    with blame(str(source or ""), language):
        return _read(parse_toml(text), source, parameters or {}, language, context)


def _stated_language(text: str) -> str | None:
    """Found before parsing, so that even a syntax error is told in the user's language."""
    stated = re.search(r"(?im)^\s*language\s*=\s*\W(ru|en)\W", skeleton(text))
    return stated[1].lower() if stated else None


def _language_of(text: str) -> str:
    title = re.search(r"(?m)^\s*title\s*=([^#\n]*)", text)
    if title and re.search("[А-я]{3}", latinised(title.group(1))):
        return "ru"
    return system_language()


def _read(
    table: dict[str, Any],
    source: Path | None,
    overrides: Mapping[str, str | float],
    language: str,
    context: Context,
) -> Model:
    root = Section(table, "", context)
    if "format" in root and root.integer("format", 1, 1000) > FORMAT:
        raise root.error("format", "model.newer_format", known=FORMAT)
    context.readings.clear()
    root.allow(*_KEYS).choice("language", LANGUAGES, language)
    parameters = read_parameters(root.section("parameters"), overrides)
    links = read_links(root)
    if len(links) == 1 and any(key in root for key in _NEED_LINKS):
        raise root.error("links", "model.no_links")
    if len(links) == 1 and "cam" not in root and "gears" not in root:
        raise root.error("", "model.empty_project")
    drives = read_drives(root, links)
    for key in _NEED_DRIVE:
        if key in root and not drives:
            raise root.error(key, "model.needs_drive")
    cycle = read_cycle(root.section("cycle"), drives[0], links) if "cycle" in root else None
    hints = root.section("assembly")
    points = dict.fromkeys(name for link in links.values() for name in link.points)
    return Model(
        title=root.text("title"),
        language=language,
        source=source,
        gravity=root.non_negative("gravity", ACCELERATION, 9.81),
        parameters=MappingProxyType(parameters),
        links=MappingProxyType(links),
        drives=drives,
        assembly=MappingProxyType(
            {hints.among(name, name, points, "point"): hints.vector(name) for name in hints}
        ),
        loads=read_loads(root, links, (cycle and cycle.turns) or 1),
        cycle=cycle,
        forces=read_force_options(root, links),
        balancing=read_balancing(root.section("balancing"), links) if "balancing" in root else None,
        flywheel=read_flywheel(root.section("flywheel")) if "flywheel" in root else None,
        cam=read_cam(root.section("cam"), language) if "cam" in root else None,
        gears=read_gears(root.section("gears")) if "gears" in root else None,
        sheet=read_sheet(root),
        readings=MappingProxyType(context.readings),
        notices=tuple(context.notices.values()),
    )
