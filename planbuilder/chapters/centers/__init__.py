"""Instant centres."""

from planbuilder.chapters.interface import Chapter, Report, SheetMaker


class CentersChapter(Chapter):
    name = "centers"

    def report(self) -> Report:
        raise NotImplementedError

    def sheet(self) -> SheetMaker:
        raise NotImplementedError
