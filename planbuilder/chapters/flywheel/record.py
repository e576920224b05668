"""The records of the chord construction, of the two methods, and of the flywheel's size.

A point of a diagram is its abscissa plus i times its ordinate, each in its own unit. The scales are
named by their indices: "φ", "M", "A", "T" for energy and "J" for inertia.
"""

import math
from dataclasses import replace

import numpy as np

from planbuilder.chapters.flywheel import symbols
from planbuilder.chapters.flywheel.dynamics import Dynamics, Tangent
from planbuilder.chapters.flywheel.example import (
    HALF,
    TWO,
    Example,
    inertia,
    mean_omega,
    shaft_ratio,
    speed,
    step,
)
from planbuilder.chapters.flywheel.rim import BORES, WIDTH, Rim, diameter_for
from planbuilder.chapters.flywheel.symbols import MOMENT, WORK
from planbuilder.construction.formulas import (
    PI,
    Calculation,
    Formula,
    Number,
    Operation,
    Quantity,
    Scale,
    Scales,
    Segment,
    call,
)
from planbuilder.construction.record import Construction, Figure, Mark, Node, Ray, Step
from planbuilder.construction.symbols import PointName, Symbol
from planbuilder.core.wording import Message

_A, _B, _E, _F, _K, _L, _P = (PointName(name, plan="energy") for name in "abefklp")
_ONE = Number(1)


def _marked(made: Step, *marks: Mark) -> Step:
    return replace(made, marks=marks)


def _curve(abscissas: np.ndarray, ordinates: np.ndarray) -> Figure:
    return Figure(tuple(abscissas + 1j * ordinates), hatched=False)


def _given(dynamics: Dynamics) -> tuple[Quantity, Quantity]:
    return (
        Quantity(symbols.DELTA, dynamics.delta),
        mean_omega(dynamics),
    )


def _from_segment(dynamics: Dynamics, ends: tuple[PointName, PointName], energy: float) -> Formula:
    delta, omega = _given(dynamics)
    formula = Segment("T", ends, energy) * Scale("T") / (delta * omega**2)
    return formula if energy >= 0 else -formula


def pole_distance(scales: Scales) -> float:
    """Millimetres from which rays to the mean moments are parallel to the chords of work."""
    return scales["A"] / (scales["M"] * math.radians(scales["φ"]))


def integration(example: Example, scales: Scales) -> Construction:
    """Its steps draw the moment, the pole's rays, the chords of work and the closing line."""
    dynamics, loads, shaft = example.dynamics, example.loads, example.shaft
    distance = Number(180) * Scale("A") / (PI * Scale("M") * Scale("φ"))
    if example.is_mu_inverted:
        mu = {name: Quantity(Symbol("μ", (name,)), 1 / scales[name]) for name in "AMφ"}
        distance = Number(180) * mu["M"] * mu["φ"] / (PI * mu["A"])
    pole = Calculation(Segment("M", Symbol("H"), pole_distance(scales) * scales["M"]), distance)
    symbol = Symbol("A", (*loads.work.sub, symbols.OF_CYCLE))
    work = Quantity(symbol, dynamics.cycle_work, WORK, digits=4)
    measured = Segment("A", (_E, _F), dynamics.cycle_work) * Scale("A")
    angle = Number(round(dynamics.fine.turned[-1] / 180)) * PI
    constant = Quantity(shaft.moment, dynamics.shaft_moment, MOMENT, digits=4)
    power = Quantity(Symbol("P"), abs(dynamics.shaft_moment) * dynamics.mean_omega, "W")
    size = call("abs", constant) if dynamics.is_engine else constant
    closing = step(
        "line",
        "why_engine_moment" if dynamics.is_engine else "why_machine_moment",
        Calculation(work, measured if dynamics.is_engine else -measured),
        Calculation(constant, -(work / angle)),
        Calculation(power, size * example.mean_omega),
        e=_E,
        f=_F,
        shaft=shaft.moment,
    )
    turn, turned = dynamics.turn, dynamics.fine.turned
    ends = Node(_E, complex(turned[-1])), Node(_F, complex(turned[-1], dynamics.cycle_work))
    plot = step("lay", "why_moment_graph", curve=loads.moment)
    steps = [
        _marked(plot, _curve(turned, turn.reduced.moment)),
        _marked(
            step("line", "why_pole", pole), Node(_P, complex(-pole_distance(scales) * scales["φ"]))
        ),
        _marked(step("line", "why_chords", curve=loads.work), _curve(turned, turn.load_work)),
        _marked(closing, *ends)
        if dynamics.cycle_work
        else step("state", "why_no_moment", Calculation(constant)),
    ]
    return Construction("works", steps)


