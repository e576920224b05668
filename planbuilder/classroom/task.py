"""A student's task on A4: the scheme, the data and what to do. It gives no answer away."""

from collections.abc import Iterator, Sequence

from planbuilder.chapters.common import sizes
from planbuilder.chapters.common.composition import Composition
from planbuilder.chapters.common.conditions import load_conditions
from planbuilder.chapters.common.given import given_table, with_other_unknowns
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.interface import Chapter
from planbuilder.construction.table import Cell, Table
from planbuilder.construction.text import Rich, Script
from planbuilder.drawing.layout.blocks import Panel
from planbuilder.drawing.layout.pages import Layout
from planbuilder.drawing.views.mechanism import scene_span, task_view
from planbuilder.linkage.model.links import FRAME
from planbuilder.project.sheets import Sheet, frame_for, title_fields


def task_sheet(study: Study, number: str, chapters: Sequence[Chapter]) -> Sheet:
    """`chapters` are the parts of the work that the student is to do."""
    model, notation, frame = study.model, study.notation, frame_for(study, "A4")
    subject = notation.word("classroom.task", number=number)
    sheet, panels = Composition(study, frame), []
    # Where the task includes the synthesis, the sizes that it finds are answers.
    is_designed = any(each.name == "synthesis" for each in chapters)
    other = with_other_unknowns(study) if is_designed else study
    if model.has_links:
        with_frame = other.model.links[FRAME] == model.links[FRAME]
        scene = study.mechanism.scene()
        scale = sheet.scale(
            "scheme", max(scene_span(scene).real, scene_span(scene).imag), sizes.TASK_SCHEME
        )
        panels.append(
            Panel(
                lambda scales: task_view(model, scene, notation, scales["scheme"], with_frame),
                (scale,),
            )
        )
    uses_loads = any(chapter.uses_loads for chapter in chapters)
    tables = [given_table(study, None if other is study else other)] if model.has_links else []
    if uses_loads and not any(chapter.lists_masses for chapter in chapters):
        tables += _masses(study)
    for chapter in (each for each in chapters if each.keys):
        tables += chapter.sheet().compose(study, frame_for(study)).given
    for table in tables:
        panels += sheet.table(table)
    lines = [
        *_cycle(study),
        *(load_conditions(study) if uses_loads else ()),
        *(line for chapter in chapters for line in chapter.task_conditions(study)),
        notation.say("classroom.to_do"),
        *((f"{n}. ", notation.rich(each.to_do(study))) for n, each in enumerate(chapters, 1)),
    ]
    sheet.block(
        "task", subject, [*panels, *(panel for line in lines for panel in sheet.text([line]))]
    )
    pages = Layout(sheet.blocks, frame, notation).arrange().pages()
    return Sheet("task", frame, pages, title_fields(study, subject))


def _masses(study: Study) -> list[Table]:
    notation, links = study.notation, study.model.links.values()
    rows: list[list[Cell]] = [[k.id, k.mass, k.inertia] for k in links if k.mass or k.inertia]
    header = [
        notation.say("results.column_links"),
        notation.heading("m", "kg"),
        notation.heading(Script("J", "S"), "kg·m²"),
    ]
    return [Table("masses", notation.say("classroom.masses"), header, rows)] if rows else []


def _cycle(study: Study) -> Iterator[Rich]:
    if study.model.cycle:
        first, (start, end) = study.cycle.positions[0].number, study.cycle.span
        show = study.mechanism.show
        # The angle of an extreme position is an answer, so it is given only roughly.
        is_extreme = study.cycle.is_turn and study.cycle.stroke and study.model.cycle.start is None
        key = "from_extreme" if is_extreme else "from_value" if study.cycle.is_turn else "range"
        yield study.notation.say(
            f"classroom.cycle_{key}",
            first=first,
            start=show(round(start, -1) if is_extreme else start),
            end=show(end),
            link=study.cycle.output.link,
        )
