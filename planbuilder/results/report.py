"""All that ``solve`` reports, topic by topic.

Each topic is a module with ``applies(study)``, ``add_json(document, study, motion)`` and
``tables(study, motion)``. `motion` holds the positions asked for, and is None without links.
"""

from collections.abc import Iterator
from importlib import import_module
from types import ModuleType
from typing import Any

import numpy as np

from planbuilder import limits
from planbuilder.errors import InputError
from planbuilder.kinematics.motion import Motion
from planbuilder.notation.table import Table
from planbuilder.results.study import Study
from planbuilder.wording import Message

TOPICS = ("structure", "kinematics", "forces", "truss", "balancing", "flywheel", "cam", "gears")


def topics(study: Study) -> Iterator[ModuleType]:
    for name in TOPICS:
        topic = import_module(f"planbuilder.results.{name}")
        if topic.applies(study):
            yield topic


def asked_motion(study: Study, positions: int | None = None, cycle: bool = False) -> Motion | None:
    """The drive's position, equal steps from it, or the numbered positions of the cycle."""
    if not study.model.has_links:
        return None
    mechanism = study.mechanism
    if cycle and study.model.cycle:
        return study.noting_singular(
            mechanism.motion(np.array([p.value for p in study.course.positions]))
        )
    if positions is None or positions == 1:
        return mechanism.regular_motion()
    if not 0 < positions <= limits.PRINTED_POSITIONS:
        raise InputError(
            Message("kinematics.bad_count", limit=limits.PRINTED_POSITIONS), "--positions"
        )
    return study.noting_singular(mechanism.motion(mechanism.steps(positions)))


def json_document(study: Study, motion: Motion | None) -> dict[str, Any]:
    document: dict[str, Any] = {}
    for topic in topics(study):
        topic.add_json(document, study, motion)
    return {**document, "notices": study.notices}


def all_tables(study: Study, motion: Motion | None) -> list[Table]:
    return [table for topic in topics(study) for table in topic.tables(study, motion)]
