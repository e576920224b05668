"""The forces sheet. Every drawing asks `applies`, so the rest is imported late."""

from planbuilder.results.forces_scope import is_loaded
from planbuilder.results.study import Study
from planbuilder.sheets.composition import Composition
from planbuilder.sheets.frames import Frame


def applies(study: Study) -> bool:
    return is_loaded(study.model)


def compose(study: Study, frame: Frame) -> Composition:
    from planbuilder.sheets.forces_sheet import ForceSheet

    return ForceSheet(study, frame).compose()
