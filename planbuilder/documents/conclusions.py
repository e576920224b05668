"""The note's introduction and conclusion, which speak of all its sheets at once."""

from collections.abc import Sequence
from importlib import import_module
from typing import Any

import numpy as np

from planbuilder.construction.symbols import LinkRef, Symbol
from planbuilder.documents.prose import Prose
from planbuilder.documents.steps import optional
from planbuilder.notation.text import Rich, Script, joined
from planbuilder.results.report import asked_motion
from planbuilder.results.structure import NUMERALS, formula
from planbuilder.results.study import Study

_FIGURES = {
    "flywheel": {"driving_moment": "N·m", "flywheel_inertia": "kg·m²"},
    "cam": {"base_radius": "m", "min_curvature_radius": "m"},
    "gears": {"working_angle": "°", "center_distance": "m", "contact_ratio": ""},
}
"""What the conclusion quotes of a sheet: keys of ``solve --json``, with their units."""


def write_introduction(prose: Prose, sheets: Sequence[str]) -> None:
    notation, title = prose.notation, prose.study.model.title
    prose.heading(1, notation.say("documents.introduction"), numbered=False)
    prose.say("subject" if title else "no_subject", title=title)
    prose.say("tasks", tasks=joined((notation.say(f"documents.task_{n}") for n in sheets), "; "))
    prose.end_paragraph()
    prose.say("method")
    prose.end_paragraph()


def write_conclusion(prose: Prose, sheets: Sequence[str]) -> None:
    prose.heading(1, prose.notation.say("documents.conclusion"), numbered=False)
    for name in sheets:
        if name == "structure":
            _structure(prose)
        elif name == "kinematics":
            _kinematics(prose)
        else:
            prose.add(optional(prose.notation, f"found_{name}", **_figures(prose.study, name)))
        prose.end_paragraph()


def _structure(prose: Prose) -> None:
    found = prose.study.mechanism.structure
    prose.say(
        "found_structure",
        mobility=(Script("W"), f"\xa0=\xa0{found.mobility}"),
        numeral=NUMERALS[found.assur_class],
        formula=formula(prose.study),
        redundant=(Script("q"), f"\xa0=\xa0{found.redundant_constraints}"),
    )


def _kinematics(prose: Prose) -> None:
    """The output link's rates: the largest of the positions drawn, or those of the only one."""
    study, notation = prose.study, prose.notation
    output = study.course.output
    motions = [study.at(position) for position in study.course.positions]
    rates = np.abs([output.state(motion)[1:] for motion in motions if not motion.singular[0]])
    if not rates.size:
        return
    names = ("v", "m/s"), ("a", "m/s²")
    amounts = [
        (
            notation.symbol(Symbol(letter, (LinkRef(output.link),))),
            "\xa0=\xa0",
            notation.amount(size, unit),
        )
        for (letter, unit), size in zip(
            names if output.slides else (("ω", "rad/s"), ("ε", "rad/s²")),
            rates.max(axis=0).ravel().tolist(),
            strict=True,
        )
    ]
    name = "found_cycle" if study.model.cycle else "found_position"
    prose.say(name, link=notation.link(output.link), speed=amounts[0], acceleration=amounts[1])


def _figures(study: Study, sheet: str) -> dict[str, Rich]:
    if sheet not in _FIGURES:
        return {}
    notation = study.notation
    document: dict[str, Any] = {"positions": [{}]}
    import_module(f"planbuilder.results.{sheet}").add_json(document, study, asked_motion(study))
    values = document[sheet]
    return {
        key: notation.amount(round(values[key] * 1000, 2), "mm")
        if unit == "m"
        else notation.amount(values[key], unit)
        for key, unit in _FIGURES[sheet].items()
        if values.get(key) is not None
    }
