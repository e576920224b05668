"""Panels for vector plans, shared by every sheet that has them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

from planbuilder.chapters.common.composition import Exhibit
from planbuilder.chapters.common.study import Study
from planbuilder.construction.formulas import Scales
from planbuilder.construction.record import Construction
from planbuilder.construction.text import Rich
from planbuilder.drawing.layout.packing import Size
from planbuilder.drawing.layout.pages import Panel
from planbuilder.drawing.lettering import letter
from planbuilder.drawing.paragraphs import NARROWEST_PAGE, headed
from planbuilder.drawing.shapes import Block
from planbuilder.drawing.views.details import find_details
from planbuilder.drawing.views.mechanism import drive_value
from planbuilder.drawing.views.plan_figure import longest_vector, plan_figure, plan_span
from planbuilder.drawing.views.plans import plan_view
from planbuilder.drawing.views.reveal import Reveal, view_data
from planbuilder.linkage.kinematics.cycle import Position


@dataclass(eq=False)
class PlanPanel:
    """A plan with its heading and μ, drawn at the scale named `scale`.

    A `brief` plan is one of many: it names its points but not its vectors, and has no details.
    `earlier` are the sheet's plans before it, whose details take the first numerals.
    """

    study: Study
    construction: Construction
    heading: Rich
    scale: str
    position: Position
    size: float = 3.5
    brief: bool = False
    earlier: Sequence["PlanPanel"] = ()

    def __post_init__(self) -> None:
        self.span = plan_span(self.construction)
        self.longest = longest_vector(self.construction)

    def panel(self, series: str | None = None) -> Panel:
        reads = tuple({plan.scale for plan in self.earlier} - {self.scale})
        return Panel(self.build, (self.scale,), self.estimate, reads, series)

    def draw(
        self, mu: float, reveal: Reveal | None = None, size: float = 3.5, first_detail: int = 1
    ) -> Block:
        data = view_data(
            self.construction.kind, mu, drive_value(self.study.model, self.position.value)
        )
        numerals = None if self.brief or reveal else count(first_detail)
        return plan_view(
            self.construction,
            self.study.notation,
            mu,
            data,
            size=size,
            names_vectors=not self.brief or bool(reveal),
            numerals=numerals,
            reveal=reveal,
        )

    def detail_count(self, scales: Scales) -> int:
        figure = plan_figure(self.construction, self.study.notation, scales[self.scale])
        return 0 if self.brief else len(find_details(figure, count(1)))

    def _heading(self, mu: float) -> list[Rich]:
        return [
            self.heading,
            self.mu_text(mu),
            *map(self.study.notation.rich, () if self.brief else self.construction.remarks),
        ]

    def mu_text(self, mu: float) -> Rich:
        return self.study.notation.mu(self.construction.kind, mu)

    def build(self, scales: Scales) -> Block:
        mu = scales[self.scale]
        first_detail = 1 + sum(plan.detail_count(scales) for plan in self.earlier)
        return headed(self.draw(mu, None, self.size, first_detail), self._heading(mu), self.size)

    def estimate(self, scales: Scales) -> Size:
        span, margin = self.span / scales[self.scale], (3.5 if self.brief else 4.5) * self.size
        heading = min(
            max(letter(line, self.size).width for line in self._heading(scales[self.scale])),
            NARROWEST_PAGE,
        )
        return max(span.real + margin, heading), span.imag + margin + 5.5 * self.size

    def exhibit(self, scales: Scales, heading: Rich | None = None) -> Exhibit:
        kind, mu = self.construction.kind, scales[self.scale]
        return Exhibit(
            kind,
            heading or self.heading,
            self.construction,
            {kind: mu},
            self.draw,
            mu,
            self.span,
            self.mu_text,
            self.position,
        )
