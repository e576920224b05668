"""The train's part of the gear sheet."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

from planbuilder.chapters.common.composition import Composition, Exhibit, table_panels
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.gears.analysis import TrainDesign
from planbuilder.chapters.gears.checks import findings
from planbuilder.chapters.gears.report import train_tables
from planbuilder.chapters.gears.scheme_view import LEAST_STEP, scheme_heights, scheme_width
from planbuilder.chapters.gears.train_conditions import willis_record
from planbuilder.chapters.gears.train_view import (
    GAP,
    lines_view,
    omega_view,
    scheme_view,
    velocity_range,
)
from planbuilder.chapters.gears.velocity_lines import omega_plan
from planbuilder.construction.formulas import Scales
from planbuilder.construction.notation import Notation
from planbuilder.construction.record import Construction
from planbuilder.construction.table import Table
from planbuilder.construction.text import Rich
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.layout.pages import Panel, fixed_panel, in_section
from planbuilder.drawing.layout.scales import ScaleRange, fitting_mu
from planbuilder.drawing.paragraphs import headed, paragraph
from planbuilder.drawing.shapes import Block, stacked
from planbuilder.drawing.views.equations import written
from planbuilder.drawing.views.reveal import Reveal
from planbuilder.drawing.views.tables import table_views

_SHORTEST_SEGMENT = 1.0
_LEAST_VELOCITIES = 50.0
_LETTERING = 22.0
"""Millimetres of width that the letters beside a figure take."""
_PAGE_WIDTH = 165.0


@dataclass(frozen=True, eq=False)
class _Train:
    """The figures at a length scale `mu`; the scales of velocities follow from it and the room."""

    design: TrainDesign
    notation: Notation
    width: float
    size: float
    figure_width: float
    """The most that the velocities take. The plan of angular velocities is sized by it too."""

    @property
    def height(self) -> float:
        low, high = scheme_heights(self.design.train)
        return (high - low) * 1e-3

    @property
    def _beside_scheme(self) -> float:
        return self.width - scheme_width(self.design.train) - GAP - _LETTERING

    @property
    def is_joined(self) -> bool:
        return self._beside_scheme >= _LEAST_VELOCITIES

    @cached_property
    def mu_v(self) -> float:
        low, high = velocity_range(self.design.lines)
        room = self._beside_scheme if self.is_joined else self.width - 2 * _LETTERING
        return fitting_mu(high - low, min(room, self.figure_width))

    @property
    def picture_width(self) -> float:
        low, high = velocity_range(self.design.lines)
        return GAP + (high - low) / self.mu_v

    def mu_omega(self, mu: float) -> float:
        omegas = [0.0, *(line.omega for line in self.design.lines.lines.values())]
        by_pole = fitting_mu(self.mu_v / mu, 0.65 * self.figure_width)
        return max(
            by_pole,
            fitting_mu(
                max(omegas) - min(omegas), min(1.6 * self.figure_width, self.width - 2 * _LETTERING)
            ),
        )

    def scales(self, mu: float) -> Scales:
        return {"velocity": self.mu_v, "ω": self.mu_omega(mu)}

    def readings(self, mu: float) -> tuple[float, float] | None:
        """The input's and the output's ω as a ruler reads them off the plan, if it can."""
        lines, train, mu_omega = self.design.lines.lines, self.design.train, self.mu_omega(mu)
        first, last = (round(lines[end].omega / mu_omega, 1) for end in (train.input, train.output))
        is_readable = min(abs(first), abs(last)) >= _SHORTEST_SEGMENT
        return (first * mu_omega, last * mu_omega) if is_readable else None

    def measured_ratio(self, mu: float) -> float | None:
        readings = self.readings(mu)
        return readings[0] / readings[1] if readings else None

    def plan(self, mu: float) -> Construction:
        return omega_plan(self.design.lines, self.readings(mu))

    def lines_mus(self, mu: float, mu_v: float) -> Rich:
        return (self.notation.mu("mechanism", mu), ";  ", self.notation.mu("velocity", mu_v))

    def step(self, mu: float) -> float:
        """A tall scheme is drawn wider too, as far as there is room."""
        room = self.width - _LETTERING - (self.picture_width if self.is_joined else 0)
        most = min(room / scheme_width(self.design.train, 1), 2 * LEAST_STEP)
        return min(max(self.height / mu / 15, LEAST_STEP), most)

    def draw_plan(
        self, mu: float, mu_omega: float, reveal: Reveal | None = None, size: float = 3.5
    ) -> Block:
        # Rays stay parallel to the velocity lines only at this pole distance.
        pole = self.mu_v / mu / mu_omega
        return omega_view(self.plan(mu), self.notation, mu_omega, pole, reveal, size)

    def lines_heading(self, with_scheme: bool) -> Rich:
        return self.notation.say("gears.scheme_and_lines" if with_scheme else "gears.lines")

    def scheme_block(self, mu: float) -> Block:
        heading = [self.notation.say("gears.scheme"), self.notation.mu("mechanism", mu)]
        return headed(
            scheme_view(self.design.lines, mu, self.step(mu), self.size), heading, self.size
        )

    def lines_block(self, mu: float) -> Block:
        remarks = [] if self.design.has_speed else [self.notation.say("gears.unit_speed")]
        if not self.design.train.has_modules:
            remarks.append(self.notation.say("gears.any_module"))
        heading = [self.lines_heading(self.is_joined), self.lines_mus(mu, self.mu_v), *remarks]
        lines, step = self.design.lines, self.step(mu)
        view = lines_view(
            lines, self.notation, mu, self.mu_v, None, self.is_joined, step, self.size
        )
        return headed(view, heading, self.size)

    def plan_block(self, mu: float) -> Block:
        notation, mu_omega, plan = self.notation, self.mu_omega(mu), self.plan(mu)
        heading = [notation.say("gears.omega_plan"), notation.mu("ω", mu_omega, "rad/s")]
        steps = [*self.design.lines.record.steps, *plan.steps]
        texts = [*written(steps, notation, self.scales(mu)), *map(notation.rich, plan.remarks)]
        return stacked(
            [
                headed(self.draw_plan(mu, mu_omega, None, self.size), heading, self.size),
                paragraph(texts, self.size),
            ],
            4,
        )


def _exhibits(figures: _Train, mu: float, formulas: list[Exhibit]) -> list[Exhibit]:
    """Both scales of the velocity lines change together, so that the plan's rays stay parallel."""
    notation, lines = figures.notation, figures.design.lines
    is_joined = scheme_width(lines.train) <= _PAGE_WIDTH / 2
    step = min(LEAST_STEP, (_PAGE_WIDTH - 10) / scheme_width(lines.train, 1))
    pace, scales = figures.mu_v / mu, figures.scales(mu)
    span = complex(figures.picture_width * mu, figures.height)
    scheme = Exhibit(
        "train",
        notation.say("gears.scheme"),
        draw=lambda mu, _: scheme_view(lines, mu, step),
        mu=mu,
        span=span,
        mu_text=partial(notation.mu, "mechanism"),
    )
    omegas = [0.0, *(line.omega for line in lines.lines.values())]
    return [
        *([] if is_joined else [scheme]),
        Exhibit(
            "velocity_lines",
            figures.lines_heading(is_joined),
            lines.record,
            scales,
            lambda mu, reveal: lines_view(lines, notation, mu, mu * pace, reveal, is_joined),
            mu,
            span,
            lambda mu: figures.lines_mus(mu, mu * pace),
        ),
        Exhibit(
            "omega_plan",
            notation.say("gears.omega_plan"),
            figures.plan(mu),
            scales,
            partial(figures.draw_plan, mu),
            scales["ω"],
            complex(max(omegas) - min(omegas), pace),
            lambda mu_omega: notation.mu("ω", mu_omega, "rad/s"),
        ),
        *formulas,
    ]


