"""The cam sheet's graphs: their scales, and the calculations that tie those together."""

import math

import numpy as np

from planbuilder.chapters.cam import symbols
from planbuilder.chapters.cam.diagrams import Diagrams, pole_names
from planbuilder.chapters.cam.diagrams_view import (
    DiagramScales,
    DiagramsView,
    diagrams_size,
    numbered_ticks,
    phase_graph,
    phase_graph_view,
)
from planbuilder.chapters.cam.report import cam_design
from planbuilder.chapters.common.composition import Exhibit
from planbuilder.chapters.common.study import Study
from planbuilder.construction.formulas import Calculation, Quantity, Scales
from planbuilder.construction.record import Construction
from planbuilder.construction.symbols import Symbol
from planbuilder.construction.text import Rich, joined
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.layout.packing import Size
from planbuilder.drawing.layout.pages import Panel
from planbuilder.drawing.layout.scales import ScaleRange, fitting_mu, round_mu, step_for
from planbuilder.drawing.paragraphs import headed
from planbuilder.drawing.shapes import Block, merged
from planbuilder.drawing.views.graphs import Graph
from planbuilder.drawing.views.reveal import Reveal

ANGLE, LIFT, CHECKED = "cam_angle", "cam_lift", "cam_checked"
_MARGINS = complex(24, 96)
_TEXT_PAGE = 138.0
"""The width that the curves may take in a handout or a note."""
_LEAST_POLE, _TALLEST = 20.0, 170.0


