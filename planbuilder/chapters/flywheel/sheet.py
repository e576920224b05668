"""The flywheel sheet: positions, analogues, graphs, the two methods, the rim and the law."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from planbuilder.chapters.common import sizes
from planbuilder.chapters.common.composition import Composition
from planbuilder.chapters.common.conditions import load_conditions
from planbuilder.chapters.common.diagrams import Axis, Diagram, Stack, cycle_axis, show_diagrams
from planbuilder.chapters.common.figures import Exhibit, VectorPlan
from planbuilder.chapters.common.schemes import positions_figure
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.flywheel.diagrams_view import mertsalov_view, wittenbauer_view
from planbuilder.chapters.flywheel.example import Example, analogue_plan, is_of_position
from planbuilder.chapters.flywheel.graphs import Graphs
from planbuilder.chapters.flywheel.law import state_at
from planbuilder.chapters.flywheel.record import mertsalov, rim_record, wittenbauer
from planbuilder.chapters.flywheel.report import analysed, notices, summary_table
from planbuilder.chapters.flywheel.rim import Rim
from planbuilder.chapters.flywheel.rim_view import rim_view
from planbuilder.chapters.flywheel.sheet_tables import (
    analogue_table,
    cycle_table,
    for_sheet,
    given_table,
)
from planbuilder.chapters.flywheel.symbols import INERTIA, WORK
from planbuilder.construction.arithmetic import NumberChain
from planbuilder.construction.formulas import Scales
from planbuilder.construction.record import Construction
from planbuilder.construction.text import Rich
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message
from planbuilder.drawing.layout.blocks import Need, Panel
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.shapes import Block
from planbuilder.drawing.views.equations import equations
from planbuilder.drawing.views.graphs import Graph
from planbuilder.drawing.views.reveal import Reveal
from planbuilder.linkage.forces.reduction import analogues
from planbuilder.linkage.kinematics.cycle import Position
from planbuilder.linkage.model.drives import CycleSettings

_ENERGY = Axis("T", WORK)


class _AnaloguePlan(VectorPlan):
    """A velocity plan whose μ is in metres, and which must not pass for one of true velocities."""

    def mu_text(self, mu: float) -> Rich:
        return self.study.notation.mu("velocity", mu, "m")

    def data(self, mu: float) -> dict[str, str]:
        return {**super().data(mu), "view": "analogues"}


def _with_cycle(study: Study) -> Study:
    """A project without ``[cycle]`` is drawn in the usual positions from its drive's angle."""
    model = study.model
    return (
        study
        if model.cycle
        else Study(replace(model, cycle=CycleSettings(start=study.mechanism.start)))
    )


def _worked_position(study: Study) -> Position:
    """The position whose numbers are written out: the bold one, unless that is singular."""
    for position in (study.cycle.main_position, *study.cycle.positions):
        if not study.at(position).singular[0]:
            return position
    raise InputError(Message("flywheel.all_singular"), "cycle")


def compose(study: Study, frame: Frame) -> Composition:
    return _FlywheelSheet(study, frame).compose()


