"""The flywheel topic of ``solve``. Every project asks `applies`, so the rest is imported late."""

from typing import Any

from planbuilder.kinematics.motion import Motion
from planbuilder.notation.table import Table
from planbuilder.results.study import Study


def applies(study: Study) -> bool:
    return study.model.flywheel is not None


def add_json(document: dict[str, Any], study: Study, motion: Motion) -> None:
    from planbuilder.results import flywheel_report

    flywheel_report.add_json(document, study, motion)


def tables(study: Study, motion: Motion) -> list[Table]:
    from planbuilder.results import flywheel_report

    return flywheel_report.tables(study, motion)
