"""The sheet of force analysis."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from planbuilder.chapters.common.composition import Composition, Exhibit, table_panels, text_panels
from planbuilder.chapters.common.conditions import load_conditions
from planbuilder.chapters.common.diagrams import cycle_axis
from planbuilder.chapters.common.forces import forces_of
from planbuilder.chapters.common.plan_panels import PlanPanel
from planbuilder.chapters.common.schemes import LEAST_VECTOR, length_range
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.forces.diagrams import Hodograph, cycle_diagrams, load_diagrams
from planbuilder.chapters.forces.group_view import group_span
from planbuilder.chapters.forces.loads import chosen_positions, given_table, loads_table
from planbuilder.chapters.forces.over_cycle import cycle_forces, dead_group, lock_notices
from planbuilder.chapters.forces.position import PositionWork
from planbuilder.chapters.forces.tables import cycle_tables, result_table
from planbuilder.construction.formulas import Scales
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.layout.pages import Panel, fixed_panel, in_section
from planbuilder.drawing.layout.scales import ScaleRange
from planbuilder.drawing.paragraphs import NARROWEST_PAGE, headed, paragraph
from planbuilder.drawing.shapes import Block
from planbuilder.drawing.views.mechanism import position_view, scene_span
from planbuilder.linkage.forces.lever_record import LeverRecord
from planbuilder.linkage.kinematics.cycle import Position

_LONGEST_SHARED = {"A1": 260.0, "A2": 205.0, "A3": 175.0, "A4": 175.0}
"""Polygons share one μ, unless the longest would then exceed this many millimetres."""
_SMALL_GROUP = 2.8
_ARMS_IN_LEAST = 8
_FEW_LINKS, _ONE_DYAD = 5, 3
_MOST_POLYGONS = 150


def _flowing(series: str, panels: Sequence[Panel]) -> list[Panel]:
    return [replace(panel, series=series) for panel in panels]


class ForceSheet:
    def __init__(self, study: Study, frame: Frame) -> None:
        self.study, self.frame, self.notation = study, frame, study.notation
        self.given_scales, self.least = study.model.sheet.scales, LEAST_VECTOR[frame.paper]
        self.notices: list[Message] = []
        self.over_cycle = cycle_forces(study) if study.model.cycle else None
        positions = chosen_positions(study)
        if len(positions) * len(study.mechanism.structure.groups) > _MOST_POLYGONS:
            raise InputError(Message("forces.too_many", limit=_MOST_POLYGONS), "forces.positions")
        structure = study.mechanism.structure
        is_simple = structure.moving_links <= _FEW_LINKS and structure.assur_class < 3
        self.size = frame.roomy_lettering if is_simple and not self.over_cycle else 3.5
        is_brief = len(structure.groups) == 2 and structure.moving_links <= _ONE_DYAD
        is_brief = is_brief and not study.model.forces.friction
        self.text_size = self.size if is_brief else 3.5
        self.works = [work for position in positions if (work := self._work(position))]
        if not self.works:
            raise InputError(Message("forces.all_singular"), "forces.positions")
        self.ranges: dict[str, ScaleRange] = {}

    def _work(self, position: Position) -> PositionWork | None:
        study = self.study
        forces = forces_of(study, study.at(position))
        if forces.dead_drive[0] >= 0 and not position.number:
            where = {"at": study.mechanism.show(position.value), "links": dead_group(forces, 0)}
            raise InputError(Message("forces.dead_drive", **where), "drive")
        if forces.singular[0]:
            self.notices.append(Message("sheets.singular_positions", numbers=position.number))
            return None
        work = PositionWork(study, position, forces, self.size)
        self.notices += [] if self.over_cycle else lock_notices(study, forces, work.losses)
        return work

    def _add_range(self, family: ScaleRange) -> ScaleRange:
        return self.ranges.setdefault(family.name, family)

    def compose(self) -> Composition:
        study, notation, frame = self.study, self.notation, self.frame
        self._scale_groups()
        self._scale_polygons()
        loads = load_diagrams(study)
        graphs = cycle_diagrams(study, self.over_cycle) if self.over_cycle else []
        hodographs = [Hodograph(study, self.over_cycle)] if self.over_cycle else []
        hodographs = [each for each in hodographs if each.range.extent > 1e-6]
        for family in (
            *(family for diagram in loads for family in diagram.ranges()),
            *([replace(cycle_axis(study)[1], least=90, wanted=230, most=190)] if graphs else []),
            *(graph.y_range(24, 42, 80) for graph in graphs),
            *(each.range for each in hodographs),
        ):
            self._add_range(family)
        peaks = cycle_tables(study, self.over_cycle) if self.over_cycle else []
        results = result_table(study, [(w.position, w.forces, w.losses) for w in self.works])
        diagrams = [
            *(each.panel() for each in (*loads, *graphs)),
            *(each.panel() for each in hodographs),
            *(panel for table in peaks for panel in table_panels(table, notation, frame)),
        ]
        panels = [
            *(panel for work in self.works for panel in self._position_panels(work)),
            *_flowing("cycle", diagrams),
            *self._remarks(),
            *table_panels(results, notation, frame, self.size, on_title=True),
        ]

        def exhibits(scales: Scales) -> list[Exhibit]:
            return [
                *(diagram.exhibit(scales) for diagram in loads),
                *(each for work in self.works for each in work.exhibits(scales)),
                *(each.exhibit(scales) for each in graphs),
                *(each.exhibit(scales) for each in hodographs),
            ]

        return Composition(
            panels,
            list(self.ranges.values()),
            exhibits,
            lambda _: [results, *peaks],
            [given_table(study)],
            list(load_conditions(study)),
        )

    def _remarks(self) -> list[Panel]:
        notices = [*self.notices, *(self.over_cycle.notices() if self.over_cycle else [])]
        for notice in notices:
            self.study.notify(notice)
        lines = [self.notation.rich(notice) for notice in notices]
        return text_panels(lambda _: lines, []) if lines else []

    def _least_for(self, arms: int, times: float) -> float:
        """The least size of a figure grows with the dimensions that it has to carry."""
        return self.least * min(max(arms / _ARMS_IN_LEAST, times), 1.75)

    def _scale_groups(self) -> None:
        """Groups share the sheet's μ; those whose arms it would hide get a finer one."""
        spans = {(work, group): group_span(group) for work in self.works for group in work.groups}
        extents = {key: max(span.real, span.imag) for key, span in spans.items()}
        largest = max(extents.values()) or self.study.mechanism.size
        given = self.given_scales.get("length")
        least = self._least_for(max(len(group.arms) for _, group in extents), 1.25)
        self._add_range(ScaleRange("length", largest, least, 240, 300, given))
        for (work, group), extent in extents.items():
            own = "crank" if len(group.work.links) == 1 else "small group"
            work.scale_of[group] = own if 0 < extent < largest / _SMALL_GROUP else "length"
        for name, sizes in (("crank", (40, 75, 110)), ("small group", (60, 120, 170))):
            if small := [e for (w, group), e in extents.items() if w.scale_of[group] == name]:
                self._add_range(ScaleRange(name, max(small), *sizes, given, "length"))

    def _scale_polygons(self) -> None:
        """Families of polygons from the largest down; the smallest of each must stay readable."""
        panels = [panel for work in self.works for panel in work.polygons.values()]
        for number, panel in enumerate(panels):
            panel.earlier = panels[:number]
        given = self.given_scales.get("force")
        least, longest = self.least, _LONGEST_SHARED[self.frame.paper]
        families: list[list[PlanPanel]] = []
        for panel in sorted(panels, key=lambda panel: -panel.longest):
            readable = ScaleRange("", panel.longest, least, least, least).candidates()[0]
            if not families or (not given and families[-1][0].longest / readable > longest):
                families.append([])
            families[-1].append(panel)
            panel.scale = f"force{len(families)}"
        for family in families:
            name, extent = family[0].scale, family[-1].longest
            largest = 300 if family is families[0] else 190
            most = max(largest * extent / family[0].longest, self.least)
            self._add_range(ScaleRange(name, extent, self.least, most, most, given, "force"))

    def _position_panels(self, work: PositionWork) -> list[Panel]:
        key = f"position {work.position.number}"
        loads = loads_table(self.study, work.forces)
        loads = replace(loads, title=(loads.title, work.suffix))
        panels = [
            *self._motion_panels(work),
            *table_panels(loads, self.notation, self.frame, self.text_size),
        ]
        if remarks := [
            self.notation.rich(s.reason) for s in work.loads.steps if s.action == "state"
        ]:
            panels.append(fixed_panel(paragraph(remarks, 3.5, NARROWEST_PAGE)))
        panels = _flowing(key, panels)
        for number, group in enumerate(work.groups):
            polygons = [work.polygons[each] for each in group.polygons if each in work.polygons]
            reads = [self.ranges[name] for name in dict.fromkeys(p.scale for p in polygons)]
            section = f"{key} group {number}"
            panels += in_section(
                section,
                [
                    work.group_panel(group),
                    *text_panels(partial(work.group_lines, group), reads, self.text_size, section),
                    *(polygon.panel(f"{section} polygons") for polygon in polygons),
                ],
            )
        for number, lever in enumerate(work.levers):
            panels += self._lever_panels(work, lever, f"{key} lever {number}")
        if work.friction:
            panels += text_panels(work.friction_lines, [], series=f"{key} friction")
        return panels

    def _lever_panels(self, work: PositionWork, lever: LeverRecord, name: str) -> Sequence[Panel]:
        least = self._least_for(len(lever.arms), 1.0)
        family = ScaleRange(name, lever.reach, least, 230, 270)
        work.scale_of[lever] = self._add_range(family).name
        lines = text_panels(partial(work.lever_lines, lever), [family], self.text_size, name)
        return in_section(name, [work.lever_panel(lever), *lines])

    def _motion_panels(self, work: PositionWork) -> list[Panel]:
        """The scheme, and the acceleration plan that the inertia loads are taken from."""
        study, notation, motion = self.study, self.notation, work.forces.motion
        span, given = scene_span(motion.scene), self.given_scales.get("length")
        extent = max(span.real, span.imag) or study.mechanism.size
        least = self.least * self.size / 3.5
        wanted = length_range(study, extent, least, 1.1 * least, 200).wanted
        self._add_range(ScaleRange("scheme", extent, least, wanted, 200, given, "length"))

        def scheme(scales: Scales) -> Block:
            mu = scales["scheme"]
            heading = (notation.say("sheets.mechanism_plan"), work.suffix)
            view = position_view(study.model, motion, notation, mu, self.size)
            return headed(view, [heading, notation.mu("mechanism", mu)], self.size)

        def estimate(scales: Scales) -> tuple[float, float]:
            return span.real / scales["scheme"] + 50, span.imag / scales["scheme"] + 70

        panels = [Panel(scheme, ("scheme",), estimate)]
        heading = (notation.say("sheets.acceleration_plan"), work.suffix)
        name = f"acceleration {work.position.number}"
        record = motion.construction("acceleration")
        plan = PlanPanel(study, record, heading, name, work.position, self.size, brief=True)
        if plan.longest > 1e-9 and any(load.role == "inertia_force" for load in work.forces.loads):
            given = self.given_scales.get("acceleration")
            family = ScaleRange(
                name, plan.longest, self.least, 95, 43 * self.size, given, "acceleration"
            )
            self._add_range(family)
            panels.append(plan.panel())
        return panels


def compose(study: Study, frame: Frame) -> Composition:
    return ForceSheet(study, frame).compose()
