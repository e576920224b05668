"""How the sheets look: paper, notation, scales and the title block."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

from planbuilder.model.section import Section
from planbuilder.model.units import NUMBER
from planbuilder.resources import read_template, template_names

PAPERS = {
    "A4": (210.0, 297.0),
    "A3": (420.0, 297.0),
    "A2": (594.0, 420.0),
    "A1": (841.0, 594.0),
}
STYLE_SETTINGS = {
    "mu": ("unit-per-mm", "mm-per-unit"),
    "poles": ("p-pi", "pv-pa", "primed"),
    "reaction": ("R", "F"),
    "reaction_order": ("on-from", "from-on"),
    "inertia": ("Phi", "F"),
    "frame_number": ("zero", "last"),
    "first_position": ("0", "1"),
}
TITLE_FIELDS = (
    *("designation", "title", "organisation", "group", "author", "checker"),
    *("technical_control", "standards_control", "approver", "date", "letter"),
)
SCALES = ("length", "velocity", "acceleration", "force")


@dataclass(frozen=True)
class SheetSettings:
    paper: str
    frame: str
    style: Mapping[str, str]
    scales: Mapping[str, float]
    """The user's μ by kind of plan, in SI units per millimetre."""
    title_block: Mapping[str, str]


def named_style(name: str) -> dict[str, str]:
    return {key: str(value) for key, value in read_template("styles", name).items()}


def read_sheet(root: Section) -> SheetSettings:
    section = root.section("sheet").allow("paper", "frame", "style", "scales", *STYLE_SETTINGS)
    style = named_style(section.choice("style", template_names("styles"), "classic"))
    style = {key: section.choice(key, STYLE_SETTINGS[key], style[key]) for key in STYLE_SETTINGS}
    given = section.section("scales").allow(*SCALES)
    inverted = style["mu"] == "mm-per-unit"
    fields = root.section("title_block").allow(*TITLE_FIELDS)
    texts = {key: fields.text(key) for key in TITLE_FIELDS}
    texts["date"] = re.sub(r"^\d\d(\d\d)-(\d\d)-(\d\d)$", r"\3.\2.\1", texts["date"])
    return SheetSettings(
        paper=section.choice("paper", PAPERS, "A1"),
        frame=section.choice("frame", template_names("title_blocks"), "gost"),
        style=MappingProxyType(style),
        scales=MappingProxyType(
            {key: given.positive(key, NUMBER) ** (-1 if inverted else 1) for key in given}
        ),
        title_block=MappingProxyType(texts),
    )
