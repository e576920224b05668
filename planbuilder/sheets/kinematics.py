"""The kinematics sheet: one position for homework, or the whole cycle for a course project."""

from planbuilder.results.study import Study
from planbuilder.sheets.composition import Composition
from planbuilder.sheets.frames import Frame
from planbuilder.sheets.one_position import compose_position
from planbuilder.sheets.whole_cycle import CycleSheet


def applies(study: Study) -> bool:
    return bool(study.model.drives)


def compose(study: Study, frame: Frame) -> Composition:
    return (
        CycleSheet(study, frame).compose() if study.model.cycle else compose_position(study, frame)
    )
