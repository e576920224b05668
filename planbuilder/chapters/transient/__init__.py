"""The transient law of motion."""

from planbuilder.chapters.interface import Chapter, Report, SheetMaker


class TransientChapter(Chapter):
    name = "transient"

    def report(self) -> Report:
        raise NotImplementedError

    def sheet(self) -> SheetMaker:
        raise NotImplementedError
