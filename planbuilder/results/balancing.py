"""The balancing topic of ``solve``. Every project asks `applies`, so the rest is imported late."""

from typing import Any

from planbuilder.kinematics.motion import Motion
from planbuilder.notation.table import Table
from planbuilder.results.study import Study


def applies(study: Study) -> bool:
    return study.model.balancing is not None


def add_json(document: dict[str, Any], study: Study, motion: Motion) -> None:
    from planbuilder.results import balancing_report

    balancing_report.add_json(document, study, motion)


def tables(study: Study, motion: Motion) -> list[Table]:
    from planbuilder.results import balancing_report

    return balancing_report.tables(study, motion)
