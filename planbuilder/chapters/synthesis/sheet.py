"""The synthesis sheet: the conditions, the construction with its working, and the check."""

from planbuilder.chapters.common import sizes
from planbuilder.chapters.common.composition import Composition
from planbuilder.chapters.common.schemes import length_scale
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.common.worded_steps import worded
from planbuilder.chapters.synthesis import report
from planbuilder.chapters.synthesis.analysis import design_of
from planbuilder.chapters.synthesis.view import SynthesisView
from planbuilder.drawing.layout.frames import Frame


def compose(study: Study, frame: Frame) -> Composition:
    sheet, say = Composition(study, frame, frame.roomy_lettering), study.notation.say
    design = study.once(design_of)
    view = SynthesisView(study, design)
    scale = length_scale(sheet, "length", view.span, sizes.MAIN_SCHEME)
    heading = say("synthesis.figure")
    figure = sheet.figure("synthesis", heading, view, view.span, scale, record=design.record)
    sheet.given = [report.given_table(study)]
    sheet.block("figure", heading, [sheet.show(figure)])
    lines = [*sheet.table(sheet.given[0]), *worded(sheet, design.record.steps)]
    sheet.block("working", say("synthesis.working"), lines)
    tables = report.tables(study, None)
    sheet.results = lambda _: tables
    panels = [panel for each in tables for panel in sheet.worked_table(each)]
    sheet.block("results", say("sheets.results"), panels, on_title=True)
    return sheet
