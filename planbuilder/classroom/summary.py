"""The headline answers of one variant, for the teacher's table."""

import math
from typing import Any

from planbuilder.results.report import asked_motion, json_document
from planbuilder.results.study import Study
from planbuilder.wording import catalogue


def headline_answers(study: Study) -> dict[str, float]:
    """Values by their column's heading. Those of motion and forces are at the drive's position."""
    notation, model = study.notation, study.model
    document = json_document(study, asked_motion(study))
    answers: dict[str, float] = {}

    def add(name: str, unit: str, value: float) -> None:
        answers[f"{name}, {notation.unit(unit)}" if unit else name] = value

    state = document["positions"][0] if model.has_links else {}
    for key, letter, unit in (("velocity", "v", "m/s"), ("acceleration", "a", "m/s²")):
        for name, point in state["points"].items() if model.drives else ():
            if name not in model.links["0"].points:
                add(letter + name, unit, math.hypot(*point[key]))
    for key, letter, unit in (("omega", "ω", "rad/s"), ("epsilon", "ε", "rad/s²")):
        for name, link in state["links"].items() if model.drives else ():
            add(letter + name, unit, link[key])
    truss = document.get("truss", {})
    for support in truss.get("supports", ()):
        add(notation.settings["reaction"] + support["at"], "N", math.hypot(*support["force"]))
    for bar in (each for each in truss.get("bars", ()) if each["force"] is not None):
        add(f"N{bar['link']}", "N", bar["force"])
    for weight in document.get("balancing", {}).get("counterweights", ()):
        name = notation.word("classroom.counterweight", link=weight["link"])
        add(name, "kg", weight["mass"])
        add(name, "°", weight["angle"])
    for reaction in () if truss else state.get("reactions", ()):
        links = ",".join(notation.link(reaction[end]) for end in ("on", "from"))
        add(f"{notation.settings['reaction']}{links}", "N", math.hypot(*reaction["force"]))
    for drive, effort in zip(model.drives, state.get("balancing", ()), strict=False):
        unit = "N" if drive.piston else "N·m"
        add(notation.word("classroom.balancing", link=drive.link), unit, effort)
    for topic in ("cycle", "flywheel", "cam", "gears"):
        values: dict[str, Any] = document.get(topic, {})
        for key, value in values.items():
            if f"answer_{key}" in catalogue("classroom") and isinstance(value, float):
                add(notation.word(f"classroom.answer_{key}"), "", value)
    return answers
