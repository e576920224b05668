"""The cam sheet. Every drawing asks `applies`, so the rest is imported late."""

from planbuilder.results.study import Study
from planbuilder.sheets.composition import Composition
from planbuilder.sheets.frames import Frame


def applies(study: Study) -> bool:
    return study.model.cam is not None


def compose(study: Study, frame: Frame) -> Composition:
    from planbuilder.sheets.cam_sheet import CamSheet

    return CamSheet(study, frame).compose()