class DiagramPanels:
    """The three motion diagrams, and the graph of what the cam was sized by: θ, or ρ."""

    def __init__(self, study: Study, frame: Frame) -> None:
        self.notation, self.design = study.notation, cam_design(study)
        self.diagrams, self.first_number = Diagrams(self.design), study.model.first_position
        self.is_roomy = frame.block_height > 450
        self.gap = frame.gap
        self.spans = [float(np.ptp(self.diagrams.reach(order))) for order in range(3)]
        is_flat = self.design.cam.is_flat
        self.checked, self.unit = ("ρ", "m") if is_flat else ("θ", "°")
        self.graph_name = "curvature" if is_flat else "pressure"
        self.heading = self.notation.say(f"cam.{self.graph_name}_graph")
        self.checked_span = self._graph(1.0).span.imag
        self.ranges = [
            ScaleRange(ANGLE, self.diagrams.bounds[-1], 70, 310, 320),
            ScaleRange(LIFT, self.spans[0], 20, 40, 70),
            ScaleRange(CHECKED, self.checked_span, 25, 55, 75),
        ]

    def panels(self) -> list[Panel]:
        if self.is_roomy:
            return [Panel(self._both, (ANGLE, LIFT, CHECKED), self._both_size)]
        return [
            Panel(self._motion, (ANGLE, LIFT), self._motion_size),
            Panel(self._check, (ANGLE, CHECKED), self._check_size),
        ]

    # The motion diagrams

    def scales(self, scales: Scales) -> DiagramScales:
        """s′ keeps the scale of s where it fits, so that both can be carried over unchanged."""
        lift, height = scales[LIFT], self.spans[0] / scales[LIFT]
        is_alike = 1 <= self.spans[1] / self.spans[0] <= (3.6 if self.is_roomy else 2.4)
        first = lift if is_alike else fitting_mu(self.spans[1], 2.8 * height)
        second = fitting_mu(self.spans[2], max(1.1 * self.spans[1] / first, 1.6 * height))
        if self.is_roomy:
            # Rays from too near a pole cannot be carried over with a set square.
            coarsest = round_mu(step_for(first, math.radians(_LEAST_POLE * scales[ANGLE])) - 1)
            second = min(second, max(coarsest, fitting_mu(self.spans[2], _TALLEST)))
        return DiagramScales(scales[ANGLE], (lift, first, second))

    def record(self, scales: Scales) -> Construction:
        chosen, is_inverted = self.scales(scales), self.notation.mu_is_inverted

        def mu(index: str, value: float, unit: str) -> Quantity:
            value, unit = (1 / value, f"mm/{unit}") if is_inverted else (value, f"{unit}/mm")
            return Quantity(Symbol("μ", (index,)), value, unit)

        angle = mu("φ", math.radians(chosen.angle), "rad")
        values = [mu(*each, "m") for each in zip(symbols.DERIVATIVES, chosen.values, strict=True)]
        calculations = []
        for order, millimetres in enumerate(chosen.pole_distances, 1):
            distance, product = (
                Quantity(pole_names(order)[1], millimetres, "mm"),
                values[order] * angle,
            )
            formula = product / distance if is_inverted else product * distance
            calculations.append([Calculation(values[order - 1], formula)])
        calculations.append([Calculation(angle), Calculation(values[2])])
        return self.diagrams.record(chosen.ratios, calculations)

    def _angle_mu(self, mu: float) -> Rich:
        return self.notation.mu("φ", mu, "°")

    def _motion(self, scales: Scales) -> Block:
        view = DiagramsView(self.diagrams, self.notation, self.scales(scales), self.first_number)
        heading = [self.notation.say("cam.diagrams"), self._angle_mu(scales[ANGLE])]
        return headed(view.draw(self.record(scales), None, is_sheet=True), heading, 3.5)

    def _motion_size(self, scales: Scales) -> Size:
        size = diagrams_size(self.diagrams, self.scales(scales)) + _MARGINS
        return max(size.real, 110), size.imag

    # The graph of the pressure angle, or of the curvature

    def _graph(self, mu_x: float) -> Graph:
        design, notation = self.design, self.notation
        limits: list[tuple[float, float, float, Rich]] = []
        if design.cam.is_flat:
            values = design.curvature_radius
        else:
            values, name = design.pressure_angle, notation.symbol(symbols.LIMIT)
            for sign, (phase, limit) in zip((1, -1), design.zone.limited, strict=False):
                text = name if sign > 0 else ("−", name)
                limits.append((phase.start, phase.start + phase.angle, sign * limit, text))
        ticks = numbered_ticks(self.diagrams, mu_x, self.first_number)
        y_name = notation.heading(self.checked, self.unit)
        return phase_graph(self.diagrams, values, limits, y_name, ticks)

    def _graph_view(self, mu_x: float, mu_y: float) -> Block:
        graph = self._graph(mu_x)
        return phase_graph_view(self.diagrams, graph, self.notation, mu_x, mu_y, self.graph_name)

    def _graph_mus(self, mu_x: float, mu_y: float) -> Rich:
        return (self.notation.mu(self.checked, mu_y, self.unit), ";  ", self._angle_mu(mu_x))

    def _check(self, scales: Scales) -> Block:
        mus = scales[ANGLE], scales[CHECKED]
        return headed(self._graph_view(*mus), [self.heading, self._graph_mus(*mus)], 3.5)

    def _check_size(self, scales: Scales) -> Size:
        width = self.diagrams.bounds[-1] / scales[ANGLE] + 28
        return max(width, 110), self.checked_span / scales[CHECKED] + 38

    def _both(self, scales: Scales) -> Block:
        motion, check = self._motion(scales), self._check(scales)
        return merged([motion, check.moved(1j * (motion.low.imag - self.gap - check.high.imag))])

    def _both_size(self, scales: Scales) -> Size:
        width, height = self._motion_size(scales)
        return width, height + self.gap + self._check_size(scales)[1]

    # Exhibits

    def motion_exhibit(self, scales: Scales) -> Exhibit:
        chosen, record, lift = self.scales(scales), self.record(scales), scales[LIFT]
        size = diagrams_size(self.diagrams, chosen)

        def at(mu: float) -> DiagramScales:
            """Ordinates shrink together, so rays and chords stay parallel at any width."""
            if mu == lift:
                return chosen
            angle = fitting_mu(size.real * chosen.angle, _TEXT_PAGE)
            return DiagramScales(angle, tuple(each * mu / lift for each in chosen.values))

        def draw(mu: float, reveal: Reveal | None) -> Block:
            view = DiagramsView(self.diagrams, self.notation, at(mu), self.first_number)
            return view.draw(record, reveal, is_sheet=False)

        def mu_text(mu: float) -> Rich:
            reduced = at(mu)
            pairs = zip(symbols.DERIVATIVES, reduced.values, strict=True)
            mus = [self.notation.mu(*each, "m") for each in pairs]
            return joined([*mus, self._angle_mu(reduced.angle)], "; ")

        # The width adapts by itself, so only the height should choose μ.
        span = complex(0.25, 1) * size.imag * lift
        heading = self.notation.say("cam.diagrams")
        return Exhibit(
            "cam_diagrams", heading, record, {"s": lift}, draw, lift, span, mu_text, is_dense=True
        )

    def check_exhibit(self, scales: Scales) -> Exhibit:
        mu_x = fitting_mu(self.diagrams.bounds[-1], _TEXT_PAGE)
        return Exhibit(
            "diagram",
            self.heading,
            draw=lambda mu, _: self._graph_view(mu_x, mu),
            mu=scales[CHECKED],
            span=1j * self.checked_span,
            mu_text=lambda mu: self._graph_mus(mu_x, mu),
        )
