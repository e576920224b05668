"""A planetary stage seen along its axis, with all its planets."""

import cmath
import math
from collections.abc import Mapping

import numpy as np

from planbuilder.chapters.gears.train import Member, Stage
from planbuilder.chapters.gears.velocity_lines import VelocityLine
from planbuilder.construction.text import Script
from planbuilder.drawing.dimensions import arc_arrow
from planbuilder.drawing.shapes import Pen, arc_points
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views.symbols import ground, hinge, support

_PAST = 4.0


def end_radius(stage: Stage) -> float:
    """Of the circle that holds it all, in the wheels' millimetres."""
    axis = stage.wheels[0].axis
    return max(wheel.axis - axis + wheel.radius for wheel in stage.wheels)


def draw_end_view(
    sketch: Sketch,
    stage: Stage,
    lines: Mapping[Member, VelocityLine],
    center: complex,
    zoom: float,
) -> None:
    """One planet stands at the top, as in the side view. A positive ω is clockwise."""
    carrier, pitch = stage.carrier, 2 * math.pi / stage.planets
    assert carrier
    pins = center + 1j * carrier.radius * zoom * np.exp(1j * pitch * np.arange(stage.planets))
    for way in (1, 1j, -1, -1j):
        planet = max(((pins - center) / way).real) + zoom * max(
            w.radius for w in stage.planet_wheels
        )
        central = zoom * max(w.radius for w in stage.wheels if w not in stage.planet_wheels)
        sketch.line([center, center + way * (max(planet, central) + _PAST)], Pen.AXIS, soft=True)
    for number, pin in enumerate(pins, 1):
        sketch.line([center, pin], Pen.THICK)
        hinge(sketch, pin, {"point": f"planet{number}"})
        for wheel in stage.planet_wheels:
            sketch.circle(pin, wheel.radius * zoom, Pen.THICK)
    hinge(sketch, center, {"point": "O"})
    sketch.callout(carrier.label, [center + (pins[-1] - center) * s for s in (0.6, 0.75, 0.45)])
    # Between two planets nothing else is drawn.
    gaps = math.pi / 2 + pitch * (np.arange(stage.planets) + 0.5)
    gaps = np.radians({1: [210, 270, 330], 2: [160, 205, 0]}.get(stage.planets, np.degrees(gaps)))
    for number, wheel in enumerate(stage.wheels):
        # Circles of nearly one size are named on opposite sides.
        radius, order = wheel.radius * zoom, 1 if number < 2 else -1
        if wheel in stage.planet_wheels:
            sketch.callout(
                wheel.name, pins[0] + radius * np.exp(1j * np.array([2.3, 0.8])[::order])
            )
            continue
        sketch.circle(center, radius, Pen.THICK)
        sketch.callout(wheel.name, center + radius * np.exp(1j * (gaps[[0, -1]][::order] - 0.25)))
        if wheel is stage.fixed:
            sweep = min(16 / radius, 1.6)
            edge = arc_points(center, radius, gaps[len(gaps) // 2] - sweep / 2, sweep)
            ground(sketch, edge, -1 if wheel.is_ring else 1)
    if stage.fixed is carrier:
        support(sketch, center)
    for member, gap in ((stage.input, gaps[0]), (stage.output, gaps[-1])):
        if member not in stage.planet_wheels:
            _rotation(sketch, member, lines[member].omega, center, gap, zoom)


def _rotation(
    sketch: Sketch, member: Member, omega: float, center: complex, angle: float, zoom: float
) -> None:
    """Just outside a wheel, or along the path of the carrier's pins."""
    radius = member.radius * zoom + 3.5 * bool(member.teeth)
    sweep = math.copysign(min(14 / radius, 1.2), -omega)
    arc_arrow(sketch, center, radius, angle - sweep / 2, sweep)
    outward = cmath.rect(1, angle)
    sketch.label(Script("ω", member.name), center + radius * outward, 0.5, towards=8 * outward)
