"""The cam's sheet: motion diagrams, the least size, the profile and its coordinates."""

from functools import partial

from planbuilder.chapters.cam.diagram_panels import ANGLE, LIFT, DiagramPanels
from planbuilder.chapters.cam.marks_view import RIM_GAP
from planbuilder.chapters.cam.profile_record import ProfileFigure
from planbuilder.chapters.cam.profile_view import ABOVE_RIM, profile_view, record_span, size_view
from planbuilder.chapters.cam.report import cam_design, data_table, polar_table, size_table
from planbuilder.chapters.cam.size_record import size_record
from planbuilder.chapters.common.composition import Composition, Exhibit, table_panels
from planbuilder.chapters.common.study import Study
from planbuilder.construction.formulas import Scales
from planbuilder.construction.table import Table
from planbuilder.construction.text import Underlined
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.layout.packing import Size
from planbuilder.drawing.layout.pages import Panel, fixed_panel
from planbuilder.drawing.layout.scales import ScaleRange
from planbuilder.drawing.paragraphs import headed, paragraph
from planbuilder.drawing.shapes import Block
from planbuilder.drawing.views.equations import written
from planbuilder.drawing.views.tables import table_views

_TEXT_WIDTH = 150.0
_TABLE_PART = 150.0
_SIZE = "cam_size"
_PROFILE = "length"
"""The scale of this name goes into the title block."""


class CamSheet:
    def __init__(self, study: Study, frame: Frame) -> None:
        self.study, self.frame, self.notation = study, frame, study.notation
        self.design = cam_design(study)
        self.diagrams = DiagramPanels(study, frame)
        self.sizing = size_record(self.design, study.model.first_position)
        self.figure = ProfileFigure(self.design, study.model.first_position)
        self.size_span = record_span(self.sizing)
        self.mu_text = partial(self.notation.mu, "mechanism")
        kind = "second" if self.design.cam.is_flat else "first"
        self.size_heading = self.notation.say(f"cam.size_{kind}")

    def compose(self) -> Composition:
        study, notation, frame = self.study, self.notation, self.frame
        extent = max(self.size_span.real, self.size_span.imag)
        ranges = [
            *self.diagrams.ranges,
            ScaleRange(_SIZE, extent, 85, 210, 260),
            ScaleRange(_PROFILE, 2 * self.figure.rim, 110, 380, 400),
        ]
        given, polar, sizes = data_table(study), polar_table(study), size_table(study)
        figures = [
            *self.diagrams.panels(),
            Panel(self._sizing, (_SIZE,), self._sizing_size),
            Panel(self._profile, (_PROFILE,), self._profile_size),
        ]
        data = table_panels(given, notation, frame)
        results = table_panels(sizes, notation, frame, on_title=True)
        rest = [
            *(self._calculations(part) for part in ("diagrams", "size", "profile")),
            *self._notices(),
            *self._in_parts(polar),
        ]
        # On A4 the first title block leaves no room for a figure, so both summaries stand there.
        is_small = frame.paper == "A4"
        panels = data + results + figures + rest if is_small else figures + rest + data + results
        return Composition(panels, ranges, self._exhibits, lambda _: [sizes, polar], [given])

    def _in_parts(self, table: Table) -> list[Panel]:
        """On A1 a tall table would keep the figures small, while its parts fit round them."""
        frame = self.frame
        height = _TABLE_PART if frame.paper == "A1" else frame.block_height
        blocks = table_views(table, self.notation, 3.5, frame.block_width, height)
        return [fixed_panel(block, "polar") for block in blocks]

    def _sizing(self, scales: Scales) -> Block:
        view = size_view(self.sizing, self.notation, scales[_SIZE], None)
        return headed(view, [self.size_heading, self.mu_text(scales[_SIZE])], 3.5, 120)

    def _sizing_size(self, scales: Scales) -> Size:
        span = self.size_span / scales[_SIZE]
        return max(span.real + 36, 120), span.imag + 36

    def _profile(self, scales: Scales) -> Block:
        view = profile_view(self.figure, self.notation, scales[_PROFILE], None)
        return headed(view, [self.notation.say("cam.profile"), self.mu_text(scales[_PROFILE])], 3.5)

    def _profile_size(self, scales: Scales) -> Size:
        across = 2 * (self.figure.rim / scales[_PROFILE] + RIM_GAP + 7)
        return across, across + 20 + (0 if self.design.cam.arm else ABOVE_RIM - RIM_GAP - 12)

    def _calculations(self, part: str) -> Panel:
        heading = Underlined(self.notation.say(f"cam.calculation_{part}"), 1)

        def build(scales: Scales) -> Block:
            records = {"size": self.sizing, "profile": self.figure.record}
            record = records.get(part) or self.diagrams.record(scales)
            lines = written(record.steps, self.notation, {"mechanism": scales[_SIZE]})
            return paragraph([heading, *lines], 3.5, _TEXT_WIDTH)

        reads = {"diagrams": (ANGLE, LIFT), "size": (_SIZE,), "profile": ()}[part]
        return Panel(build, reads=reads, series="text", is_text=True)

    def _notices(self) -> list[Panel]:
        lines = [self.notation.rich(notice) for notice in self.design.notices]
        panel = Panel(lambda _: paragraph(lines, 3.5, _TEXT_WIDTH), series="text", is_text=True)
        return [panel] if lines else []

    def _exhibits(self, scales: Scales) -> list[Exhibit]:
        notation, size, profile = self.notation, scales[_SIZE], scales[_PROFILE]
        return [
            self.diagrams.motion_exhibit(scales),
            Exhibit(
                "cam_size",
                self.size_heading,
                self.sizing,
                {"mechanism": size},
                partial(size_view, self.sizing, notation),
                size,
                self.size_span,
                self.mu_text,
            ),
            Exhibit(
                "cam_profile",
                notation.say("cam.profile"),
                self.figure.record,
                {"mechanism": profile},
                partial(profile_view, self.figure, notation),
                profile,
                self.figure.rim * (2 + 2j),
                self.mu_text,
            ),
            self.diagrams.check_exhibit(scales),
        ]


def compose(study: Study, frame: Frame) -> Composition:
    return CamSheet(study, frame).compose()
