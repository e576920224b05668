"""An open belt drive: the smallest chapter, to copy when starting a new one."""

from planbuilder.chapters.belt.section import Belt, BeltKeys, read_belt

from planbuilder.chapters.common.model import Model
from planbuilder.chapters.interface import Chapter, Report, SheetMaker
from planbuilder.core.section import Section


class BeltChapter(Chapter):
    name = "belt"
    keys = BeltKeys

    def read(self, root: Section, model: Model) -> Belt:
        return read_belt(root.section(self.name, BeltKeys))

    def report(self) -> Report:
        from planbuilder.chapters.belt import report

        return report

    def sheet(self) -> SheetMaker:
        from planbuilder.chapters.belt import sheet

        return sheet
