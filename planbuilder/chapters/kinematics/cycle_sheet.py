"""The course project's sheet: all positions, their plans, the diagrams and the results."""

from dataclasses import replace
from functools import partial

import numpy as np

from planbuilder.chapters.common.composition import Composition, Exhibit, table_panels, text_panels
from planbuilder.chapters.common.diagrams import (
    Axis,
    DiagramPanel,
    cycle_axis,
    cycle_curve,
    cycle_graph,
    stacked_diagrams,
)
from planbuilder.chapters.common.given import given_table
from planbuilder.chapters.common.plan_panels import PlanPanel
from planbuilder.chapters.common.schemes import length_range, scheme_exhibit
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.kinematics.position_sheet import coriolis_panels, replacement_panels
from planbuilder.chapters.kinematics.report import stroke_table
from planbuilder.chapters.kinematics.sheet_tables import plan_table
from planbuilder.construction.formulas import Scales
from planbuilder.construction.symbols import LinkRef, PlanKind, Symbol
from planbuilder.construction.text import Rich
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.layout.pages import Panel, fixed_panel, in_section
from planbuilder.drawing.layout.scales import ScaleRange
from planbuilder.drawing.paragraphs import headed, paragraph
from planbuilder.drawing.shapes import Block
from planbuilder.drawing.views.equations import written
from planbuilder.drawing.views.mechanism import scene_span, task_view
from planbuilder.drawing.views.positions import cycle_view
from planbuilder.linkage.kinematics.cycle import Position

_UNREADABLE = 5.0
"""A plan this many times smaller than the largest of its kind gets a μ of its own."""
_UNREADABLE_IN_FULL = 2.5
"""The same for plans that name their vectors too."""
_OUTLIER = 2.6
_MOST_FULL_PLANS = 4


