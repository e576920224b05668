"""How the sheets look: paper, notation, scales and the title block."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, fields
from types import MappingProxyType
from typing import get_args

from planbuilder.construction import style as styles
from planbuilder.construction.style import Style
from planbuilder.core.keys import Choice, Keys, Positive, Table, Text, optional
from planbuilder.core.resources import read_template, template_names
from planbuilder.drawing.papers import PAPERS


class ScaleKeys(Keys):
    length = optional(Positive())
    velocity = optional(Positive())
    acceleration = optional(Positive())
    force = optional(Positive())


class SheetKeys(Keys):
    paper = Choice(PAPERS, "A1", offered=True)
    frame = Choice(template_names("title_blocks"), "gost", offered=True)
    style = Choice(template_names("styles"), "classic", offered=True)
    mu = optional(Choice(get_args(styles.MuForm), offered=True))
    poles = optional(Choice(get_args(styles.Poles)))
    reaction = optional(Choice(get_args(styles.ReactionLetter)))
    reaction_order = optional(Choice(get_args(styles.ReactionOrder)))
    inertia = optional(Choice(get_args(styles.InertiaLetter)))
    frame_number = optional(Choice(get_args(styles.FrameNumber)))
    first_position = optional(Choice(("0", "1")))
    scales = Table(ScaleKeys)


class TitleKeys(Keys):
    designation = Text()
    title = Text()
    organisation = Text()
    group = Text()
    author = Text()
    checker = Text()
    technical_control = Text()
    standards_control = Text()
    approver = Text()
    date = Text()
    letter = Text()


TITLE_FIELDS = tuple(TitleKeys.declared())


@dataclass(frozen=True)
class SheetSettings:
    paper: str
    frame: str
    style: Style
    scales: Mapping[str, float]
    """The user's μ by kind of plan, in SI units per millimetre."""
    title_block: Mapping[str, str]


def read_sheet(keys: SheetKeys, title: TitleKeys) -> SheetSettings:
    named = read_template("styles", keys.style)
    chosen = {each.name: getattr(keys, each.name) or named[each.name] for each in fields(Style)}
    style = Style(**{**chosen, "first_position": int(chosen["first_position"])})
    power = -1 if style.mu == "mm-per-unit" else 1
    scales = {key: getattr(keys.scales, key) ** power for key in keys.scales}
    texts = {key: getattr(title, key) for key in TITLE_FIELDS}
    texts["date"] = re.sub(r"^\d\d(\d\d)-(\d\d)-(\d\d)$", r"\3.\2.\1", texts["date"])
    return SheetSettings(
        keys.paper, keys.frame, style, MappingProxyType(scales), MappingProxyType(texts)
    )
