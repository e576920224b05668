"""Transfer functions."""

from planbuilder.chapters.interface import Chapter, Report, SheetMaker


class TransferChapter(Chapter):
    name = "transfer"

    def report(self) -> Report:
        raise NotImplementedError

    def sheet(self) -> SheetMaker:
        raise NotImplementedError
