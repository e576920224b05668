"""Transfer functions, pressure angles and the mechanical advantage. Read `functions` first."""

from collections.abc import Mapping
from typing import Any, ClassVar

from planbuilder.chapters.common.model import Model
from planbuilder.chapters.interface import Chapter, Report, SheetMaker
from planbuilder.chapters.transfer.section import Transfer, TransferKeys, read_transfer
from planbuilder.core.section import Section


class TransferChapter(Chapter):
    name = "transfer"
    keys = TransferKeys
    first_keys: ClassVar[Mapping[str, Any]] = {"pressure_angle": 45}
    needs_drive = runs_in_cycles = True

    def read(self, root: Section, model: Model) -> Transfer:
        return read_transfer(root.section(self.name, TransferKeys), model)

    def can_be_asked(self, model: Model) -> bool:
        return bool(model.drives)

    def report(self) -> Report:
        from planbuilder.chapters.transfer import report

        return report

    def sheet(self) -> SheetMaker:
        from planbuilder.chapters.transfer import sheet

        return sheet
