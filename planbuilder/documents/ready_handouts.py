"""The ready handouts: small project files, each with its topics and its own preface."""

from dataclasses import replace

from planbuilder.chapters.common.model import Model
from planbuilder.chapters.common.study import Study
from planbuilder.core.wording import Message
from planbuilder.documents.handout import handout_bytes

_PLANS = ("mechanism", "velocity", "acceleration")
READY = {
    "dyad-rrr": _PLANS,
    "dyad-rrp": _PLANS,
    "dyad-rpr": _PLANS,
    "dyad-prp": _PLANS,
    "dyad-rpp": _PLANS,
    "similarity": ("velocity", "acceleration"),
    "coriolis": ("velocity", "acceleration"),
    "force-polygons": ("forces",),
    "zhukovsky-lever": ("lever",),
}
"""The topics of each file of templates/handouts."""


def ready_title(name: str, language: str) -> str:
    return Message(f"documents.ready_{name}").text(language)


def titled(model: Model, name: str) -> Study:
    return Study(replace(model, title=ready_title(name, model.language)))


def ready_bytes(
    study: Study, name: str, form: str, topics: list[str], position: str | None = None
) -> bytes:
    preface = study.notation.say(f"documents.preface_{name}")
    return handout_bytes(study, topics or READY[name], position, form, preface)
