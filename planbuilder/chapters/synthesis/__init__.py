"""Dimensional synthesis."""

from planbuilder.chapters.interface import Chapter, Report, SheetMaker


class SynthesisChapter(Chapter):
    name = "synthesis"

    def report(self) -> Report:
        raise NotImplementedError

    def sheet(self) -> SheetMaker:
        raise NotImplementedError
