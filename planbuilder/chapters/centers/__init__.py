"""Instant centres by Kennedy's theorem, and velocities from them. Read `finding` first."""

from collections.abc import Mapping
from typing import Any, ClassVar

from planbuilder.chapters.centers.section import CentersKeys, Settings, read_settings
from planbuilder.chapters.common.model import Model
from planbuilder.chapters.interface import Chapter, Report, SheetMaker
from planbuilder.core.section import Section


class CentersChapter(Chapter):
    """The JSON of one position always has the centres; all else comes only when asked for."""

    name = "centers"
    keys = CentersKeys
    first_keys: ClassVar[Mapping[str, Any]] = {"reach": Settings.reach}
    needs_drive = True
    position_topics = ("centers",)

    def read(self, root: Section, model: Model) -> Settings:
        return read_settings(root.section(self.name, CentersKeys), model)

    def applies(self, model: Model) -> bool:
        return model.has_links

    def has_sheet(self, model: Model) -> bool:
        return self.name in model.sections

    def can_be_asked(self, model: Model) -> bool:
        return bool(model.drives)

    def report(self) -> Report:
        from planbuilder.chapters.centers import report

        return report

    def sheet(self) -> SheetMaker:
        from planbuilder.chapters.centers import sheet

        return sheet