def mertsalov(example: Example) -> Construction:
    """The first three steps draw ΔT, T_II and ΔT_I. The record's kind names its one scale."""
    dynamics = example.dynamics
    energy, turned = dynamics.turn.constant_energy, dynamics.fine.turned
    curves = (dynamics.turn.energy, dynamics.turn.variable_energy, energy)
    marks: list[Mark] = []
    for name, at in ((_A, energy.argmax()), (_B, energy.argmin())):
        end = complex(turned[-1], energy[at])
        marks += [Ray(complex(turned[at], energy[at]), end, 1 + 0j), Node(name, end)]
    steps = [
        *map(_marked, example.energies(), (_curve(turned, each) for each in curves)),
        _marked(step("line", "why_levels", curve=symbols.CONSTANT_ENERGY, a=_A, b=_B), *marks),
    ]
    constant = inertia(symbols.CONSTANT, dynamics.constant_inertia)
    if not dynamics.is_given:
        needed = Calculation(constant, _from_segment(dynamics, (_A, _B), dynamics.swing))
        return Construction("T", [*steps, step("read", "why_constant", needed, a=_A, b=_B)])
    *first, present = example.present()
    flywheel = inertia(symbols.reduced_flywheel(dynamics), dynamics.flywheel_inertia)
    if dynamics.ratio != 1:
        ratio = shaft_ratio(dynamics, dynamics.settings.shaft, symbols.OF_FLYWHEEL)
        own = inertia(symbols.FLYWHEEL, dynamics.shaft_inertia)
        first += [ratio, Calculation(flywheel, own * ratio.result**2)]
    delta, omega = _given(dynamics)
    found = Segment("T", (_A, _B), dynamics.swing) * Scale("T") / (constant * omega**2)
    whole = Calculation(constant, present.result + flywheel)
    steps += [
        step("read", "why_given", *first, present, whole),
        step("read", "why_delta", Calculation(delta, found), a=_A, b=_B),
    ]
    return Construction("T", steps)


def tangent_end(dynamics: Dynamics, tangent: Tangent) -> complex:
    """A tangent is drawn from the ΔT axis to a little past the curve."""
    widest = float(dynamics.turn.variable_inertia.max())
    reach = max(tangent.touches.real + 0.12 * widest, 0.6 * widest)
    return complex(reach, tangent.intercept + reach * tangent.omega**2 / 2)


def wittenbauer(dynamics: Dynamics, scales: Scales) -> Construction:
    """The first step draws the curve. The tangents' angles depend on the scales."""
    delta, mean = _given(dynamics)
    plot = step("lay", "why_energy_mass", energy=symbols.ENERGY, inertia=symbols.VARIABLE)
    steps = [_marked(plot, _curve(dynamics.turn.variable_inertia, dynamics.turn.energy))]
    speeds = (
        (symbols.MOST_OMEGA, mean * (_ONE + delta / TWO), "why_upper"),
        (symbols.LEAST_OMEGA, mean * (_ONE - delta / TWO), "why_lower"),
    )
    for tangent, (symbol, formula, reason), angle, name in zip(
        dynamics.tangents, speeds, symbols.ANGLES, (_K, _L), strict=True
    ):
        omega, slope = speed(symbol, tangent.omega, dynamics.delta), tangent.omega**2 / 2
        degrees = math.degrees(math.atan(slope * scales["J"] / scales["T"]))
        tilt = call("arctan", HALF * omega**2 * Scale("J") / Scale("T"))
        made = step(
            "line",
            reason,
            Calculation(omega, formula),
            Calculation(Quantity(angle, degrees, "°"), tilt),
            angle=angle,
            point=name,
        )
        cut = 1j * tangent.intercept
        ray = Ray(cut, tangent_end(dynamics, tangent), complex(1, slope))
        steps.append(_marked(made, ray, Node(name, cut)))
    upper, lower = dynamics.tangents
    exact = inertia(symbols.EXACT, dynamics.wittenbauer_inertia)
    found = Calculation(exact, _from_segment(dynamics, (_K, _L), upper.intercept - lower.intercept))
    steps.append(step("read", "why_exact", found, k=_K, l=_L))
    if constant := dynamics.constant_inertia:
        rough, margin = inertia(symbols.CONSTANT, constant), 100 * dynamics.margin
        share = Calculation(
            Quantity(Symbol("Δ"), margin, "%"), Number(100) * (rough - exact) / rough
        )
        steps.append(step("read", "margin", share, mertsalov=symbols.CONSTANT, exact=symbols.EXACT))
    return Construction("wittenbauer", steps)


