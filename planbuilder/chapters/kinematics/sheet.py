"""The kinematics sheet: one position for homework, or the whole cycle for a course project."""

from planbuilder.chapters.common.composition import Composition
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.kinematics.cycle_sheet import compose_cycle
from planbuilder.chapters.kinematics.position_sheet import compose_position
from planbuilder.drawing.layout.frames import Frame


def compose(study: Study, frame: Frame) -> Composition:
    if study.model.cycle:
        return compose_cycle(study, frame)
    return compose_position(study, frame)
