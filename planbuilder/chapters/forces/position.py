"""The force analysis of one position: each group with its equations and polygon, and the lever."""

from dataclasses import dataclass, field, replace
from functools import partial
from itertools import count

from planbuilder.chapters.common.composition import Exhibit
from planbuilder.chapters.common.plan_panels import PlanPanel
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.forces.group_view import group_span, loaded_group_view
from planbuilder.chapters.forces.lever_view import lever_view
from planbuilder.chapters.forces.loads import friction_record, loads_record
from planbuilder.chapters.forces.over_cycle import losses_of
from planbuilder.chapters.forces.polygon_view import (
    IN_A_LINE,
    enlargements,
    flat_line,
    is_narrow,
    polygon_figure,
    polygon_view,
    unseen,
)
from planbuilder.construction.arithmetic import write_line
from planbuilder.construction.formulas import Scales
from planbuilder.construction.notation import Notation
from planbuilder.construction.record import Construction
from planbuilder.construction.symbols import LinkRef
from planbuilder.construction.text import Rich, joined, plain
from planbuilder.core.names import natural
from planbuilder.drawing.layout.packing import Size
from planbuilder.drawing.layout.pages import Panel
from planbuilder.drawing.paragraphs import NARROWEST_PAGE, headed, paragraph
from planbuilder.drawing.shapes import Block, merged
from planbuilder.drawing.views.mechanism import drive_value
from planbuilder.drawing.views.plan_figure import longest_vector, plan_span
from planbuilder.drawing.views.reveal import Reveal, view_data
from planbuilder.linkage.forces.analysis import Forces
from planbuilder.linkage.forces.lever_record import LeverRecord
from planbuilder.linkage.forces.polygons import subject
from planbuilder.linkage.forces.record import GroupRecord
from planbuilder.linkage.forces.terms import NOISE
from planbuilder.linkage.kinematics.cycle import Position

_DETAIL = 43 + 50j
_TOLD_IN_WORDS = ("forces.special", "forces.linear_system")
_NOTE_WIDTH = 85.0
_MARGIN = 12 + 17j
"""Heights of lettering that arrows and a heading add to a figure, at the least."""


def working(construction: Construction, notation: Notation, scales: Scales) -> list[Rich]:
    """What a sheet writes beside a figure: each equation, then the numbers that solve it."""
    lines: list[Rich] = []
    for step in construction.steps:
        stated = step.reason.arguments.get("equation")
        if step.reason.key in _TOLD_IN_WORDS:
            lines.append(notation.rich(step.reason))
        elif stated:
            lines.append(notation.rich(stated))
        lines += map(notation.equation, step.equations)
        if step.reason.key != "forces.lay":
            for number, calculation in enumerate(step.calculations):
                line = write_line(calculation, notation, scales, stacked=False)
                is_repeated = stated and number == 0 and line.numbers
                text = (replace(line, formula="") if is_repeated else line).text
                if stated and number == 0 and not calculation.formula:
                    equation, whence = lines.pop(), notation.say("forces.whence")
                    is_plain = plain(equation).endswith(f"= {plain(line.symbol)} = 0")
                    text = equation if is_plain else (equation, whence, text)
                lines.append(text)
    return [*lines, *map(notation.rich, construction.remarks)]


