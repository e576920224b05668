"""From a chapter's composition to its framed pages."""

from collections.abc import Sequence

from planbuilder.chapters.catalogue import CHAPTERS
from planbuilder.chapters.common.composition import Composition, Sheet
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.interface import Chapter
from planbuilder.core.errors import InputError
from planbuilder.core.names import latinised, nearest
from planbuilder.core.wording import Message
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.layout.pages import Layout
from planbuilder.drawing.papers import PAPERS
from planbuilder.drawing.shapes import Page


def chapter_named(name: str) -> Chapter:
    known = {chapter.name: chapter for chapter in CHAPTERS}
    if name not in known:
        names = {"name": name, "nearest": nearest(name, known), "known": list(known)}
        raise InputError(Message("sheets.unknown", **names), "--sheet")
    return known[name]


def sheet_chapters(study: Study, asked: Sequence[str] = ()) -> list[Chapter]:
    """Those whose sheets are asked for, or all that the file has data for."""
    stand_ins = {each.stands_in_for: each for each in CHAPTERS if each.applies(study.model)}
    chapters = list(dict.fromkeys(stand_ins.get(name) or chapter_named(name) for name in asked))
    for chapter in chapters:
        if not chapter.has_sheet(study.model):
            raise InputError(Message(chapter.key("chapter_no_data")), "--sheet")
    return chapters or [chapter for chapter in CHAPTERS if chapter.has_sheet(study.model)]


def sheet_names(study: Study, asked: Sequence[str] = ()) -> list[str]:
    return [chapter.name for chapter in sheet_chapters(study, asked)]


def frame_for(study: Study, paper: str | None = None) -> Frame:
    chosen = latinised(paper or study.model.sheet.paper).upper()
    if chosen not in PAPERS:
        raise InputError(Message("model.bad_choice", value=paper, options=list(PAPERS)), "--paper")
    return Frame(study.model.sheet.frame, chosen, study.model.language)


def make_sheet(study: Study, name: str, paper: str | None = None) -> Sheet:
    frame, chapter = frame_for(study, paper), chapter_named(name)
    subject = study.notation.word(chapter.key("chapter_title"))
    return lay_out(study, name, chapter.sheet().compose(study, frame), frame, subject)


def lay_out(study: Study, name: str, composition: Composition, frame: Frame, subject: str) -> Sheet:
    """Choose the scales, pack the pages and frame them. `subject` goes into the title block."""
    contents, scales = Layout(composition.panels, composition.ranges, frame).arrange(
        study.notation.mu_number
    )
    fields = {**study.model.sheet.title_block, "subject": subject}
    fields["title"] = fields["title"] or study.model.title
    if "length" in scales:
        times = scales["length"] * 1000
        number = study.notation.number
        fields["scale"] = f"1:{number(times)}" if times >= 1 else f"{number(1 / times)}:1"
    pages = [
        Page(
            frame.width,
            frame.height,
            (
                *frame.draw(index, len(contents), fields),
                *(g for block in blocks for g in block.groups),
            ),
            ". ".join(filter(None, (fields["title"], subject))),
        )
        for index, blocks in enumerate(contents)
    ]
    return Sheet(name, pages, scales, composition)
