"""Plans of positions, velocities and accelerations, as `linkage.kinematics` constructs them.

Read `position_sheet` first; `cycle_sheet` does the same for a whole cycle.
"""

from planbuilder.chapters.common.model import Model
from planbuilder.chapters.common.model import MotionLaw as MotionLaw
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.interface import Chapter, Report, SheetMaker
from planbuilder.construction.text import Rich as Rich
from planbuilder.core.section import Section as Section
from planbuilder.core.wording import Message


class KinematicsChapter(Chapter):
    name = "kinematics"
    position_topics = ("mechanism", "velocity", "acceleration")

    def applies(self, model: Model) -> bool:
        return model.has_links

    def has_sheet(self, model: Model) -> bool:
        return bool(model.drives)

    def to_do(self, study: Study) -> Message:
        if study.model.cycle:
            return Message("kinematics.chapter_to_do_cycle", count=study.cycle.count)
        return super().to_do(study)

    def report(self) -> Report:
        from planbuilder.chapters.kinematics import report

        return report

    def sheet(self) -> SheetMaker:
        from planbuilder.chapters.kinematics import sheet

        return sheet
