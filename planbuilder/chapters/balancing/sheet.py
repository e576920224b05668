"""The balancing sheet: the scheme before and after, the working, the paths and the force."""

from dataclasses import replace
from functools import partial

import numpy as np

from planbuilder.chapters.balancing import report as results
from planbuilder.chapters.balancing.analysis import Balance
from planbuilder.chapters.balancing.path_view import paths_span, paths_view
from planbuilder.chapters.balancing.scheme_view import BalancingViews, balance_span
from planbuilder.chapters.common import sizes
from planbuilder.chapters.common.composition import Composition
from planbuilder.chapters.common.diagrams import (
    Axis,
    Diagram,
    cycle_axis,
    cycle_curve,
    cycle_graph,
    show_diagrams,
)
from planbuilder.chapters.common.figures import View
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.common.worded_steps import worded
from planbuilder.construction.record import Construction
from planbuilder.drawing.layout.blocks import Need, Panel
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.layout.scales import ScaleRange
from planbuilder.drawing.shapes import Pen


def compose(study: Study, frame: Frame) -> Composition:
    sheet, notation = Composition(study, frame, frame.roomy_lettering), study.notation
    balance, say = study.once(results.balance_of), notation.say
    views = BalancingViews(study.model, notation, balance, study.sweep.scene)
    sheet.given = [results.given_table(study)]

    def figure(
        key: str, view: View, span: complex, scale: ScaleRange, record: Construction | None
    ) -> Panel:
        told = {"record": record, "position": balance.position}
        return sheet.show(
            sheet.figure("balancing", say(f"balancing.{key}"), view, span, scale, **told)
        )

    span = balance_span(balance)
    scale = sheet.scale("length", max(span.real, span.imag), sizes.GROUPS_TOGETHER, "length")
    before = figure("unbalanced", views.before, span, scale, None)
    sheet.block("before", before.caption, [before, *sheet.table(sheet.given[0])])
    record, key = (
        balance.design.record,
        "balanced" if balance.design.share is None else "partly_balanced",
    )
    after = figure(key, views.after, span, scale, record)
    sheet.block("after", after.caption, [after, *worded(sheet, record.steps)])
    span = paths_span(balance)
    scale = sheet.scale("center", max(span.real, span.imag), sizes.SIDE_FIGURE)
    paths = figure("paths", partial(paths_view, balance, notation), span, scale, balance.paths)
    sheet.block("paths", paths.caption, [paths, *worded(sheet, balance.paths.steps, Need.WORKING)])
    if balance.before.largest_force or balance.after.largest_force:
        diagram = _force_diagram(study, balance)
        panels = show_diagrams(sheet, [diagram], cycle_axis(sheet, study))
        sheet.block("force", diagram.heading, panels, Need.WORKING)
    tables = [*results.counterweight_tables(study), results.comparison_table(study)]
    sheet.results = lambda _: tables
    panels = [p for each in tables for p in sheet.worked_table(each)]
    sheet.block("results", say("sheets.results"), panels, on_title=True)
    return sheet


def _force_diagram(study: Study, balance: Balance) -> Diagram:
    notation = study.notation
    before, after = (
        cycle_curve(study, np.abs(state.force), notation.say(f"balancing.{when}"))
        for when, state in balance.states.items()
    )
    curves = [replace(before, pen=Pen.MEDIUM), after]
    graph = cycle_graph(study, curves, notation.heading(results.INERTIA_FORCE, "N"))
    if not study.model.cycle:
        turned = study.cycle.turned
        ticks = [(float(turned(each.value)), each.number) for each, _ in balance.before.numbered]
        graph = replace(graph, ticks=ticks)
    return Diagram("shaking", notation.say("balancing.force_diagram"), graph, Axis("F", "N"))
