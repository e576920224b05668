"""The synthesis sheet: the conditions, the construction with its working, and the check."""

from planbuilder.chapters.common.composition import Composition
from planbuilder.chapters.common.schemes import length_scale
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.synthesis import report
from planbuilder.chapters.synthesis.analysis import design_of
from planbuilder.chapters.synthesis.view import SynthesisView
from planbuilder.construction.arithmetic import NumberChain
from planbuilder.construction.formulas import Scales
from planbuilder.construction.text import Rich
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.layout.scales import Sizes
from planbuilder.drawing.views.equations import calculations

_FIGURE = Sizes(80, 170, 520, 720)


def compose(study: Study, frame: Frame) -> Composition:
    sheet, say = Composition(study, frame, frame.roomy_lettering), study.notation.say
    design = study.once(design_of)
    view = SynthesisView(study, design)
    scale = length_scale(sheet, "length", view.span, _FIGURE)
    heading = say("synthesis.figure")
    figure = sheet.figure(
        "synthesis",
        heading,
        view,
        view.span,
        scale,
        record=design.record,
        is_dense=len(design.record.steps) > 7,
    )
    sheet.given = [report.given_table(study)]
    sheet.block("given", say("results.given"), sheet.table(sheet.given[0]))
    sheet.block("figure", heading, [sheet.show(figure)])

    def lines(chain: NumberChain, _: Scales) -> list[Rich]:
        return [
            line
            for number, step in enumerate(design.record.steps, 1)
            for line in (
                (f"{number}. ", study.notation.rich(step.reason)),
                *calculations([step], chain, {}),
            )
        ]

    sheet.block("working", say("synthesis.working"), sheet.text(lines))
    tables = report.tables(study, None)
    sheet.results = lambda _: tables
    panels = [panel for each in tables for panel in sheet.worked_table(each)]
    sheet.block("results", say("sheets.results"), panels, on_title=True)
    return sheet
