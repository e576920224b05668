"""The note's introduction and conclusion, which speak of all its sheets at once."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from planbuilder.construction.symbols import LinkRef, Symbol
from planbuilder.documents.prose import Prose
from planbuilder.documents.steps import optional
from planbuilder.notation.text import Rich, Script, joined
from planbuilder.results.report import asked_motion, json_document
from planbuilder.results.structure import NUMERALS, formula, subject_key
from planbuilder.sheets.composition import Sheet

_QUOTED = {
    "flywheel": {"driving_moment": "N·m", "flywheel_inertia": "kg·m²"},
    "cam": {"base_radius": "m"},
    "gears": {"center_distance": "mm", "contact_ratio": ""},
}
"""What the conclusion quotes of a sheet: keys of ``solve --json``, with their units."""


def write_introduction(prose: Prose, sheets: Sequence[Sheet]) -> None:
    notation, title = prose.notation, prose.study.model.title
    prose.heading(1, notation.say("documents.introduction"), numbered=False)
    prose.say("subject" if title else "no_subject", title=title)
    tasks = (notation.say(subject_key(prose.study, f"documents.task_{s.name}")) for s in sheets)
    prose.say("tasks", tasks=joined(tasks, "; "))
    prose.end_paragraph()
    prose.say("method")
    prose.end_paragraph()


def write_conclusion(prose: Prose, sheets: Sequence[Sheet]) -> None:
    study, notation = prose.study, prose.notation
    prose.heading(1, notation.say("documents.conclusion"), numbered=False)
    worked = prose.worked.get("forces")
    motion = study.at(worked or study.course.main_position) if study.model.drives else None
    is_quoted = worked or any(sheet.name in _QUOTED for sheet in sheets)
    document = json_document(study, motion or asked_motion(study)) if is_quoted else {}
    for name in (sheet.name for sheet in sheets):
        prose.add(optional(notation, f"found_{name}"))
        if name == "structure":
            _structure(prose)
        elif name == "kinematics":
            _kinematics(prose)
        elif name == "forces" and worked:
            _forces(prose, document["positions"][0], worked.number)
        for key, unit in _QUOTED.get(name, {}).items():
            if value := document.get(name, {}).get(key):
                value, unit = (1000 * value, "mm") if unit == "m" else (value, unit)
                digits = notation.number(abs(value), 4 if unit == "mm" else 3)
                prose.say(f"found_{key}", value=f"{digits}\xa0{notation.unit(unit)}".strip())
        prose.end_paragraph()


def _equal(symbol: Rich, value: object) -> Rich:
    return (symbol, f"\xa0=\xa0{value}")


def _structure(prose: Prose) -> None:
    found = prose.study.mechanism.structure
    prose.say(
        "found_class",
        mobility=_equal(Script("W"), found.mobility),
        numeral=NUMERALS[found.assur_class],
        formula=formula(prose.study),
        redundant=_equal(Script("q"), found.redundant_constraints),
    )


def _kinematics(prose: Prose) -> None:
    """The output link's rates: the largest of the positions drawn, or those of the only one."""
    study, notation = prose.study, prose.notation
    output = study.course.output
    motions = [study.at(position) for position in study.course.positions]
    rates = np.abs([output.state(motion)[1:] for motion in motions if not motion.singular[0]])
    if not rates.size:
        return
    names = (("v", "m/s"), ("a", "m/s²")) if output.slides else (("ω", "rad/s"), ("ε", "rad/s²"))
    index = tuple(map(LinkRef, filter(None, (output.link, output.moving_guide))))
    speed, acceleration = (
        _equal(notation.symbol(Symbol(letter, index)), notation.amount(size, unit))
        for (letter, unit), size in zip(names, rates.max(axis=0).ravel().tolist(), strict=True)
    )
    name = "found_cycle" if study.model.cycle else "found_position"
    prose.say(name, link=notation.link(output.link), speed=speed, acceleration=acceleration)


def _forces(prose: Prose, results: dict[str, Any], number: str) -> None:
    drive, *others = prose.study.model.drives
    if others or not results.get("balancing") or not results.get("balancing_by_lever"):
        return
    by_groups, by_lever = (
        prose.notation.amount(abs(results[key][0]), "N" if drive.piston else "N·m")
        for key in ("balancing", "balancing_by_lever")
    )
    where = prose.notation.say(
        f"documents.{'in' if number else 'in_given'}_position", number=number
    )
    name = "found_force" if drive.piston else "found_moment"
    prose.say(name, where=where, by_groups=by_groups, by_lever=by_lever)
