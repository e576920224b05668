"""The sheet of transfer functions: the scheme, the graphs over the cycle, and their extremes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from planbuilder.chapters.common.composition import Composition
from planbuilder.chapters.common.diagrams import Axis, Diagram, cycle_axis, show_diagrams
from planbuilder.chapters.common.figures import Exhibit
from planbuilder.chapters.common.schemes import length_scale
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.transfer.functions import Functions, functions_of
from planbuilder.chapters.transfer.report import extremes_table, values_table
from planbuilder.chapters.transfer.series import (
    Series,
    abscissa,
    advantage_series,
    further_series,
    output_series,
    pressure_series,
)
from planbuilder.chapters.transfer.worst_position import WorstPosition
from planbuilder.construction.arithmetic import NumberChain
from planbuilder.construction.formulas import Scales
from planbuilder.construction.record import Construction, Step
from planbuilder.construction.symbols import LinkRef, Symbol, Word
from planbuilder.construction.text import Rich, joined, plain
from planbuilder.core.wording import Message
from planbuilder.drawing.layout.blocks import Need
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.layout.scales import Sizes
from planbuilder.drawing.shapes import Pen
from planbuilder.drawing.views.equations import calculations
from planbuilder.drawing.views.graphs import Curve, Graph

_HEIGHTS = Sizes(28, 55, 110, 160)
_SCHEME = Sizes(70, 150, 260, 420)
_ADVANTAGE_SHOWN = 5.0
"""The graph of the advantage is cut off at this many times its least value, or higher."""
_PENS = (Pen.THICK, Pen.MEDIUM)


def compose(study: Study, frame: Frame) -> Composition:
    sheet, functions, say = Composition(study, frame), functions_of(study), study.notation.say
    values, extremes = values_table(study), extremes_table(study)
    sheet.results = lambda _: [values, extremes]
    steps = [*(step for loop in functions.loops for step in loop.steps), _range_step(study)]
    sheet.tell(Exhibit("turning", say("transfer.turning"), Construction("mechanism", steps)))

    def turning(chain: NumberChain, _: Scales) -> list[Rich]:
        told = ((study.notation.rich(e.reason), *calculations([e], chain, {})) for e in steps)
        return [line for lines in told for line in lines]

    worst = WorstPosition(study, functions)
    scale = length_scale(sheet, "length", worst.span, _SCHEME)
    figure = sheet.figure(
        "pressure", say(worst.key), worst.view, worst.span, scale, record=worst.record
    )
    shown = sheet.show(figure)
    working = sheet.text(lambda chain, _: calculations(worst.record.steps, chain, {}), Need.WORKING)
    sheet.block("turning", say("transfer.turning"), sheet.text(turning))
    sheet.block("scheme", figure.heading, [shown, *working])
    graphs, (symbol, unit) = _Graphs(study, functions), abscissa(study)
    x = Axis(study.notation.part(symbol.base), unit), cycle_axis(sheet, study)[1]
    blocks = {
        "functions": graphs.of_output(),
        "quality": graphs.of_quality(),
        "further": graphs.of_others(),
    }
    for name, diagrams in blocks.items():
        heading = say(f"transfer.graphs_{name}", link=LinkRef(functions.output.link))
        sheet.block(name, heading, show_diagrams(sheet, list(diagrams), x, _HEIGHTS))
    sheet.block("values", values.title, sheet.table(replace(values, title="")), Need.WORKING)
    remarks = sheet.text([study.notation.rich(each) for each in functions.notices()])
    panels = [*remarks, *sheet.table(replace(extremes, title=""))]
    sheet.block("results", extremes.title, panels, on_title=True)
    return sheet


def _range_step(study: Study) -> Step:
    mechanism, link = study.mechanism, LinkRef(study.model.drives[0].link)
    if study.cycle.is_turn:
        return Step("state", Message("transfer.turns_fully", link=link))
    start, end = (mechanism.show(each, wrap=False) for each in study.cycle.span)
    is_stopped = mechanism.is_rotary and not mechanism.turns_fully
    key = "transfer.only_swings" if is_stopped else "transfer.range"
    return Step("state", Message(key, link=link, start=start, end=end))


class _Graphs:
    def __init__(self, study: Study, functions: Functions) -> None:
        self.study, self.notation, self.functions = study, study.notation, functions
        self.x = np.abs(functions.fine.drive - functions.fine.drive[0])

    def _diagram(
        self, name: str, heading: Rich, series: Sequence[Series], top: float = np.inf
    ) -> Diagram:
        functions, notation, cycle = self.functions, self.notation, self.study.cycle
        curves = []
        for index, each in enumerate(series):
            values = each.measure(functions.fine)
            values = np.where(values > top, np.nan, values)
            label = notation.symbol(each.symbol) if len(series) > 1 else ""
            curves.append(Curve(self.x, values, label, _PENS[index % 2]))
        ticks = [(float(cycle.turned(each.value)), each.number) for each in functions.positions]
        ticks += [(cycle.length, functions.positions[0].number)] if cycle.is_turn else []
        letters = list(dict.fromkeys(notation.part(each.symbol.base) for each in series))
        symbol = series[0].symbol if len(series) == 1 else joined(letters)
        x_name = notation.heading(*abscissa(self.study))
        y_name = notation.heading(symbol, series[0].unit)
        graph = Graph(curves, x_name, y_name, ticks, is_angle=self.study.mechanism.is_rotary)
        return Diagram(name, heading, graph, Axis(plain(letters[0]), series[0].unit))

    def of_output(self) -> Iterator[Diagram]:
        """Each is the integral of the next, so a pole's rays are parallel to its chords."""
        functions = self.functions
        step = math.radians(1) if functions.mechanism.is_rotary else 1.0
        integrals = {
            "first": (
                "transfer_displacement",
                step * (1 if functions.output.slides else math.degrees(1)),
            ),
            "second": ("transfer_first", step),
        }
        for name, series in output_series(functions).items():
            diagram = self._diagram(
                f"transfer_{name}", self.notation.say(f"transfer.graph_{name}"), [series]
            )
            is_unbroken = not np.isnan(diagram.graph.curves[0].y).any()
            yield replace(diagram, integral=integrals.get(name) if is_unbroken else None)

    def of_quality(self) -> Iterator[Diagram]:
        functions, say = self.functions, self.notation.say
        if any(each.value > 1e-6 for each in functions.steepest.values()):
            series = [pressure_series(functions, each) for each in functions.driven]
            diagram = self._diagram("pressure_angle", say("transfer.graph_pressure"), series)
            if limit := functions.settings.limit:
                name = self.notation.symbol(Symbol("θ", (Word("transfer.index_limit"),)))
                curves = [
                    *diagram.graph.curves,
                    Curve(self.x, 0 * self.x + limit, name, Pen.DASHED),
                ]
                diagram = replace(diagram, graph=replace(diagram.graph, curves=curves))
            yield diagram
        if least := functions.least_advantage:
            usual = float(np.nanmedian(functions.advantage(functions.fine)))
            top = max(_ADVANTAGE_SHOWN * least.value, 2 * usual if math.isfinite(usual) else 0.0)
            yield self._diagram(
                "advantage", say("transfer.graph_advantage"), [advantage_series(functions)], top
            )

    def of_others(self) -> Iterator[Diagram]:
        for order, rank in ((1, "first"), (2, "second")):
            for name, series in further_series(self.functions, order).items():
                heading = self.notation.say(f"transfer.graph_{rank}_{name}")
                yield self._diagram(f"{rank}_{name}", heading, series)
