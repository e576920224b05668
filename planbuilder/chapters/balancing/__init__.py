"""Static balancing of four-link mechanisms by substitute masses. Read `analysis` first."""

from planbuilder.chapters.balancing.section import Balancing, BalancingKeys, read_balancing
from planbuilder.chapters.common.model import Model
from planbuilder.chapters.common.model import MotionLaw as MotionLaw
from planbuilder.chapters.common.study import Study as Study
from planbuilder.chapters.interface import Chapter, Report, SheetMaker
from planbuilder.construction.text import Rich as Rich
from planbuilder.core.section import Section
from planbuilder.core.wording import Message as Message


class BalancingChapter(Chapter):
    name = "balancing"
    keys = BalancingKeys
    needs_drive = uses_loads = True

    def read(self, root: Section, model: Model) -> Balancing:
        return read_balancing(root.section(self.name, BalancingKeys), model.links)

    def report(self) -> Report:
        from planbuilder.chapters.balancing import report

        return report

    def sheet(self) -> SheetMaker:
        from planbuilder.chapters.balancing import sheet

        return sheet