class _FlywheelSheet:
    def __init__(self, study: Study, frame: Frame) -> None:
        self.dynamics = analysed(study)
        self.study = study = _with_cycle(study)
        self.sheet, self.say = Composition(study, frame), study.notation.say
        self.worked, self.graphs = _worked_position(study), Graphs(study)
        self.x = cycle_axis(self.sheet, study)

    def compose(self) -> Composition:
        sheet, study, graphs, say = self.sheet, self.study, self.graphs, self.say
        sheet.given, sheet.conditions = [given_table(study)], list(load_conditions(study))
        example = Example(study, self.worked)
        positions = positions_figure(sheet, study, sizes.GROUPS_TOGETHER)
        sheet.block("positions", positions.heading, [sheet.show(positions)])
        self._plans()
        formulas = self._calculation("reduction", example.reduction())
        diagrams = graphs.loads()
        loads = show_diagrams(sheet, diagrams[:-2], self.x)
        works = show_diagrams(sheet, diagrams[-2:], self.x)
        secondary = [replace(panel, need=Need.SECONDARY) for panel in loads]
        sheet.block("works", say("flywheel.reduction"), [*secondary, *works, *formulas])
        sheet.block(
            "inertia", say("flywheel.inertia_block"), show_diagrams(sheet, graphs.inertia(), self.x)
        )
        self._methods(mertsalov(example))
        if self.dynamics.rim:
            self._rim(self.dynamics.rim)
        formulas = self._calculation("law", example.law())
        sheet.block(
            "law", say("flywheel.law"), [*show_diagrams(sheet, graphs.law(), self.x), *formulas]
        )
        table = for_sheet(cycle_table(study, brief=True))
        sheet.block("table", table.title, sheet.table(replace(table, title="")), Need.SECONDARY)
        warnings = sheet.text([study.notation.rich(each) for each in notices(self.dynamics)])
        summary = replace(summary_table(study), title="")
        panels = sheet.table(lambda chain, _: for_sheet(chain.table(summary)))
        sheet.block("results", say("sheets.results"), [*warnings, *panels], on_title=True)
        tables = (analogue_table, cycle_table, summary_table)
        sheet.results = lambda _: [for_sheet(table(study)) for table in tables]
        return sheet

    def _plans(self) -> None:
        """The equations once, then the plans. Only the worked position's is retold step by step."""
        study, sheet, say, plans, singular = self.study, self.sheet, self.say, [], []
        for position in study.cycle.positions:
            motion = analogues(study.cycle, position.value)
            if motion.singular[0]:
                singular.append(position.number)
                continue
            is_worked = position == self.worked
            record = analogue_plan(motion) if is_worked else motion.construction("velocity")
            plans.append(_AnaloguePlan(study, record, position, brief=True))
        shown = next(plan for plan in plans if plan.position == self.worked)
        lines = [
            *equations(shown.record.steps, study.notation),
            *map(study.notation.rich, shown.record.remarks),
            *([say("sheets.singular_positions", numbers=singular)] if singular else []),
        ]
        lengths = sorted(plan.longest for plan in plans)
        scale = sheet.scale(
            "analogues", max(lengths[len(lengths) // 2], lengths[-1] / 2), sizes.ANALOGUE_PLAN
        )
        panels, figures = [replace(panel, flow="row") for panel in sheet.text(lines)], {}
        for plan in plans:
            number = plan.position.number
            figure = plan.figure(say("flywheel.analogue_plan", number=number), scale)
            figures[plan] = replace(
                figure, topic="analogues", record=plan.record if plan is shown else None
            )
            panels.append(
                sheet.plan(plan, figure, caption=say("sheets.position", number=number), flow="row")
            )
        for plan in sorted(plans, key=lambda each: each is not shown):
            sheet.tell(figures[plan].exhibit)
        sheet.block("analogues", say("flywheel.analogue_plans"), panels, Need.WORKING)

    def _methods(self, record: Construction) -> None:
        """Mertsalov's diagram and Wittenbauer's, to one scale of energy."""
        sheet, notation, dynamics = self.sheet, self.study.notation, self.dynamics
        first, second = self.graphs.mertsalov(), self.graphs.wittenbauer()
        energy = sheet.scale("T", max(g.span.imag for g in (first, second) if g), sizes.MAIN_GRAPH)

        def by_mertsalov(graph: Graph, mu_x: float, mu_y: float, reveal: Reveal | None) -> Block:
            return mertsalov_view(graph, record, notation, mu_x, mu_y, reveal)

        def by_wittenbauer(graph: Graph, mu_x: float, mu_y: float, reveal: Reveal | None) -> Block:
            own = wittenbauer(dynamics, {"J": mu_x, "T": mu_y})
            return wittenbauer_view(graph, own, notation, mu_x, mu_y, reveal, numbered=numbered)

        diagram = Diagram(
            "mertsalov", self.say("flywheel.mertsalov_diagram"), first, _ENERGY, by_mertsalov
        )
        self._method(Stack(notation, [diagram], *self.x, energy), lambda _: record, Need.ESSENTIAL)
        if second:
            cycle, state = self.study.cycle, state_at(self.study, self.study.cycle.values)
            places = (state.variable_inertia + 1j * state.energy).tolist()
            numbered = list(zip((each.number for each in cycle.positions), places, strict=True))
            heading = self.say("flywheel.wittenbauer_diagram")
            diagram = Diagram("wittenbauer", heading, second, _ENERGY, by_wittenbauer)
            inertia = sheet.scale("J", second.span.real, sizes.SIDE_PLAN)
            stack = Stack(notation, [diagram], Axis("J", INERTIA), inertia, energy)
            self._method(stack, partial(wittenbauer, dynamics), Need.WORKING)

    def _method(self, stack: Stack, record: Callable[[Scales], Construction], need: Need) -> None:
        (diagram,), notation = stack.diagrams, stack.notation

        def exhibit(scales: Scales) -> Exhibit:
            told = replace(
                stack.exhibit_of(diagram, scales),
                topic=diagram.name,
                construction=record(scales),
                scales=scales,
            )
            if stack.x_scale is self.x[1]:
                return told
            # Off the sheet the tangents keep their angles, so both scales change together.
            ratio, span = scales[stack.x_scale.name] / told.mu, diagram.graph.span
            return replace(
                told,
                draw=lambda mu, reveal: diagram.draw(notation, ratio * mu, mu, reveal),
                span=complex(span.real / ratio, span.imag),
                mu_text=lambda mu: stack.mu_text(diagram, ratio * mu, mu),
            )

        self.sheet.tell(exhibit)
        self.sheet.block(diagram.name, diagram.heading, [stack.panel(), *self._lines(record)], need)

    def _rim(self, rim: Rim) -> None:
        sheet, record = self.sheet, rim_record(self.dynamics, rim)
        figure = sheet.figure(
            "rim",
            self.say("flywheel.rim_diagram"),
            lambda mu, _, __: rim_view(rim, sheet.notation, mu),
            complex(rim.width, rim.diameter),
            sheet.scale("rim", rim.diameter, sizes.SMALL_FIGURE),
            record=record,
        )
        material = Message(f"flywheel.{self.dynamics.settings.material.name}")
        panels = [sheet.show(figure, caption=""), *self._lines(lambda _: record)]
        sheet.block("rim", self.say("flywheel.rim", material=material), panels)

    def _calculation(self, name: str, record: Construction) -> list[Panel]:
        heading = (
            self.say(f"flywheel.{name}"),
            self.say("sheets.at_position", number=self.worked.number),
        )
        self.sheet.tell(Exhibit(name, heading, record, position=self.worked))
        return self._lines(lambda _: record)

    def _lines(self, record: Callable[[Scales], Construction]) -> list[Panel]:
        """What a graph shows is written as a formula; one position's numbers are for the note."""

        def lines(chain: NumberChain, scales: Scales) -> list[Rich]:
            made, found = record(scales), list[Rich]()
            for calculation in made.calculations:
                line = chain.line(calculation, scales, stacked=False)
                if not is_of_position(calculation):
                    found.append(line.text)
                elif line.formula:
                    found.append((line.symbol, " = ", line.formula))
            return [*found, *map(chain.notation.rich, made.remarks)]

        return self.sheet.text(lines)
