"""The record of one position, worked out in full as a student's check of the graphs."""

import math
import operator
from collections.abc import Iterable, Iterator
from dataclasses import fields, is_dataclass, replace
from functools import reduce
from itertools import zip_longest
from typing import Any

import numpy as np

from planbuilder.chapters.common.study import Study
from planbuilder.chapters.flywheel import symbols
from planbuilder.chapters.flywheel.law import dynamics_of, state_at
from planbuilder.chapters.flywheel.symbols import INERTIA, MOMENT, WORK, of_link
from planbuilder.construction.formulas import PI, Calculation, Formula, Number, Quantity, call
from planbuilder.construction.geometry import Reals, dot, one
from planbuilder.construction.record import Construction, Step, StepKind
from planbuilder.construction.symbols import LinkRef, Symbol
from planbuilder.core.wording import Message
from planbuilder.linkage.forces.reduction import Effort, Share, analogues, efforts
from planbuilder.linkage.kinematics.cycle import Position
from planbuilder.linkage.kinematics.motion import Motion

TWO, HALF = Number(2), Number(0.5)
_PROBES = 14
_ANALOGUE_UNITS = {"m/s": "m", "rad/s": ""}


def step(action: StepKind, reason: str, *calculations: Calculation, **arguments: Any) -> Step:
    return Step(action, Message(f"flywheel.{reason}", **arguments), calculations=calculations)


def inertia(symbol: Symbol, value: Reals) -> Quantity:
    """With a digit to spare, since the links' own part is often a small one of the whole."""
    return Quantity(symbol, value, INERTIA, digits=4)


def speed(symbol: Symbol, value: Reals, delta: float) -> Quantity:
    """With enough digits to tell it from the mean speed."""
    return Quantity(symbol, value, "rad/s", digits=3 + int(-math.log10(delta)))


def analogue_plan(motion: Motion) -> Construction:
    """The velocity plan at 1 rad/s, lettered as the plan of analogues that it is."""
    return _as_analogue(motion.construction("velocity"))


def _as_analogue(thing: Any) -> Any:
    match thing:
        case Symbol(base="v" | "ω"):
            return replace(thing, sub=("q", *thing.sub))
        case Quantity():
            unit = _ANALOGUE_UNITS.get(thing.unit, thing.unit)
            return replace(thing, symbol=_as_analogue(thing.symbol), unit=unit)
        case Message():
            return Message(thing.key, **{k: _as_analogue(v) for k, v in thing.arguments.items()})
        case list() | tuple():
            return type(thing)(map(_as_analogue, thing))
    if is_dataclass(thing) and not isinstance(thing, type):
        return replace(
            thing, **{f.name: _as_analogue(getattr(thing, f.name)) for f in fields(thing)}
        )
    return thing


def is_of_position(calculation: Calculation) -> bool:
    """Such a result is an array of one value; one that holds for the whole cycle is a number."""
    return np.ndim(calculation.result.value) > 0


def _sum(terms: Iterable[Formula]) -> Formula | None:
    listed = list(terms)
    return reduce(operator.add, listed) if listed else None