def compose_train(design: TrainDesign, study: Study, frame: Frame, is_alone: bool) -> Composition:
    """A train that `is_alone` on its sheet is drawn larger, and its scale is the sheet's."""
    notation, scale = study.notation, "length" if is_alone else "train"
    size = frame.roomy_lettering if is_alone else 3.5
    figures = _Train(design, notation, min(frame.block_width, 120 * size), size, 40 * size)
    formulas = [Exhibit("willis", notation.say("gears.willis"), willis_record(design.train))]
    if design.working:
        record = Construction("planet_checks", design.working, findings(design.all_conditions))
        formulas.append(Exhibit("planet_checks", notation.say("gears.planet_working"), record))

    def tables(scales: Scales) -> list[Table]:
        return train_tables(design, study, figures.measured_ratio(scales[scale]))

    def ratio(scales: Scales) -> Block:
        return stacked(table_views(tables(scales)[-1], notation, size, 50 * size), 6)

    builders = [figures.lines_block, figures.plan_block]
    builders = builders if figures.is_joined else [figures.scheme_block, *builders]
    panels = [Panel(partial(_at_scale, build, scale), (scale,)) for build in builders]
    for exhibit in formulas:
        steps = exhibit.construction.steps if exhibit.construction else []
        panels.append(
            fixed_panel(
                paragraph([exhibit.heading, *written(steps, notation, {})], size, 49 * size)
            )
        )
    for table in train_tables(design, study, None)[:-1]:
        panels += table_panels(table, notation, frame, size)
    panels = in_section("train", panels)
    panels.append(Panel(ratio, reads=(scale,), on_title=True))
    is_own = is_alone and not study.model.has_links
    fixed = study.model.sheet.scales.get("length") if is_own else None
    return Composition(
        panels,
        [ScaleRange(scale, figures.height, 90, 220, 90 * size, fixed)],
        lambda scales: _exhibits(figures, scales[scale], formulas),
        tables,
    )


def _at_scale(build: Callable[[float], Block], scale: str, scales: Scales) -> Block:
    return build(scales[scale])
