"""The truss sheet: the scheme with Bow's fields, the reactions, the diagram and the bar forces."""

from dataclasses import dataclass, replace
from functools import partial
from itertools import count

from planbuilder.chapters.common.composition import Composition, Exhibit, table_panels
from planbuilder.chapters.common.conditions import general_conditions
from planbuilder.chapters.common.plan_panels import PlanPanel
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.common.worded_steps import working_panels
from planbuilder.chapters.truss import report as results
from planbuilder.chapters.truss.cremona import Diagram
from planbuilder.chapters.truss.diagram_view import diagram_view
from planbuilder.chapters.truss.scheme_view import TrussScheme
from planbuilder.chapters.truss.working import working
from planbuilder.construction.formulas import Scales
from planbuilder.construction.record import Step
from planbuilder.construction.table import Table
from planbuilder.core.wording import Message
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.layout.pages import Panel
from planbuilder.drawing.layout.scales import ScaleRange
from planbuilder.drawing.paragraphs import headed
from planbuilder.drawing.shapes import Block
from planbuilder.drawing.views.mechanism import scene_span
from planbuilder.drawing.views.reveal import Reveal
from planbuilder.drawing.views.tables import table_views

_MOST_ROOMY_BARS = 15
_MOST_TOLD_STEPS = 12
"""A longer diagram is not retold in words on the sheet: its steps are all alike."""


@dataclass(eq=False, kw_only=True)
class DiagramPlan(PlanPanel):
    diagram: Diagram

    def draw(
        self, mu: float, reveal: Reveal | None = None, size: float = 3.5, first_detail: int = 1
    ) -> Block:
        numerals = None if reveal else count(first_detail)
        view = diagram_view(self.diagram, self.study.notation, mu, size, numerals, reveal)
        return view if reveal else headed(view, [self.study.notation.say("truss.legend")], 3.5)


def compose(study: Study, frame: Frame) -> Composition:
    model, notation, size = study.model, study.notation, frame.roomy_lettering
    truss, found = study.once(results.truss_of), study.once(results.diagram_of)
    diagram = found if isinstance(found, Diagram) else None
    bars, fields = len(truss.bars), diagram.fields if diagram else None
    size = size if bars <= _MOST_ROOMY_BARS else 3.5
    work, span = working(truss, model.gravity), scene_span(truss.scene)
    if not isinstance(found, Diagram):
        work.add(Step("state", found.reason))
    heading = notation.say("truss.scheme" if diagram else "truss.structure")
    mu_text = partial(notation.mu, "mechanism")
    extent = max(span.real, span.imag) or study.mechanism.size
    ranges = [
        ScaleRange(
            "length", extent, min(100 + 4 * bars, 500), 300, 620, model.sheet.scales.get("length")
        )
    ]

    def draw(mu: float, reveal: Reveal | None, size: float = 3.5) -> Block:
        scheme = TrussScheme(model, notation, truss, fields, mu, size)
        return scheme.view(work, reveal)

    def scheme(scales: Scales) -> Block:
        return headed(
            draw(scales["length"], None, size), [heading, mu_text(scales["length"])], size
        )

    given = [results.loads_table(study)] if truss.loads else []
    panels = [
        Panel(scheme, ("length",)),
        *(panel for table in given for panel in table_panels(table, notation, frame, size)),
        *working_panels(notation, "truss.reactions_heading", work.record.steps, size),
    ]
    plans = []
    if diagram:
        position, title = study.cycle.positions[0], notation.say("truss.diagram")
        plan = DiagramPlan(study, diagram.record, title, "force", position, size, diagram=diagram)
        reach = max(plan.span.real, plan.span.imag)
        ranges.append(
            ScaleRange(
                "force", reach, min(80 + 3 * bars, 300), 260, 420, model.sheet.scales.get("force")
            )
        )
        panels += [*working_panels(notation, "truss.order", _told(diagram), size), plan.panel()]
        plans.append(plan)
    panels += _result_panels(study, frame, ranges[1:], size)

    def exhibits(scales: Scales) -> list[Exhibit]:
        mu = scales["length"]
        first = Exhibit("truss", heading, work.record, {"mechanism": mu}, draw, mu, span, mu_text)
        return [first, *(plan.exhibit(scales) for plan in plans)]

    def tables(scales: Scales) -> list[Table]:
        return results.force_tables(study, scales.get("force"))

    return Composition(panels, ranges, exhibits, tables, given, list(general_conditions(study)))


def _told(diagram: Diagram) -> list[Step]:
    """The table holds what is read off the diagram, so only computed forces keep their lines."""
    steps = [
        replace(each, calculations=()) if each.marks else each for each in diagram.record.steps
    ]
    if len(steps) <= _MOST_TOLD_STEPS:
        return steps
    rule = Step("meet", Message("truss.joint_by_joint"))
    return [steps[0], rule, *(step for step in steps[1:] if step.action != "meet")]


def _result_panels(study: Study, frame: Frame, reads: list[ScaleRange], size: float) -> list[Panel]:
    built: dict[float | None, list[Block]] = {}

    def blocks(scales: Scales) -> list[Block]:
        mu = scales.get("force")
        if mu not in built:
            room = frame.block_width, min(frame.block_height, 400)
            tables = results.force_tables(study, mu)
            built[mu] = [
                b for table in tables for b in table_views(table, study.notation, size, *room)
            ]
        return built[mu]

    names = tuple(each.name for each in reads)
    last = len(blocks({each.name: each.candidates()[-1] for each in reads})) - 1
    return [
        Panel(partial(lambda n, scales: blocks(scales)[n], n), reads=names, on_title=n == last)
        for n in range(last + 1)
    ]