class Example:
    def __init__(self, study: Study, position: Position) -> None:
        self.cycle, self.position, self.model = study.cycle, position, study.model
        self.dynamics = dynamics = dynamics_of(study)
        self.motion = analogues(study.cycle, position.value)
        self.state = state = state_at(study, position.value)
        self.loads, self.shaft = symbols.sides(dynamics)
        self.mean_omega = Quantity(symbols.MEAN_OMEGA, dynamics.mean_omega, "rad/s")
        self.load_moment = Quantity(self.loads.moment, state.reduced.moment, MOMENT)
        self.shaft_moment = Quantity(self.shaft.moment, dynamics.shaft_moment, MOMENT)
        self.variable = Quantity(symbols.VARIABLE, state.variable_inertia, INERTIA)
        self.slope = Quantity(symbols.SLOPE, state.reduced.slope, INERTIA)
        self.energy = Quantity(symbols.ENERGY, state.energy, WORK)

    def reduction(self) -> Construction:
        """The reduced moment, the constant moment and the reduced inertia."""
        dynamics, state = self.dynamics, self.state
        kind = "engine" if dynamics.is_engine else "machine"
        moment = Calculation(self.load_moment, _sum(self._powers()))
        cycle_work = Symbol("A", (*self.loads.work.sub, symbols.OF_CYCLE))
        work = Quantity(cycle_work, dynamics.cycle_work, WORK)
        steps = [
            step("read", "why_moment", moment, moment=self.loads.moment),
            step(
                "read",
                f"why_{kind}_moment",
                Calculation(work),
                Calculation(
                    self.shaft_moment,
                    -(work / (Number(round(dynamics.fine.turned[-1] / 180)) * PI)),
                ),
                loads=self.loads.moment,
                shaft=self.shaft.moment,
            ),
        ]
        terms = [
            Calculation(
                Quantity(symbol, sum(state.reduced.inertias[share] for share in shares), INERTIA),
                _sum(map(self._inertia, shares)),
            )
            for symbol, shares in symbols.inertia_terms(dynamics).items()
        ]
        if rates := _sum(map(self._half_slope, dynamics.variable_shares)):
            whole = Calculation(self.variable, _sum(term.result for term in terms))
            steps += [
                step("read", "why_inertia", *terms, whole, inertia=symbols.VARIABLE),
                step("read", "why_slope", Calculation(self.slope, TWO * rates)),
            ]
        return Construction("reduction", steps)

    def energies(self) -> list[Step]:
        """One step for each curve of Mertsalov's diagram."""
        state = self.state
        works = Quantity(self.shaft.work, state.shaft_work, WORK) + Quantity(
            self.loads.work, state.load_work, WORK
        )
        variable = Quantity(symbols.VARIABLE_ENERGY, state.variable_energy, WORK)
        constant = Quantity(symbols.CONSTANT_ENERGY, state.constant_energy, WORK)
        curves = {
            "why_energy": Calculation(self.energy, works),
            "why_variable_energy": Calculation(variable, HALF * self.variable * self.mean_omega**2),
            "why_constant_energy": Calculation(constant, self.energy - variable),
        }
        return [
            step("lay", reason, each, curve=each.result.symbol, number=self.position.number)
            for reason, each in curves.items()
            if isinstance(each.result, Quantity)
        ]

    def present(self) -> Calculation:
        """The constant part that the links already have."""
        dynamics = self.dynamics
        present = Quantity(symbols.PRESENT, dynamics.present_inertia, INERTIA)
        return Calculation(present, _sum(map(self._inertia, dynamics.constant_shares)))

    def law(self) -> Construction:
        dynamics, state, crank = self.dynamics, self.state, self.model.drives[0].link
        whole = inertia(Symbol("J"), dynamics.inertia(state))
        parts = self.present().result + self.variable
        if dynamics.flywheel_inertia:
            parts += inertia(symbols.FLYWHEEL, dynamics.flywheel_inertia)
        start = Quantity(Symbol("T", ("0",)), dynamics.start_energy, WORK)
        omega = speed(of_link("ω", crank), dynamics.omega(state), dynamics.delta)
        epsilon = Quantity(of_link("ε", crank), dynamics.epsilon(state), "rad/s²")
        excess = self.shaft_moment + self.load_moment - HALF * omega**2 * self.slope
        least, most = (
            speed(Symbol("ω", (LinkRef(crank), name)), value, dynamics.delta)
            for name, value in zip((" min", " max"), dynamics.omega_range, strict=True)
        )
        actual = Quantity(symbols.ACTUAL_DELTA, dynamics.actual_delta)
        steps = [
            step("read", "why_start_energy", Calculation(whole, parts), Calculation(start)),
            step(
                "read",
                "why_omega",
                Calculation(omega, call("sqrt", TWO * (start + self.energy) / whole)),
            ),
            step("read", "why_epsilon", Calculation(epsilon, excess / whole)),
            step("read", "why_actual", Calculation(actual, (most - least) / self.mean_omega)),
        ]
        return Construction("law", steps)

    def _spin(self, link: str) -> Quantity:
        return Quantity(Symbol("ω", ("q", LinkRef(link))), self.motion.omega(link))

    def _powers(self) -> Iterator[Formula]:
        """Of each load, and of each weight that does work anywhere in the cycle."""
        cycle, names = self.cycle, symbols.load_symbols(self.model.loads)
        around = analogues(cycle, np.linspace(*cycle.span, _PROBES))
        with np.errstate(all="ignore"):
            works = [
                np.any((each.reduced != 0) & ~around.singular) for each in efforts(cycle, around)
            ]
        for effort, name, does_work in zip_longest(efforts(cycle, self.motion), names, works):
            if name or does_work:
                yield self._power(effort, name or of_link("G", effort.link))

    def _power(self, effort: Effort, symbol: Symbol) -> Formula:
        if not effort.point and not effort.is_weight:
            return Quantity(symbol, effort.load, MOMENT) * self._spin(effort.link)
        point = (
            (effort.point,) if effort.point else symbols.center_of(self.model.links[effort.link])
        )
        angle = abs(np.angle(one(effort.analogue) * np.conj(one(effort.load)) + 0j, deg=True))
        return (
            Quantity(symbol, effort.load, "N")
            * Quantity(Symbol("v", ("q", *point)), effort.analogue, "m")
            * call("cos", Quantity(Symbol("α", (symbol.base, *symbol.sub)), float(angle), "°"))
        )

    def _factors(self, share: Share) -> tuple[Quantity, Quantity, Quantity]:
        """A mass or a moment of inertia, its analogue, and the rate of that analogue's size."""
        link, body = self.model.links[share.link], self.motion.body(share.link)
        if share.turning:
            return (
                Quantity(Symbol("J", ("S", LinkRef(link.id))), link.inertia, INERTIA),
                self._spin(link.id),
                Quantity(Symbol("ε", ("q", LinkRef(link.id))), body.epsilon),
            )
        velocity, acceleration = (complex(one(each)) for each in body.point(link.center)[1:])
        along = dot(velocity, acceleration) / (abs(velocity) or math.inf)
        index = ("q", *symbols.center_of(link))
        return (
            Quantity(of_link("m", link.id), link.mass, "kg"),
            Quantity(Symbol("v", index), velocity, "m"),
            Quantity(Symbol("a", index, "τ"), along, "m"),
        )

    def _inertia(self, share: Share) -> Formula:
        mass, analogue, _ = self._factors(share)
        is_crank = share == Share(self.model.drives[0].link, True)
        return mass if is_crank else mass * analogue**2

    def _half_slope(self, share: Share) -> Formula:
        mass, analogue, rate = self._factors(share)
        return mass * analogue * rate
