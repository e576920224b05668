"""The truss sheet. Every drawing asks `applies`, so the rest is imported late."""

from planbuilder.results import truss
from planbuilder.results.study import Study
from planbuilder.sheets.composition import Composition
from planbuilder.sheets.frames import Frame


def applies(study: Study) -> bool:
    model = study.model
    has_weight = model.gravity and any(link.mass for link in model.links.values())
    has_load = any(load.force or load.moment or load.table for load in model.loads)
    return truss.applies(study) and bool(has_weight or has_load)


def compose(study: Study, frame: Frame) -> Composition:
    from planbuilder.sheets import truss_sheet

    return truss_sheet.compose(study, frame)
