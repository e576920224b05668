"""The records of Mertsalov's and Wittenbauer's constructions, and of the rim's size.

A point of a diagram is its abscissa plus i times its ordinate, each in its own unit. The scales are
named by their indices: "T" for energy and "J" for inertia.
"""

import math
from dataclasses import replace

import numpy as np

from planbuilder.chapters.flywheel import symbols
from planbuilder.chapters.flywheel.dynamics import Dynamics, Tangent
from planbuilder.chapters.flywheel.example import HALF, TWO, Example, inertia, speed, step
from planbuilder.chapters.flywheel.rim import BORE, WIDTH, Rim, diameter_for
from planbuilder.chapters.flywheel.symbols import INERTIA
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

_A, _B, _K, _L = (PointName(name, plan="energy") for name in "abkl")
_ONE = Number(1)
_SEEN_MARGIN = 1e-3


def _marked(made: Step, *marks: Mark) -> Step:
    return replace(made, marks=marks)


def _curve(abscissas: np.ndarray, ordinates: np.ndarray) -> Figure:
    return Figure(tuple(abscissas + 1j * ordinates), hatched=False)


def _given(dynamics: Dynamics) -> tuple[Quantity, Quantity]:
    return (
        Quantity(symbols.DELTA, dynamics.delta),
        Quantity(symbols.MEAN_OMEGA, dynamics.mean_omega, "rad/s"),
    )


def _from_segment(dynamics: Dynamics, ends: tuple[PointName, PointName], energy: float) -> Formula:
    delta, omega = _given(dynamics)
    formula = Segment("T", ends, energy) * Scale("T") / (delta * omega**2)
    return formula if energy >= 0 else -formula


def mertsalov(example: Example) -> Construction:
    """The first three steps draw ΔT, T_II and ΔT_I. The record's kind names its one scale."""
    dynamics = example.dynamics
    energy, turned = dynamics.turn.constant_energy, dynamics.fine.turned
    curves = (dynamics.turn.energy, dynamics.turn.variable_energy, energy)
    marks: list[Mark] = []
    for name, at in ((_A, energy.argmax()), (_B, energy.argmin())):
        end = complex(turned[-1], energy[at])
        marks += [Ray(complex(turned[at], energy[at]), end, 1 + 0j), Node(name, end)]
    constant = inertia(symbols.CONSTANT, dynamics.constant_inertia)
    measured = Quantity(symbols.CONSTANT, dynamics.constant_inertia, INERTIA)
    needed = Calculation(measured, _from_segment(dynamics, (_A, _B), float(np.ptp(energy))))
    present = example.present()
    flywheel = inertia(symbols.FLYWHEEL, dynamics.flywheel_inertia)
    steps = [
        *map(_marked, example.energies(), (_curve(turned, each) for each in curves)),
        _marked(step("line", "why_levels", curve=symbols.CONSTANT_ENERGY, a=_A, b=_B), *marks),
        step("read", "why_constant", needed, a=_A, b=_B),
        step("read", "why_present", present),
        step("read", "why_flywheel", Calculation(flywheel, constant - present.result))
        if dynamics.rim
        else step("state", "not_needed", needed=symbols.CONSTANT, present=symbols.PRESENT),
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
    exact = Quantity(symbols.EXACT, dynamics.wittenbauer_inertia, INERTIA)
    found = Calculation(exact, _from_segment(dynamics, (_K, _L), upper.intercept - lower.intercept))
    steps.append(step("read", "why_exact", found, k=_K, l=_L))
    remark = Message("flywheel.margin", mertsalov=symbols.CONSTANT, exact=symbols.EXACT)
    return Construction("wittenbauer", steps, [remark] if dynamics.margin > _SEEN_MARGIN else [])


def rim_record(dynamics: Dynamics, rim: Rim) -> Construction:
    material = dynamics.settings.material
    needed = inertia(symbols.FLYWHEEL, dynamics.flywheel_inertia)
    density = Quantity(Symbol("ρ"), material.density, "kg/m³")
    outer, inner, width = (
        Quantity(Symbol(letter), value, "m")
        for letter, value in zip("Ddb", (rim.diameter, rim.bore, rim.width), strict=True)
    )
    steps = [
        step(
            "state", "why_rim", Calculation(density), material=Message(f"flywheel.{material.name}")
        )
    ]
    if dynamics.settings.diameter:
        steps.append(step("state", "why_given_diameter", Calculation(outer)))
    else:
        usual = Quantity(Symbol("D′"), diameter_for(needed.number, material.density), "m")
        ratio = Number(32) * needed / (PI * density * Number(WIDTH) * (_ONE - Number(BORE) ** 4))
        root = Calculation(usual, Operation("^", (ratio, Number(0.2, "1/5"))))
        steps.append(step("read", "why_diameter", root, Calculation(outer), width=WIDTH, bore=BORE))
    mass = Quantity(Symbol("m", symbols.FLYWHEEL.sub), rim.mass, "kg")
    rim_speed = Quantity(Symbol("v"), rim.speed, "m/s")
    steps += [
        step(
            "read",
            "why_width",
            Calculation(inner, Number(BORE) * outer),
            Calculation(width, Number(32) * needed / (PI * density * (outer**4 - inner**4))),
        ),
        step(
            "read",
            "why_mass",
            Calculation(mass, PI * density * width * (outer**2 - inner**2) / Number(4)),
        ),
        step(
            "read",
            "why_rim_speed",
            Calculation(rim_speed, _given(dynamics)[1] * outer / TWO),
            limit=material.rim_speed,
        ),
    ]
    return Construction("rim", steps)
