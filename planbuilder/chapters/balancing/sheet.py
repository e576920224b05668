"""The balancing sheet: the scheme before and after, the working, the paths and the force."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from planbuilder.chapters.balancing import report as results
from planbuilder.chapters.balancing.analysis import Balance
from planbuilder.chapters.balancing.path_view import paths_span, paths_view
from planbuilder.chapters.balancing.scheme_view import BalancingViews, balance_span
from planbuilder.chapters.common.composition import Composition, Exhibit, table_panels
from planbuilder.chapters.common.diagrams import (
    Axis,
    DiagramPanel,
    cycle_axis,
    cycle_curve,
    cycle_graph,
)
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.common.worded_steps import working_panels
from planbuilder.construction.formulas import Scales
from planbuilder.construction.record import Construction
from planbuilder.construction.text import Rich
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.layout.pages import Panel
from planbuilder.drawing.layout.scales import ScaleRange
from planbuilder.drawing.paragraphs import headed
from planbuilder.drawing.shapes import Block, Pen
from planbuilder.drawing.views.reveal import Reveal

_Draw = Callable[[float, Reveal | None, float], Block]


def compose(study: Study, frame: Frame) -> Composition:
    model, notation, size = study.model, study.notation, frame.roomy_lettering
    balance = study.once(results.balance_of)
    views = BalancingViews(model, notation, balance, study.sweep.scene)
    spans = {"length": balance_span(balance), "center": paths_span(balance)}
    extent = {name: max(span.real, span.imag) for name, span in spans.items()}
    ranges = [
        ScaleRange("length", extent["length"], 90, 230, 480, model.sheet.scales.get("length")),
        ScaleRange("center", extent["center"], 70, 170, 280),
    ]
    mu_text = partial(notation.mu, "mechanism")
    after = "balanced" if balance.design.share is None else "partly_balanced"
    figures: list[tuple[str, str, _Draw, Construction | None]] = [
        ("unbalanced", "length", views.before, None),
        (after, "length", views.after, balance.design.record),
        ("paths", "center", partial(paths_view, balance, notation), balance.paths),
    ]

    def build(heading: Rich, scale: str, draw: _Draw, scales: Scales) -> Block:
        return headed(draw(scales[scale], None, size), [heading, mu_text(scales[scale])], size)

    before, balanced, paths = (
        Panel(partial(build, notation.say(f"balancing.{key}"), scale, draw), (scale,))
        for key, scale, draw, _ in figures
    )
    diagrams = _force_diagrams(study, balance)
    ranges += [each for d in diagrams for each in (cycle_axis(study)[1], d.y_range(35, 90, 140))]
    given, *found = [
        results.given_table(study),
        *results.counterweight_tables(study),
        results.comparison_table(study),
    ]
    panels = [
        *table_panels(given, notation, frame, size),
        before,
        *working_panels(notation, "balancing.working", balance.design.record.steps, size),
        balanced,
        *working_panels(notation, "balancing.center", balance.paths.steps, size),
        paths,
        *(diagram.panel() for diagram in diagrams),
    ]
    for table in found:
        panels += table_panels(table, notation, frame, size, on_title=table is found[-1])

    def exhibits(scales: Scales) -> list[Exhibit]:
        drawn = [
            Exhibit(
                "balancing",
                notation.say(f"balancing.{key}"),
                record,
                {"mechanism": scales[scale]},
                partial(_for_retelling, draw),
                scales[scale],
                spans[scale],
                mu_text,
                balance.position,
            )
            for key, scale, draw, record in figures
        ]
        return [*drawn, *(diagram.exhibit(scales) for diagram in diagrams)]

    return Composition(panels, ranges, exhibits, lambda _: found, [given])


def _for_retelling(draw: _Draw, mu: float, reveal: Reveal | None) -> Block:
    return draw(mu, reveal, 3.5)


def _force_diagrams(study: Study, balance: Balance) -> list[DiagramPanel]:
    """None where there is no inertia force to show."""
    notation = study.notation
    if not (balance.before.largest_force or balance.after.largest_force):
        return []
    before, after = (
        cycle_curve(study, np.abs(state.force), notation.say(f"balancing.{when}"))
        for when, state in balance.states.items()
    )
    graph = cycle_graph(
        study,
        [replace(before, pen=Pen.MEDIUM), after],
        notation.heading(results.INERTIA_FORCE, "N"),
    )
    if not study.model.cycle:
        turned = study.cycle.turned
        ticks = [(float(turned(each.value)), each.number) for each, _ in balance.before.numbered]
        graph = replace(graph, ticks=ticks)
    heading = notation.say("balancing.force_diagram")
    return [DiagramPanel(graph, heading, cycle_axis(study)[0], Axis("shaking", "F", "N"), notation)]