def flywheel_record(example: Example) -> Construction:
    """What is left to the flywheel, on its own shaft, and its size."""
    dynamics, steps = example.dynamics, list[Step]()
    if not dynamics.is_given:
        *first, present = example.present()
        symbol = symbols.EXACT if dynamics.is_exact else symbols.CONSTANT
        reduced = inertia(symbols.reduced_flywheel(dynamics), dynamics.flywheel_inertia)
        rest = Calculation(reduced, inertia(symbol, dynamics.needed_inertia) - present.result)
        steps.append(step("read", "why_present", *first, present))
        if not dynamics.rim:
            steps.append(step("state", "not_needed", needed=symbol, present=symbols.PRESENT))
        elif dynamics.ratio == 1:
            steps.append(step("read", "why_flywheel", rest))
        else:
            ratio = shaft_ratio(dynamics, dynamics.settings.shaft, symbols.OF_FLYWHEEL)
            own = inertia(symbols.FLYWHEEL, dynamics.shaft_inertia)
            geared = Calculation(own, reduced / ratio.result**2)
            steps.append(step("read", "why_geared_flywheel", rest, ratio, geared))
    return Construction(
        "rim", steps + (_size_steps(dynamics, dynamics.rim) if dynamics.rim else [])
    )


def _size_steps(dynamics: Dynamics, rim: Rim) -> list[Step]:
    settings, shape = dynamics.settings, dynamics.settings.shape
    needed = inertia(symbols.FLYWHEEL, dynamics.shaft_inertia)
    density = Quantity(Symbol("ρ"), settings.material.density, "kg/m³")
    outer, inner, width = (
        Quantity(Symbol(letter), value, "m")
        for letter, value in zip("Ddb", (rim.diameter, rim.bore, rim.width), strict=True)
    )

    def ring(whole: Formula, hole: Formula) -> Formula:
        return whole - hole if rim.bore else whole

    material, bore = Message(f"flywheel.{settings.material.name}"), Number(BORES[shape])
    steps = [step("state", f"why_{shape}", Calculation(density), material=material)]
    if settings.diameter:
        steps.append(step("state", "why_given_diameter", Calculation(outer)))
    else:
        usual = Quantity(Symbol("D′"), diameter_for(needed.number, settings), "m")
        divisor = PI * density * Number(WIDTH)
        ratio = Number(32) * needed / (divisor * (_ONE - bore**4) if rim.bore else divisor)
        lines = Calculation(usual, Operation("^", (ratio, Number(0.2, "1/5")))), Calculation(outer)
        steps.append(step("read", f"why_{shape}_diameter", *lines, width=WIDTH, bore=bore.value))
    mass = Quantity(Symbol("m", symbols.OF_FLYWHEEL), rim.mass, "kg")
    omega: Formula = mean_omega(dynamics)
    if dynamics.ratio != 1:
        omega = shaft_ratio(dynamics, settings.shaft, symbols.OF_FLYWHEEL).result * omega
    return [
        *steps,
        step(
            "read",
            "why_width",
            *[Calculation(inner, bore * outer)] * bool(rim.bore),
            Calculation(width, Number(32) * needed / (PI * density * ring(outer**4, inner**4))),
        ),
        step(
            "read",
            "why_mass",
            Calculation(mass, PI * density * width * ring(outer**2, inner**2) / Number(4)),
        ),
        step(
            "read",
            "why_rim_speed",
            Calculation(Quantity(Symbol("v"), rim.speed, "m/s"), omega * outer / TWO),
            limit=settings.material.rim_speed,
        ),
    ]
