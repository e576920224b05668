"""The project's keys as cards of labelled fields.

Every key of the file gets a field, known here or not. `_OFFERED` adds those worth filling in.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from planbuilder.model.cam import LAWS
from planbuilder.model.flywheel import MATERIALS
from planbuilder.model.gears import MEMBERS
from planbuilder.model.sheet import PAPERS, STYLE_SETTINGS, TITLE_FIELDS
from planbuilder.notation.style import Notation
from planbuilder.resources import template_names
from planbuilder.web.editing import Draft
from planbuilder.web.fields import error_key, input_of
from planbuilder.web.outline import KeyPath
from planbuilder.wording import catalogue

OPTIONAL_TABLES = ("cycle", "flywheel", "cam", "gears")
_OFFERED = {
    "project": ("title",),
    "links": ("mass", "inertia", "center"),
    "cycle": ("positions", "start", "output", "working"),
    "flywheel": ("material", "diameter"),
    "cam": ("offset", "roller_radius", "base_radius", "rotation", "closure"),
    "sheet": ("paper", "frame", "style", "mu"),
    "title_block": TITLE_FIELDS,
}
_FLAGS = ("working_only", "idle_only", "driving")
_REMOVABLE = (*_FLAGS, "epsilon", "gravity", "rise_ratio", "fall_ratio", "shifts")
_USUAL = {"gravity": 9.81, "mass": 0, "inertia": 0, "epsilon": 0}
"""What an empty field stands for."""
_HIDDEN = ("format", "language", "axis")
_FOLDED = ("frame", "links", "assembly", "sheet", "title_block")
_NAMES = ("link", "point", "center", "from", "through", "slides_on", "guide", "output", "actuator")
_UNITS = {
    "m": "length distance radius travel stroke offset points through center notches assembly "
    "roller_radius base_radius arm center_distance diameter min_curvature_radius "
    "block_length radii",
    "°": "angle direction rise dwell fall pressure_angle swing balancing_angle",
    "kg": "mass",
    "kg·m²": "inertia",
    "rad/s": "omega",
    "rad/s²": "epsilon",
    "rpm": "rpm",
    "m/s": "velocity",
    "m/s²": "acceleration gravity",
    "N": "force",
    "N·m": "moment",
}
_UNIT_OF = {key: unit for unit, keys in _UNITS.items() for key in keys.split()}
_GEAR_UNITS = {"module": "mm", "center_distance": "mm", "pressure_angle": "°", "rpm": "rpm"}
_COLLECTIONS = ("points", "guides", "notches", "radii", "counterweights")
"""Tables whose keys are the user's own names."""


_OPTIONS: Mapping[str, Sequence[str]] = {
    "side": ("left", "right"),
    "over": ("turn", "stroke"),
    "working": ("positive", "negative"),
    "motion": ("drive", "flywheel"),
    "material": tuple(MATERIALS),
    "follower": ("roller", "knife-edge", "flat", "rocker"),
    "rotation": ("counter-clockwise", "clockwise"),
    "closure": ("force", "form"),
    "rise_law": LAWS,
    "fall_law": LAWS,
    "input": MEMBERS,
    "fixed": MEMBERS,
}


def _options(section: str, key: str) -> Sequence[str]:
    if section == "sheet":
        named = {"frame": template_names("title_blocks"), "style": template_names("styles")}
        return {"paper": list(PAPERS), **named, **STYLE_SETTINGS}.get(key, ())
    return _OPTIONS.get(key, ())


