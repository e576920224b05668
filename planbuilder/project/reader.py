"""From a project's file to its checked model."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType
from typing import Any

from planbuilder.chapters.catalogue import CHAPTERS
from planbuilder.chapters.common.model import Model
from planbuilder.chapters.common.sheet_settings import (
    BlockKeys,
    OwnSheetKeys,
    SheetKeys,
    TitleKeys,
    read_sheet,
)
from planbuilder.core import limits
from planbuilder.core.errors import blame
from planbuilder.core.expressions import Context
from planbuilder.core.files import decode, read_bytes
from planbuilder.core.keys import Key, Keys, Named, NonNegative, Table, Tables, Text, Typed
from planbuilder.core.names import latinised, skeleton
from planbuilder.core.numerals import language_of_numbers
from planbuilder.core.parameters import read_parameters
from planbuilder.core.section import Section
from planbuilder.core.syntax import parse_toml
from planbuilder.core.units import ACCELERATION, LENGTH
from planbuilder.core.wording import LANGUAGES, chosen_language, system_language
from planbuilder.linkage.model.drives import CycleKeys, DriveKeys, read_cycle, read_drives
from planbuilder.linkage.model.forces import ForceKeys, FrictionKeys, read_force_options
from planbuilder.linkage.model.links import FrameKeys, LinkKeys, point_names, read_links
from planbuilder.linkage.model.loads import LoadKeys, read_load

FORMAT = 1
_NEED_LINKS = ("frame", "drive", "assembly", "loads", "cycle")
_NEED_DRIVE = ("cycle", "friction", *(each.name for each in CHAPTERS if each.needs_drive))


class ProjectKeys(Keys):
    """The top level of a file. Each chapter that has keys adds a table of its own name."""

    format = Typed(default=FORMAT, typed_as="hidden")
    title = Text()
    language = Typed(typed_as="hidden")
    gravity = NonNegative(ACCELERATION, 9.81, offered="links")
    parameters = Named(Typed())
    frame = Table(FrameKeys)
    links = Named(Table(LinkKeys))
    drive = Tables(DriveKeys)
    assembly = Named(Typed(LENGTH))
    loads = Tables(LoadKeys)
    cycle = Table(CycleKeys)
    forces = Table(ForceKeys)
    friction = Table(FrictionKeys)
    sheet = Table(SheetKeys)
    sheets = Tables(OwnSheetKeys)
    blocks = Named(Named(Table(BlockKeys)))
    title_block = Table(TitleKeys)

    @classmethod
    def declared(cls) -> dict[str, Key[Any]]:
        own = {each.name: Table(each.keys).named(each.name) for each in CHAPTERS if each.keys}
        return super().declared() | own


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
    # A newer file has keys that are unknown here, and its format is the cause to name.
    head = Section(table, "")
    if "format" in head and head.whole("format", head.raw("format"), 1, 1000) > FORMAT:
        raise head.error("format", "model.newer_format", known=FORMAT)
    root = ProjectKeys(table, "", context)
    root.choice("language", LANGUAGES, language)
    parameters = read_parameters(root.parameters, overrides)
    links = read_links(root.frame, root.links)
    chapters = [each for each in CHAPTERS if each.keys and each.name in root]
    if len(links) == 1 and any(key in root for key in _NEED_LINKS):
        raise root.error("links", "model.no_links")
    if len(links) == 1 and all(each.needs_drive for each in chapters):
        raise root.error("", "model.empty_project")
    drives = read_drives(root.drive, links)
    for key in _NEED_DRIVE:
        if key in root and not drives:
            raise root.error(key, "model.needs_drive")
    cycle = read_cycle(root.cycle, drives[0], links) if "cycle" in root else None
    hints, points = root.assembly, point_names(links)
    model = Model(
        title=root.title,
        language=language,
        source=source,
        gravity=root.gravity,
        parameters=MappingProxyType(parameters),
        links=MappingProxyType(links),
        drives=drives,
        assembly=MappingProxyType(
            {hints.among(name, name, points, "point"): hints.vector(name) for name in hints}
        ),
        loads=tuple(read_load(keys, links, (cycle and cycle.turns) or 1) for keys in root.loads),
        cycle=cycle,
        runs_in_cycles=bool(cycle) or any(each.runs_in_cycles for each in chapters),
        forces=read_force_options(root, links),
        sheet=(sheet := read_sheet(root.sheet, root.title_block, root.sheets, root.blocks)),
        first_position=sheet.style.first_position,
        readings=MappingProxyType(context.readings),
        sections={},
        motion_law=None,
        notices=(),
    )
    model = replace(model, sections={each.name: each.read(root, model) for each in chapters})
    laws = (each.motion_law(model) for each in chapters if each.name == model.forces.motion)
    return replace(model, motion_law=next(laws, None), notices=tuple(context.notices.values()))
