"""The kinematics sheet: one position for homework, or the whole cycle for a course project."""

from planbuilder.chapters.common.composition import Composition
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.kinematics.cycle_sheet import CycleSheet
from planbuilder.chapters.kinematics.position_sheet import compose_position
from planbuilder.drawing.layout.frames import Frame


def compose(study: Study, frame: Frame) -> Composition:
    if study.model.cycle:
        return CycleSheet(study, frame).compose()
    return compose_position(study, frame)
