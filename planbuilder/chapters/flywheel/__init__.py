"""Steady running of a machine with one crank, and its flywheel. Read `dynamics` first."""

from collections.abc import Mapping
from functools import partial
from typing import Any, ClassVar

from planbuilder.chapters.common.model import Model, MotionLaw
from planbuilder.chapters.common.study import Study as Study
from planbuilder.chapters.flywheel.section import Flywheel, FlywheelKeys, read_flywheel
from planbuilder.chapters.interface import Chapter, Report, SheetMaker
from planbuilder.construction.text import Rich as Rich
from planbuilder.core.section import Section
from planbuilder.core.wording import Message as Message


class FlywheelChapter(Chapter):
    name = "flywheel"
    keys = FlywheelKeys
    first_keys: ClassVar[Mapping[str, Any]] = {"delta": 0.05}
    needs_drive = runs_in_cycles = uses_loads = lists_masses = True

    def read(self, root: Section, model: Model) -> Flywheel:
        return read_flywheel(root.section(self.name, FlywheelKeys))

    def motion_law(self, model: Model) -> MotionLaw:
        from planbuilder.chapters.flywheel.law import true_motion

        return partial(true_motion, model.section(Flywheel))

    def report(self) -> Report:
        from planbuilder.chapters.flywheel import report

        return report

    def sheet(self) -> SheetMaker:
        from planbuilder.chapters.flywheel import sheet

        return sheet