class CycleSheet:
    def __init__(self, study: Study, frame: Frame) -> None:
        self.study, self.frame, self.cycle = study, frame, study.cycle
        self.model, self.notation = study.model, study.notation
        self.motions = {position: study.at(position) for position in self.cycle.positions}
        self.regular = [
            position for position, motion in self.motions.items() if not motion.singular[0]
        ]
        self.span = scene_span(study.sweep.scene)
        self.ranges: list[ScaleRange] = []
        self.plans: list[PlanPanel] = []

    def compose(self) -> Composition:
        study, cycle = self.study, self.cycle
        extent = max(self.span.real, self.span.imag) or study.mechanism.size
        least = 100.0
        self.ranges.append(length_range(study, extent, least, 260, 560))
        diagrams = output_diagrams(study)
        self.ranges += [cycle_axis(study)[1], *(diagram.y_range() for diagram in diagrams)]
        accelerated = self._accelerated()
        tables = [
            plan_table(study, "velocity", cycle.positions),
            plan_table(study, "acceleration", accelerated),
        ]
        panels = [
            *table_panels(given_table(study), self.notation, self.frame),
            *self._opening_scheme(),
            Panel(self._positions, ("length",), self._positions_size),
            *replacement_panels(study, cycle.main_position, 3.5),
            *stacked_diagrams(diagrams, self.frame),
            *self._plans("velocity", self.regular),
            *in_section("acceleration", self._plans("acceleration", accelerated)),
            *self._remarks(),
            *table_panels(tables[1], self.notation, self.frame),
            *table_panels(tables[0], self.notation, self.frame, on_title=True),
        ]

        def exhibits(scales: Scales) -> list[Exhibit]:
            mu = scales["length"]
            overlay = Exhibit(
                "positions",
                self.notation.say("sheets.positions"),
                draw=lambda mu, _: self._overlay(mu),
                mu=mu,
                span=self.span,
                mu_text=partial(self.notation.mu, "mechanism"),
                is_dense=True,
            )
            plans = [
                plan.exhibit(scales, self._heading(plan.construction.kind, plan.position))
                for plan in self.plans
            ]
            return [
                scheme_exhibit(study, cycle.main_position, mu),
                overlay,
                *plans,
                *(d.exhibit(scales) for d in diagrams),
            ]

        results = [*filter(None, [stroke_table(study)]), *tables]
        return Composition(panels, self.ranges, exhibits, lambda _: results, [given_table(study)])

    def _accelerated(self) -> list[Position]:
        """The file's choice, or else the bold position and one of the idle stroke."""
        cycle = self.cycle
        if cycle.settings.accelerations:
            chosen = cycle.numbered(cycle.settings.accelerations, "cycle.accelerations")
        else:
            chosen = [cycle.main_position, cycle.clearest_position(working=False)]
        return [position for position in self.regular if position in chosen]

    def _opening_scheme(self) -> list[Panel]:
        """On A4 a tall plan of positions takes a whole page, and the data would stand alone."""
        is_tall = self.span.imag > self.span.real
        if self.frame.paper != "A4" or not is_tall or "length" in self.model.sheet.scales:
            return []
        scene = self.motions[self.cycle.main_position].scene
        span = scene_span(scene)
        extent = max(span.real, span.imag) or self.study.mechanism.size
        self.ranges.append(ScaleRange("scheme", extent, 50, 140, 170))

        def build(scales: Scales) -> Block:
            mu, notation = scales["scheme"], self.notation
            heading = [notation.say("sheets.scheme"), notation.mu("mechanism", mu)]
            return headed(task_view(self.model, scene, notation, mu), heading, 3.5)

        return [Panel(build, ("scheme",))]

    def _overlay(self, mu: float) -> Block:
        return cycle_view(self.cycle, self.motions, self.study.sweep.scene, self.notation, mu)

    def _positions(self, scales: Scales) -> Block:
        heading = [
            self.notation.say("sheets.positions"),
            self.notation.mu("mechanism", scales["length"]),
        ]
        return headed(self._overlay(scales["length"]), heading, 3.5)

    def _positions_size(self, scales: Scales) -> tuple[float, float]:
        span = self.span / scales["length"]
        return span.real + 42, span.imag + 60

    def _heading(self, kind: str, position: Position) -> Rich:
        return self.notation.say(f"sheets.{kind}_plan_at", number=position.number)

    def _plans(self, kind: PlanKind, positions: list[Position]) -> list[Panel]:
        """The equations once, then a plan for each position."""
        if not positions:
            return []
        study, notation = self.study, self.notation
        is_brief = len(positions) > _MOST_FULL_PLANS
        plans = []
        for position in positions:
            earlier = tuple(plan for plan in self.plans if not plan.brief)
            heading = (
                notation.say(f"sheets.{kind}_brief", number=position.number)
                if is_brief
                else self._heading(kind, position)
            )
            plans.append(
                PlanPanel(
                    study,
                    self.motions[position].construction(kind),
                    heading,
                    kind,
                    position,
                    brief=is_brief,
                    earlier=() if is_brief else earlier,
                )
            )
            self.plans.append(plans[-1])
        self._share_scales(kind, plans, is_brief)
        shown = self.cycle.main_position if self.cycle.main_position in positions else positions[0]
        construction = self.motions[shown].construction(kind)
        lines = [
            notation.say(f"sheets.{kind}_equations"),
            *written(construction.steps, notation, None),
            *map(notation.rich, construction.remarks if is_brief else ()),
        ]
        series = kind if is_brief else None
        texts = text_panels(lambda _: lines, [], series=series) if len(lines) > 1 else []
        panels = [replace(panel, is_text=False) for panel in texts]
        for plan in plans:
            panels.append(plan.panel(series))
            if not is_brief or plan.position == shown:
                suffix = notation.say("sheets.at_position", number=plan.position.number)
                sketches = coriolis_panels(study, plan.construction, 3.5, suffix)
                panels += [replace(sketch, series=series or sketch.series) for sketch in sketches]
        return panels

    def _share_scales(self, kind: str, plans: list[PlanPanel], are_brief: bool) -> None:
        """Plans share one μ; those that it would make unreadable share a finer one."""
        fixed = self.model.sheet.scales.get(kind)
        least_brief = 38.0 if self.frame.paper == "A1" else 45.0
        limits = (least_brief, 80.0, 160.0) if are_brief else (60.0, 105.0, 260.0)
        size = {plan: max(plan.longest, plan.span.real, plan.span.imag) for plan in plans}
        waiting, scale = sorted(plans, key=lambda plan: -size[plan]), kind
        while waiting:
            largest, middle = size[waiting[0]], size[waiting[len(waiting) // 2]]
            # Near a dead point a few plans are huge, and must not set the scale for the rest.
            is_outlier = are_brief and largest > _OUTLIER * middle > 0
            smallest = largest / (_UNREADABLE if are_brief else _UNREADABLE_IN_FULL)
            smallest = _OUTLIER * middle if is_outlier else smallest
            sharing = [plan for plan in waiting if fixed or not 1e-9 < size[plan] < smallest]
            sizes = [size[plan] for plan in sharing if size[plan] > 1e-9] or [0.0]
            # Many plans are sized by the middle one; a few, so that the smallest can be measured.
            typical = sizes[0 if is_outlier else len(sizes) // 2] if are_brief else sizes[-1]
            self.ranges.append(ScaleRange(scale, typical, *limits, fixed, kind))
            for plan in sharing:
                plan.scale = scale
            waiting, scale = [plan for plan in waiting if plan not in sharing], scale + "′"

    def _remarks(self) -> list[Panel]:
        singular = [position.number for position in self.motions if position not in self.regular]
        lines = (
            [self.notation.say("sheets.singular_positions", numbers=singular)] if singular else []
        )
        if not self.cycle.is_turn and self.cycle.settings.end is None:
            show = self.study.mechanism.show
            lines.append(
                self.notation.say(
                    "sheets.limited_range",
                    low=show(self.cycle.span[0]),
                    high=show(self.cycle.span[1]),
                )
            )
        return [fixed_panel(paragraph(lines, 3.5, 120))] if lines else []


def output_diagrams(study: Study) -> list[DiagramPanel]:
    """The output link's displacement, velocity and acceleration."""
    notation, output, stroke = study.notation, study.cycle.output, study.cycle.stroke
    coordinate, speed, acceleration = output.state(study.sweep)
    # A slider's stroke counts from the extreme position; a rocker's rates keep their own signs.
    sign = stroke.sign if stroke and output.slides else 1
    moved = coordinate - (stroke.origin if stroke and output.slides else coordinate[0])
    if output.slides:
        index = output.sliding_index(study.mechanism.chain)
        series = [
            ("s", "m", sign * moved),
            ("v", "m/s", sign * speed),
            ("a", "m/s²", sign * acceleration),
        ]
    else:
        index = (LinkRef(output.link),)
        series = [
            ("ψ", "°", np.degrees(moved)),
            ("ω", "rad/s", speed),
            ("ε", "rad/s²", acceleration),
        ]
    x_axis = cycle_axis(study)[0]
    panels = []
    for order, (letter, unit, values) in enumerate(series):
        # A curve that is all rounding noise, as in a parallelogram, is a straight zero.
        usual = abs(study.model.drives[0].speed) ** order * (
            study.mechanism.size if output.slides else 1
        )
        if np.abs(values[~study.sweep.singular]).max(initial=0) < 1e-6 * usual:
            values = np.zeros(len(values))
        graph = cycle_graph(
            study, [cycle_curve(study, values)], notation.heading(Symbol(letter, index), unit)
        )
        key = f"sheets.{'slider' if output.slides else 'rocker'}_diagram_{order}"
        heading = notation.say(key, link=output.link)
        if output.moving_guide:
            heading = (heading, notation.say("sheets.relative_to", link=output.moving_guide))
        panels.append(
            DiagramPanel(
                graph,
                heading,
                x_axis,
                Axis(("displacement", "speed", "rate")[order], letter, unit),
                notation,
            )
        )
    return panels
