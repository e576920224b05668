"""The flywheel sheet, for a project with ``[flywheel]``."""

from planbuilder.results.study import Study
from planbuilder.sheets.composition import Composition
from planbuilder.sheets.frames import Frame


def applies(study: Study) -> bool:
    return study.model.flywheel is not None


def compose(study: Study, frame: Frame) -> Composition:
    # Every drawing asks `applies`, and few need the rest.
    from planbuilder.sheets.flywheel_sheet import FlywheelSheet

    return FlywheelSheet(study, frame).compose()
