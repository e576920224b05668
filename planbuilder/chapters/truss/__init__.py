"""Trusses: support reactions, bar forces and the Maxwell–Cremona diagram. Read `analysis`."""

from planbuilder.chapters.common.model import Model
from planbuilder.chapters.common.model import MotionLaw as MotionLaw
from planbuilder.chapters.common.study import Study as Study
from planbuilder.chapters.interface import Chapter, Report, SheetMaker
from planbuilder.construction.text import Rich as Rich
from planbuilder.core.section import Section as Section
from planbuilder.core.wording import Message as Message


class TrussChapter(Chapter):
    name = "truss"
    uses_loads = True
    stands_in_for = "forces"

    def applies(self, model: Model) -> bool:
        return model.has_links and not model.drives

    def has_sheet(self, model: Model) -> bool:
        has_weight = model.gravity and any(link.mass for link in model.links.values())
        has_load = any(load.force or load.moment or load.table for load in model.loads)
        return self.applies(model) and bool(has_weight or has_load)

    def report(self) -> Report:
        from planbuilder.chapters.truss import report

        return report

    def sheet(self) -> SheetMaker:
        from planbuilder.chapters.truss import sheet

        return sheet
