"""The balancing sheet. Every drawing asks `applies`, so the rest is imported late."""

from planbuilder.results.study import Study
from planbuilder.sheets.composition import Composition
from planbuilder.sheets.frames import Frame


def applies(study: Study) -> bool:
    return study.model.balancing is not None


def compose(study: Study, frame: Frame) -> Composition:
    from planbuilder.sheets import balancing_sheet

    return balancing_sheet.compose(study, frame)