@dataclass(eq=False)
class PolygonPanel(PlanPanel):
    _detail_counts: dict[float, int] = field(default_factory=dict, init=False)

    def draw(
        self, mu: float, reveal: Reveal | None = None, size: float = 3.5, first_detail: int = 1
    ) -> Block:
        data = view_data("forces", mu, drive_value(self.study.model, self.position.value))
        numerals = None if reveal else count(first_detail)
        notation = self.study.notation
        view = polygon_view(self.construction, notation, mu, data, size, numerals, reveal)
        notes = [notation.say("forces.opened_out")] if flat_line(self.construction) else []
        if names := unseen(polygon_figure(self.construction, notation, mu)):
            notes.append((notation.say("forces.unseen"), " ", joined(names)))
        if reveal or not notes:
            return view
        note = paragraph(notes, 3.5, min(max(view.width, _NOTE_WIDTH), NARROWEST_PAGE), align=0.5)
        return merged(
            [view, note.at(complex(view.center.real - note.width / 2, view.low.imag - 3))]
        )

    def detail_count(self, scales: Scales) -> int:
        mu = scales[self.scale]
        if mu not in self._detail_counts:
            figure = polygon_figure(self.construction, self.study.notation, mu)
            self._detail_counts[mu] = len(enlargements(figure, count(1)))
        return self._detail_counts[mu]

    def estimate(self, scales: Scales) -> Size:
        width, height = super().estimate(scales)
        span, details = self.span / scales[self.scale], self.detail_count(scales)
        if not details or not is_narrow(span):
            return width, height
        lines, in_line = -(-details // IN_A_LINE), min(details, IN_A_LINE)
        if span.real < span.imag:
            return span.real + 15 + lines * _DETAIL.real, max(height, 20 + in_line * _DETAIL.imag)
        return max(width, in_line * _DETAIL.real), height + lines * _DETAIL.imag


class PositionWork:
    """Every record of one position, and its figures with lettering `size` high."""

    def __init__(self, study: Study, position: Position, forces: Forces, size: float) -> None:
        self.study, self.position, self.forces, self.size = study, position, forces, size
        self.notation = notation = study.notation
        at_position = notation.say("sheets.at_position", number=position.number)
        self.suffix: Rich = at_position if position.number else ""
        self.scale_of: dict[GroupRecord | LeverRecord, str] = {}
        numbers = count(1)
        self.loads, self.losses = loads_record(forces), losses_of(forces)
        self.friction = friction_record(self.losses) if self.losses else None
        self.groups = [GroupRecord(forces, w, study.mechanism.size, numbers) for w in forces.groups]
        self.levers = [LeverRecord(forces, lever, numbers) for lever in forces.levers]
        self.polygons = {
            polygon: self._polygon_panel(polygon)
            for group in self.groups
            for polygon in group.polygons
            if longest_vector(polygon) > NOISE
        }

    def _polygon_panel(self, polygon: Construction) -> PolygonPanel:
        heading = self.notation.say("forces.polygon", subject=subject(polygon.steps[0].links))
        return PolygonPanel(
            self.study, polygon, (heading, self.suffix), "force", self.position, self.size
        )

    def _group_heading(self, group: GroupRecord) -> Rich:
        links = group.work.links
        key = "group" if len(links) > 1 else "driving_link" if group.work.efforts else "one_link"
        name = self.notation.say(f"forces.{key}", links=[*map(LinkRef, sorted(links, key=natural))])
        return (name, self.suffix)

    def _lever_heading(self, lever: LeverRecord) -> Rich:
        key = "forces.lever_of" if len(self.levers) > 1 else "forces.lever"
        return (self.notation.say(key, link=LinkRef(lever.lever.effort.link)), self.suffix)

    def _draw_group(
        self, group: GroupRecord, mu: float, reveal: Reveal | None = None, size: float = 3.5
    ) -> Block:
        return loaded_group_view(group, self.notation, mu, size, reveal)

    def _draw_lever(
        self, lever: LeverRecord, mu: float, reveal: Reveal | None = None, size: float = 3.5
    ) -> Block:
        data = view_data("lever", mu, drive_value(self.study.model, self.position.value))
        return lever_view(lever, self.notation, mu, data, size, reveal)

    def group_panel(self, group: GroupRecord) -> Panel:
        scale = self.scale_of[group]

        def build(scales: Scales) -> Block:
            heading = [self._group_heading(group), self.notation.mu("mechanism", scales[scale])]
            view = self._draw_group(group, scales[scale], None, self.size)
            return headed(view, heading, self.size)

        return Panel(build, (scale,), partial(self._size, group_span(group), scale))

    def lever_panel(self, lever: LeverRecord) -> Panel:
        scale = self.scale_of[lever]

        def build(scales: Scales) -> Block:
            heading = [self._lever_heading(lever), self.notation.mu("lever", scales[scale])]
            view = self._draw_lever(lever, scales[scale], None, self.size)
            return headed(view, heading, self.size)

        return Panel(build, (scale,), partial(self._size, plan_span(lever.record), scale))

    def _size(self, span: complex, scale: str, scales: Scales) -> Size:
        size = span / scales[scale] + _MARGIN * self.size
        return size.real, size.imag

    def group_lines(self, group: GroupRecord, scales: Scales) -> list[Rich]:
        notation = self.notation
        heading = notation.say("forces.equilibrium", subject=subject(group.work.links))
        lines = [heading, *working(group.before, notation, {})]
        for polygon in group.polygons:
            if panel := self.polygons.get(polygon):
                lines += working(polygon, notation, {"forces": scales[panel.scale]})
            else:
                lines.append(
                    notation.say("forces.unloaded", subject=subject(polygon.steps[0].links))
                )
        return [*lines, *working(group.after, notation, {})]

    def lever_lines(self, lever: LeverRecord, scales: Scales) -> list[Rich]:
        mu = scales[self.scale_of[lever]]
        heading = self.notation.say("forces.lever_working")
        return [heading, *working(lever.record, self.notation, {"lever": mu})]

    def friction_lines(self, _: Scales) -> list[Rich]:
        assert self.friction
        heading = (self.notation.say("forces.friction"), self.suffix)
        return [heading, *working(self.friction, self.notation, {})]

    def exhibits(self, scales: Scales) -> list[Exhibit]:
        notation = self.notation

        def calculation(key: str, record: Construction) -> Exhibit:
            heading = (notation.say(f"forces.{key}"), self.suffix)
            return Exhibit("forces", heading, record, position=self.position)

        found = [calculation("loads", self.loads)]
        for group in self.groups:
            mu = scales[self.scale_of[group]]
            found.append(
                replace(
                    calculation("loads", group.before),
                    heading=self._group_heading(group),
                    scales={"mechanism": mu},
                    draw=partial(self._draw_group, group),
                    mu=mu,
                    span=group_span(group),
                    mu_text=partial(notation.mu, "mechanism"),
                )
            )
            found += [
                self.polygons[p].exhibit(scales) for p in group.polygons if p in self.polygons
            ]
            found += [calculation("offsets", group.after)] * bool(group.after.steps)
        for lever in self.levers:
            mu = scales[self.scale_of[lever]]
            found.append(
                Exhibit(
                    "lever",
                    self._lever_heading(lever),
                    lever.record,
                    {"lever": mu},
                    partial(self._draw_lever, lever),
                    mu,
                    plan_span(lever.record),
                    partial(notation.mu, "lever"),
                    self.position,
                )
            )
        return [*found, *([calculation("friction", self.friction)] if self.friction else [])]
