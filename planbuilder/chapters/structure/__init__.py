"""Links, pairs, mobility and Assur groups, as `linkage.structure` finds them. Read `report`."""

from planbuilder.chapters.common.model import Model
from planbuilder.chapters.common.model import MotionLaw as MotionLaw
from planbuilder.chapters.common.study import Study as Study
from planbuilder.chapters.interface import Chapter, Report, SheetMaker
from planbuilder.construction.text import Rich as Rich
from planbuilder.core.section import Section as Section
from planbuilder.core.wording import Message as Message


class StructureChapter(Chapter):
    name = "structure"

    def applies(self, model: Model) -> bool:
        return model.has_links

    def report(self) -> Report:
        from planbuilder.chapters.structure import report

        return report

    def sheet(self) -> SheetMaker:
        from planbuilder.chapters.structure import sheet

        return sheet
