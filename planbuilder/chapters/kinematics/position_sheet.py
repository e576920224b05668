"""The homework sheet: data, scheme, both plans with their equations, and results."""

from functools import partial

from planbuilder.chapters.common.composition import Composition, Exhibit, table_panels, text_panels
from planbuilder.chapters.common.given import given_table
from planbuilder.chapters.common.plan_panels import PlanPanel
from planbuilder.chapters.common.schemes import LEAST_VECTOR, length_range, scheme_exhibit
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.kinematics.sheet_tables import position_tables
from planbuilder.construction.formulas import Scales
from planbuilder.construction.record import Construction, Step
from planbuilder.construction.text import Rich
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.layout.pages import Panel, fixed_panel, in_section
from planbuilder.drawing.layout.scales import ScaleRange
from planbuilder.drawing.paragraphs import headed, paragraph
from planbuilder.drawing.shapes import Block, stacked
from planbuilder.drawing.views.coriolis import coriolis_view, quarter_turns
from planbuilder.drawing.views.equations import stages, written
from planbuilder.drawing.views.mechanism import plain_view, position_view, scene_span
from planbuilder.drawing.views.tables import table_views
from planbuilder.linkage.kinematics.cycle import Position

_MOST_LARGE_LINES = 66


def compose_position(study: Study, frame: Frame) -> Composition:
    model, notation = study.model, study.notation
    (position,) = study.cycle.positions
    motion = study.at(position)
    constructions = [motion.construction(kind) for kind in ("velocity", "acceleration")]
    lines = sum(len(s.equations) + len(s.calculations) for c in constructions for s in c.steps)
    # Large letters on a long working would take the room of the plans.
    size = frame.roomy_lettering if lines <= _MOST_LARGE_LINES else 3.5
    span, least = scene_span(motion.scene), LEAST_VECTOR[frame.paper]
    extent = max(span.real, span.imag) or study.mechanism.size
    ranges = [length_range(study, extent, least * 1.1, 220, 480)]

    has_paths = study.mechanism.chain.stand_ins and study.mechanism.turns_fully
    sweep = study.sweep.scene if has_paths else None

    def scheme(scales: Scales) -> Block:
        view = position_view(model, motion, notation, scales["length"], size, sweep)
        heading = [
            notation.say("sheets.mechanism_plan"),
            notation.mu("mechanism", scales["length"]),
        ]
        block = headed(view, heading, size)
        lengths = written(motion.scene.record.steps, notation, {"mechanism": scales["length"]})
        return stacked([block, paragraph(lengths, size)], size) if lengths else block

    given = given_table(study)
    first = [*table_panels(given, notation, frame, size), Panel(scheme, ("length",))]
    panels = [*in_section("scheme", first), *replacement_panels(study, position, size)]
    plans: list[PlanPanel] = []
    for construction in constructions:
        kind = construction.kind
        heading = notation.say(f"sheets.{kind}_plan")
        plan = PlanPanel(study, construction, heading, kind, position, size, earlier=tuple(plans))
        plans.append(plan)
        ranges.append(ScaleRange(kind, plan.longest, least, 190, 330, model.sheet.scales.get(kind)))
        parts = [
            panel
            for number, steps in enumerate(stages(construction))
            for panel in text_panels(
                partial(_working, study, kind if number == 0 else None, steps),
                [ranges[-1]],
                size,
                kind,
            )
        ]
        panels += in_section(
            kind, [*parts, *coriolis_panels(study, construction, size), plan.panel()]
        )
    panels += in_section("results", _result_panels(study, position, frame, ranges[1:], size))

    def exhibits(scales: Scales) -> list[Exhibit]:
        return [
            scheme_exhibit(study, position, scales["length"]),
            *(plan.exhibit(scales) for plan in plans),
        ]

    return Composition(panels, ranges, exhibits, partial(position_tables, study, position), [given])


def _working(study: Study, kind: str | None, steps: list[Step], scales: Scales) -> list[Rich]:
    """One group's equations and calculations. The first group carries the plan's heading."""
    heading = [study.notation.say(f"sheets.{kind}_equations")] if kind else []
    return [*heading, *written(steps, study.notation, scales)]


def _result_panels(
    study: Study, position: Position, frame: Frame, reads: list[ScaleRange], size: float
) -> list[Panel]:
    def blocks(scales: Scales) -> list[Block]:
        return [
            block
            for table in position_tables(study, position, scales)
            for block in table_views(
                table, study.notation, size, frame.block_width, frame.block_height
            )
        ]

    names = tuple(each.name for each in reads)
    sample = blocks({each.name: each.candidates()[-1] for each in reads})
    if stacked(sample, 2 * size).height < max(0.4 * frame.block_height, 140):
        return [Panel(lambda scales: stacked(blocks(scales), 2 * size), reads=names, on_title=True)]

    def part(index: int, scales: Scales) -> Block:
        return blocks(scales)[index]

    return [
        Panel(partial(part, index), reads=names, on_title=index == len(sample) - 1)
        for index in range(len(sample))
    ]


def coriolis_panels(
    study: Study, construction: Construction, size: float, suffix: Rich = ""
) -> list[Panel]:
    heading = [(study.notation.say("sheets.coriolis"), suffix)]
    views = (coriolis_view(turn, study.notation, size) for turn in quarter_turns(construction))
    return [fixed_panel(headed(view, heading, size, 22 * size), "coriolis") for view in views]


def replacement_panels(study: Study, position: Position, size: float) -> list[Panel]:
    """The lower-pair mechanism that replaces one with higher pairs."""
    notation = study.notation

    def build(scales: Scales) -> Block:
        view = plain_view(
            study.model, study.at(position).scene, notation, scales["length"], size, replaced=True
        )
        return headed(
            view,
            [notation.say("sheets.replacement"), notation.mu("mechanism", scales["length"])],
            size,
        )

    return [Panel(build, ("length",))] if study.mechanism.chain.stand_ins else []
