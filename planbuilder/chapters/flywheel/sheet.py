"""The flywheel sheet: positions, analogues, graphs, the two methods, the rim and the law."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from planbuilder.chapters.common.composition import Composition, Exhibit, table_panels, text_panels
from planbuilder.chapters.common.conditions import load_conditions
from planbuilder.chapters.common.diagrams import DiagramPanel, cycle_axis, stacked_diagrams
from planbuilder.chapters.common.plan_panels import PlanPanel
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.flywheel.example import Example, analogue_plan, is_of_position
from planbuilder.chapters.flywheel.graphs import Graphs
from planbuilder.chapters.flywheel.record import mertsalov, rim_record
from planbuilder.chapters.flywheel.reduction import analogues
from planbuilder.chapters.flywheel.report import analysed, notices, summary_table
from planbuilder.chapters.flywheel.rim import Rim
from planbuilder.chapters.flywheel.rim_view import rim_view
from planbuilder.chapters.flywheel.sheet_tables import (
    analogue_table,
    cycle_table,
    for_sheet,
    given_table,
)
from planbuilder.construction.arithmetic import write_line
from planbuilder.construction.formulas import Calculation, Scales
from planbuilder.construction.record import Construction
from planbuilder.construction.table import Table
from planbuilder.construction.text import Rich
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.layout.pages import Panel
from planbuilder.drawing.layout.scales import ScaleRange
from planbuilder.drawing.paragraphs import headed
from planbuilder.drawing.shapes import Block
from planbuilder.drawing.views.equations import written
from planbuilder.drawing.views.mechanism import scene_span
from planbuilder.drawing.views.positions import cycle_view
from planbuilder.drawing.views.reveal import Reveal
from planbuilder.linkage.kinematics.cycle import Position
from planbuilder.linkage.model.drives import CycleSettings


class AnaloguePlan(PlanPanel):
    """A velocity plan whose μ is in metres, and which must not pass for one of true velocities."""

    def mu_text(self, mu: float) -> Rich:
        return self.study.notation.mu("velocity", mu, "m")

    def draw(
        self, mu: float, reveal: Reveal | None = None, size: float = 3.5, first_detail: int = 1
    ) -> Block:
        block = super().draw(mu, reveal, size, first_detail)
        groups = tuple(
            replace(group, data={**group.data, "view": "analogues"})
            if group.data.get("view") == "velocity"
            else group
            for group in block.groups
        )
        return replace(block, groups=groups)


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


class FlywheelSheet:
    def __init__(self, study: Study, frame: Frame) -> None:
        self.dynamics = analysed(study)
        self.study = study = _with_cycle(study)
        self.frame, self.notation, self.cycle = frame, study.notation, study.cycle
        self.worked = _worked_position(study)
        self.panels: list[Panel] = []
        self.ranges = [cycle_axis(study)[1]]
        self.exhibits: list[Callable[[Scales], Exhibit]] = []
        self.working: list[Callable[[Scales], list[Rich]]] = []

    def compose(self) -> Composition:
        graphs, example = Graphs(self.study), Example(self.study, self.worked)
        self._positions()
        self._plans()
        self._calculation("reduction", example.reduction())
        self._graphs(graphs.loads())
        self._graphs(graphs.inertia())
        self._methods(graphs, mertsalov(example))
        if self.dynamics.rim:
            self._rim(self.dynamics.rim)
        self._calculation("law", example.law())
        self._graphs(graphs.law())
        study, set_table = (
            self.study,
            partial(table_panels, notation=self.notation, frame=self.frame),
        )
        panels = [
            *self.panels,
            *self._working(),
            *set_table(for_sheet(cycle_table(study, brief=True))),
            *set_table(for_sheet(summary_table(study)), on_title=True),
        ]

        def tables(_: Scales) -> list[Table]:
            found = (table(study) for table in (analogue_table, cycle_table, summary_table))
            return list(map(for_sheet, found))

        return Composition(
            panels,
            self.ranges,
            lambda scales: [each(scales) for each in self.exhibits],
            tables,
            [given_table(study)],
            list(load_conditions(study)),
        )

    def _positions(self) -> None:
        study, heading = self.study, self.notation.say("sheets.positions")
        motions = {position: study.at(position) for position in self.cycle.positions}
        span = scene_span(study.sweep.scene)
        extent = max(span.real, span.imag) or study.mechanism.size
        fixed = study.model.sheet.scales.get("length")
        self.ranges.append(ScaleRange("length", extent, 110, 200, 340, fixed))
        view = partial(cycle_view, self.cycle, motions, study.sweep.scene, self.notation)
        self._figure(
            Exhibit("positions", heading, span=span, is_dense=True), "length", view, 70 + 75j
        )

    def _rim(self, rim: Rim) -> None:
        record, heading = rim_record(self.dynamics, rim), self.notation.say("flywheel.rim_diagram")
        self.ranges.append(ScaleRange("rim", rim.diameter, 45, 60, 130))
        self._write(self._heading("rim"), lambda _: record)
        exhibit = Exhibit("rim", heading, record, span=complex(rim.width, rim.diameter))
        self._figure(exhibit, "rim", partial(rim_view, rim, self.notation), 45 + 38j)

    def _figure(
        self, exhibit: Exhibit, scale: str, view: Callable[[float], Block], margins: complex
    ) -> None:
        """A drawing to a scale of length."""
        mu_text = partial(self.notation.mu, "mechanism")

        def build(scales: Scales) -> Block:
            return headed(view(scales[scale]), [exhibit.heading, mu_text(scales[scale])], 3.5)

        def estimate(scales: Scales) -> tuple[float, float]:
            size = exhibit.span / scales[scale] + margins
            return size.real, size.imag

        self.panels.append(Panel(build, (scale,), estimate))
        drawn = replace(exhibit, draw=lambda mu, _: view(mu), mu_text=mu_text)
        self.exhibits.append(lambda scales: replace(drawn, mu=scales[scale]))

    def _plans(self) -> None:
        """The equations once, then the plans. Only the worked position's is retold step by step."""
        study, say, main = self.study, self.notation.say, self.worked
        plans, singular = [], []
        for position in self.cycle.positions:
            motion = analogues(study.mechanism, position.value)
            if motion.singular[0]:
                singular.append(position.number)
                continue
            record = analogue_plan(motion) if position == main else motion.construction("velocity")
            heading = say("flywheel.analogue_brief", number=position.number)
            plans.append(AnaloguePlan(study, record, heading, "analogues", position, brief=True))
        shown = next(plan for plan in plans if plan.position == main)
        lines = [
            say("flywheel.analogue_equations"),
            *written(shown.construction.steps, self.notation, None),
            *map(self.notation.rich, shown.construction.remarks),
            *([say("sheets.singular_positions", numbers=singular)] if singular else []),
        ]
        equations = text_panels(lambda _: lines, [], series="analogues") if len(lines) > 1 else []
        self.panels += [replace(panel, is_text=False) for panel in equations]
        self.panels += [plan.panel("analogues") for plan in plans]
        sizes = sorted(plan.longest for plan in plans)
        typical = max(sizes[len(sizes) // 2], sizes[-1] / 2)
        self.ranges.append(ScaleRange("analogues", typical, 28, 60, 100))

        def exhibit(plan: PlanPanel, scales: Scales) -> Exhibit:
            whole = plan.exhibit(scales, say("flywheel.analogue_plan", number=plan.position.number))
            record = whole.construction if plan is shown else None
            return replace(whole, topic="analogues", construction=record)

        self.exhibits += [
            partial(exhibit, plan) for plan in sorted(plans, key=lambda p: p != shown)
        ]

    def _graphs(self, diagrams: list[DiagramPanel]) -> None:
        if diagrams:
            self.panels += stacked_diagrams(diagrams, self.frame)
            for diagram in diagrams:
                # Each further curve needs room for its name.
                least = 18 + 5 * min(len(diagram.graph.curves), 4)
                self.ranges.append(diagram.y_range(least, 2 * least, 90))
            self.exhibits += [diagram.exhibit for diagram in diagrams]

    def _methods(self, graphs: Graphs, record: Construction) -> None:
        """Mertsalov's diagram and Wittenbauer's, to one scale of energy."""
        diagrams = [graphs.mertsalov(record)]
        if check := graphs.wittenbauer():
            diagrams.append(check)
            self.ranges.append(ScaleRange("J", check.graph.span.real, 55, 110, 160))
        extent = max(diagram.graph.span.imag for diagram in diagrams)
        self.ranges.append(ScaleRange("T", extent, 75, 190, 200))
        for diagram in diagrams:
            self.panels.append(diagram.panel(None))
            self.exhibits.append(diagram.exhibit)
            self._write(self._heading(diagram.name), diagram.record)

    def _heading(self, name: str) -> Rich:
        material = Message(f"flywheel.{self.dynamics.settings.material.name}")
        return self.notation.say(f"flywheel.{name}", material=material)

    def _calculation(self, name: str, record: Construction) -> None:
        heading, position = self._heading(name), self.worked
        self._write(heading, lambda _: record)
        heading = (heading, self.notation.say("sheets.at_position", number=position.number))
        self.exhibits.append(lambda _: Exhibit(name, heading, record, position=position))

    def _write(self, heading: Rich, record: Callable[[Scales], Construction]) -> None:
        def lines(scales: Scales) -> list[Rich]:
            made = record(scales)
            remarks = map(self.notation.rich, made.remarks)
            found = [self._line(each, scales) for step in made.steps for each in step.calculations]
            return [heading, *filter(None, found), *remarks]

        self.working.append(lines)

    def _line(self, calculation: Calculation, scales: Scales) -> Rich:
        """What a graph shows is written as a formula; one position's numbers are for the note."""
        line = write_line(calculation, self.notation, scales, stacked=False)
        if not is_of_position(calculation):
            return line.text
        return (line.symbol, " = ", line.formula) if line.formula else ""

    def _working(self) -> list[Panel]:
        """The calculations in the order of the work, and then any warning."""
        reads = [each for each in self.ranges if each.name in ("T", "J")]
        warnings = list(map(self.notation.rich, notices(self.dynamics)))
        texts = [*self.working, *([lambda _: warnings] if warnings else [])]
        return [panel for lines in texts for panel in text_panels(lines, reads, series="working")]


def compose(study: Study, frame: Frame) -> Composition:
    return FlywheelSheet(study, frame).compose()