class Form:
    """`missing` is a key that the project lacks and needs, which gets an empty field."""

    def __init__(self, draft: Draft, language: str, missing: str = "") -> None:
        self.table, self.language, self.missing = draft.get(()), language, missing
        self.notation = Notation(language, {})
        self.parameters = self.table.get("parameters")
        body = "".join(piece.body for piece in draft.pieces if piece.path == ("parameters",))
        self.comments = dict(re.findall(r'(?m)^\s*"?(\w+)"?\s*=[^#\n]*#[ \t]*(.*)', body))

    def cards(self) -> list[dict[str, Any]]:
        tables = {key: value for key, value in self.table.items() if _tables_in(value)}
        loose = {key: value for key, value in self.table.items() if key not in tables}
        cards = [self._card("project", (), loose)]
        for name, value in {**tables, "sheet": {}, "title_block": {}, **tables}.items():
            if isinstance(value, list):
                cards += [self._card(name, (name, n), row) for n, row in enumerate(value)]
            elif name == "links":
                links = {link: keys for link, keys in value.items() if isinstance(keys, dict)}
                cards += [self._card(name, (name, link), keys) for link, keys in links.items()]
            else:
                rows = {k: v for k, v in value.items() if isinstance(v, list) and _tables_in(v)}
                cards.append(
                    self._card(name, (name,), {k: value[k] for k in value if k not in rows})
                )
                for key, each in rows.items():
                    cards += [self._card(name, (name, key, n), row) for n, row in enumerate(each)]
        return cards

    def _word(self, *keys: str) -> str:
        """The first of `keys` that has a wording."""
        entries = catalogue("web")
        return next((entries[key][self.language] for key in keys if key in entries), "")

    def _card(self, section: str, path: KeyPath, table: Mapping[str, Any]) -> dict[str, Any]:
        number = [str(key + 1 if isinstance(key, int) else key) for key in path[1:][-1:]]
        name = str(path[1]) if len(path) > 2 else section
        axis = table.get("axis")
        return {
            "key": error_key(path),
            "path": path,
            "title": " ".join([self._word(f"card_{name}") or name, *number]),
            "note": "".join(map(str, axis)) if isinstance(axis, list) else "",
            "folded": section in _FOLDED and (section != "links" or bool(self.parameters)),
            "removable": section in (*OPTIONAL_TABLES, "loads"),
            "fields": list(self._fields(section, path, (), self._keys(name, path, table))),
        }

    def _keys(self, name: str, path: KeyPath, table: Mapping[str, Any]) -> dict[str, Any]:
        """Offered keys keep their place as they come and go, so that no field jumps."""
        offered = {key: table.get(key) for key in _OFFERED.get(name, ())}
        if name == "project" and "links" in self.table:
            offered["gravity"] = table.get("gravity")
        if name == "loads":
            offered |= {key: table.get(key, False) for key in _FLAGS}
        if name == "cycle" and offered["start"] == "extreme":
            offered["start"] = None
        if name == "drive" and "angle" in table:
            offered["epsilon"] = table.get("epsilon")
        own = {key: value for key, value in table.items() if key not in offered}
        owner, _, needed = self.missing.rpartition(".")
        if needed and owner == error_key(path) and needed not in offered:
            own[needed] = None
        if name == "links":
            return {key: own[key] for key in own if key == "length"} | offered | own
        return own | offered

    def _fields(
        self, section: str, path: KeyPath, inner: tuple[str, ...], table: Mapping[str, Any]
    ) -> Iterator[dict[str, Any]]:
        for key, value in table.items():
            fields = []
            if isinstance(value, dict):
                fields = list(self._fields(section, path, (*inner, key), value))
            elif key not in _HIDDEN or section == "parameters":
                fields = [self._field(section, (*path, *inner, key), (*inner, key), value)]
            if fields and section == "links" and inner == ("points",):
                fields[0]["removes"] = (*path, *inner, key)
            yield from fields

    def _field(
        self, section: str, path: KeyPath, inner: tuple[str, ...], value: Any
    ) -> dict[str, Any]:
        key, is_parameter = inner[-1], section == "parameters"
        is_name = key in _NAMES and not is_parameter and not isinstance(value, list)
        is_text = section == "title_block" or path == ("title",)
        listing = "" if is_parameter else _listing(key)
        is_pair = isinstance(value, list) and len(value) == 2 and not any(map(_is_nested, value))
        if is_pair and not listing:
            inputs = [input_of((*path, n), each, self.language) for n, each in enumerate(value)]
        else:
            kind = "text" if is_text else "name" if is_name else listing
            options = () if is_parameter else _options(section, key)
            inputs = [input_of(path, value, self.language, kind, options)]
        for option in inputs[0].get("options", ()):
            label = self._word(f"option_{option or 'default'}".replace("-", "_"))
            inputs[0].setdefault("labels", []).append(label or option)
        return {
            "key": error_key(path),
            "path": path,
            "label": key if is_parameter else self._label(section, inner),
            "hint": self.comments.get(key, "") if is_parameter else self._meaning(value),
            "unit": "" if is_name or is_parameter else self._unit(section, inner),
            "optional": len(inner) == 1
            and not is_parameter
            and (key in (*_OFFERED.get(section, ()), *_REMOVABLE) or "options" in inputs[0]),
            "usual": self._usual(section, key),
            "inputs": inputs,
        }

    def _usual(self, section: str, key: str) -> str:
        if key in _USUAL:
            return self.notation.number(_USUAL[key])
        return self._word(f"usual_{section}_{key}")

    def _label(self, section: str, inner: tuple[str, ...]) -> str:
        words: list[str] = []
        for before, key in zip((section, *inner), inner, strict=False):
            if before in (*_COLLECTIONS, "assembly"):
                words[-1:] = [" ".join([*words[-1:], key])]
            else:
                words.append(self._word(f"field_{before}_{key}", f"field_{key}") or key)
        first, *rest = words
        return ": ".join([first, *(word[:1].lower() + word[1:] for word in rest)])

    def _unit(self, section: str, inner: tuple[str, ...]) -> str:
        units = _GEAR_UNITS if section == "gears" else _UNIT_OF
        named_by = (section, *inner)[-2]
        key = named_by if named_by in (*_COLLECTIONS, "assembly") else inner[-1]
        return self.notation.unit(units.get(key, "")) if named_by != "scales" else ""

    def _meaning(self, value: Any) -> str:
        """What a parameter's name stands for."""
        known = self.parameters if isinstance(self.parameters, dict) else {}
        return f"= {known[value]}" if isinstance(value, str) and value in known else ""


def _listing(key: str) -> str:
    """The kind of input that takes a key's whole list in one line, if it has one."""
    if key.endswith("table"):
        return "rows"
    return "list" if key == "shifts" else ""


def _is_nested(value: Any) -> bool:
    return isinstance(value, list | dict)


def _tables_in(value: Any) -> bool:
    rows = value if isinstance(value, list) else [value]
    return bool(rows) and all(isinstance(row, dict) for row in rows)
