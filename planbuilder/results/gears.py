"""The gears topic of ``solve``. Every project asks `applies`, so the rest is imported late."""

from typing import Any

from planbuilder.kinematics.motion import Motion
from planbuilder.notation.table import Table
from planbuilder.results.study import Study


def applies(study: Study) -> bool:
    return study.model.gears is not None


def add_json(document: dict[str, Any], study: Study, motion: Motion | None) -> None:
    from planbuilder.results import gears_report

    gears_report.add_json(document, study, motion)


def tables(study: Study, motion: Motion | None) -> list[Table]:
    from planbuilder.results import gears_report

    return gears_report.tables(study, motion)
