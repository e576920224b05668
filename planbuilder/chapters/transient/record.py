"""The records: how the unknown forces are found, and one position worked out in full."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from planbuilder.chapters.common.reduction_formulas import Terms, summed
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.transient import symbols
from planbuilder.chapters.transient.given import motor_data
from planbuilder.chapters.transient.integration import step_works
from planbuilder.chapters.transient.law import run_of
from planbuilder.chapters.transient.motor import Kloss, Motor, Tabulated
from planbuilder.chapters.transient.positions import stations
from planbuilder.chapters.transient.report import found_parameters, working_shares
from planbuilder.chapters.transient.run import State
from planbuilder.chapters.transient.symbols import END, ENERGY, START, TIME, WORK, Names
from planbuilder.construction.formulas import PI, Calculation, Formula, Number, Quantity, call
from planbuilder.construction.record import Construction, Step
from planbuilder.construction.symbols import LinkRef, Symbol
from planbuilder.core.wording import Message
from planbuilder.linkage.forces.reduction import analogues, efforts

_ONE, _TWO, _HALF = Number(1), Number(2), Number(0.5)


def _step(reason: str, *calculations: Calculation, **arguments: Any) -> Step:
    return Step("read", Message(f"transient.{reason}", **arguments), calculations=calculations)


def conditions(study: Study) -> Construction:
    """Each condition as the balance that it asks for, then the values that meet them all."""
    run, names = run_of(study), Names(study.model)
    settings, state, steps = run.settings, run.fine, []
    if settings.start_margin is not None:
        driving, holding = run.starting_moments()
        resisting = names.resisting.marked(START).of(-holding, 4)
        needed = -(symbols.MARGIN.of(settings.start_margin) * resisting)
        at_start = names.driving.marked(START).of(driving, 4)
        lines = (Calculation(resisting), Calculation(at_start, needed))
        steps.append(_step("why_margin", *lines, *_as_force(study, names, at_start, 0)))
    has_drive = settings.thrust or settings.motor
    if settings.end_acceleration is not None and has_drive:
        at_end = names.driving.marked(END).of(state.driving[-1], 4)
        resisting = names.resisting.marked(END).of(state.moment[-1] - state.driving[-1], 4)
        needed = -resisting
        if settings.end_acceleration:
            rate = names.acceleration.marked(END).of(settings.end_acceleration)
            needed = names.inertia.marked(END).of(state.sample.inertia[-1], 4) * rate - resisting
        if state.speed[-1]:
            speed = names.speed.marked(END).of(state.speed[-1])
            needed += _HALF * speed**2 * names.slope.marked(END).of(state.sample.slope[-1])
        lines = (Calculation(resisting), Calculation(at_end, needed))
        steps.append(_step("why_end_moment", *lines, *_as_force(study, names, at_end, -1)))
    elif settings.end_acceleration is not None:
        rate = names.acceleration.marked(END).of(settings.end_acceleration)
        steps.append(_step("why_end_moment", Calculation(rate)))
    if settings.end_speed is not None:
        steps.append(_step("why_end_work", *_work_balance(study, names)))
    found = (Calculation(named.of(value, 4)) for _, named, value in found_parameters(study))
    return Construction("conditions", [*steps, _step("why_found", *found)])


def _as_force(study: Study, names: Names, moment: Quantity, index: int) -> Iterator[Calculation]:
    """The cylinder's force that gives a reduced `moment` at the start or at the end."""
    run, piston, mark = run_of(study), study.model.drives[0].actuator, END if index else START
    if run.settings.thrust and piston:
        sample = run.machine.fine
        arm = Quantity(Symbol("v", ("q", LinkRef(piston), " ", mark)), sample.arm[index], "m")
        yield Calculation(names.thrust.marked(mark).of(sample.thrust[index], 4), moment / arm)


def _work_balance(study: Study, names: Names) -> Iterator[Calculation]:
    run = run_of(study)
    state, gain = run.fine, None
    for index, mark in ((-1, END), (0, START)):
        if state.speed[index]:
            inertia = names.inertia.marked(mark).of(state.sample.inertia[index], 4)
            energy = _HALF * inertia * names.speed.marked(mark).of(state.speed[index]) ** 2
            gain = energy if index else gain - energy if gain else -energy
    if not (run.settings.thrust or run.settings.motor):
        yield Calculation(WORK.marked(END).of(state.work[-1], 4), gain)
        return
    loads = float(sum(step_works(run.way, each).sum() for each in state.sample.moments))
    resisting = WORK.indexed(symbols.RESISTING).of(loads, 4)
    driving = WORK.indexed(symbols.DRIVING).of(state.work[-1] - loads, 4)
    yield Calculation(resisting)
    yield Calculation(driving, gain - resisting if gain else -resisting)


class Example:
    """A result that belongs to the position is an array of one value; any other is a number."""

    def __init__(self, study: Study) -> None:
        self.study, self.run, self.names = study, run_of(study), Names(study.model)
        self.stations = numbered = study.once(stations)
        self.position = numbered.positions[numbered.worked]
        self.state: State = self.run.at(numbered.state.sample.gone[[numbered.worked]])
        self.motion = analogues(study.cycle, self.position.value)
        self.terms, state, names = Terms(study.model, self.motion), self.state, self.names
        self.moment = names.moment.of(state.moment)
        self.inertia = names.inertia.of(state.sample.inertia)
        self.slope = names.slope.of(state.sample.slope)
        self.speed = names.speed.of(state.speed)

    def moments(self) -> Construction:
        names, sample, kind = self.names, self.state.sample, self.names.kind
        acting = zip(efforts(self.study.cycle, self.motion), names.efforts, strict=True)
        terms = [
            Calculation(names.moment_of(symbol).of(moment), self.terms.power(effort, symbol))
            for (effort, symbol), moment, whole in zip(
                acting, sample.moments, self.run.machine.fine.moments, strict=True
            )
            if whole.any()
        ]
        steps = [_step(f"why_moments_{kind}", *terms)] if terms else []
        if driving := self._driving():
            steps.append(driving)
            terms.append(driving.calculations[-1])
        whole = Calculation(self.moment, summed(each.result for each in terms))
        work = Calculation(WORK.of(self.state.work))
        steps += [
            _step("why_sum", whole, moment=names.moment.symbol),
            _step("why_work", work, work=WORK.symbol, moment=names.moment.symbol),
        ]
        return Construction("moments", steps)

    def _driving(self) -> Step | None:
        names, settings, sample = self.names, self.run.settings, self.state.sample
        driving, piston = names.driving.of(self.state.driving), self.run.machine.drive.actuator
        if settings.motor:
            return self._motor(settings.motor, driving)
        if settings.thrust is None:
            return None
        thrust: Formula = names.thrust.of(sample.thrust)
        if piston is None:
            return _step("why_own_thrust", Calculation(driving, thrust))
        arm = self.terms.velocity((LinkRef(piston),), sample.arm)
        return _step("why_cylinder", Calculation(driving, thrust * arm), arm=arm.symbol)

    def _motor(self, motor: Motor, driving: Quantity) -> Step:
        curve, speed = motor.curve, motor.rpm(float(self.state.speed[0]))
        ratio, *data = motor_data(motor)
        rpm = symbols.MOTOR_RPM.of(np.array([speed]), 4)
        moment = symbols.MOTOR_MOMENT.of(np.array([curve.moment(speed)]))
        lines, reason = [Calculation(moment)], "why_curve"
        if isinstance(curve, Kloss):
            synchronous, critical, most = data
            slip, reason = Quantity(Symbol("s"), np.array([curve.slip(speed)])), "why_kloss"
            lines = [
                Calculation(slip, _ONE - rpm / synchronous),
                Calculation(moment, _TWO * most * slip * critical / (slip**2 + critical**2)),
            ]
        elif isinstance(curve, Tabulated) and curve.is_catalogue_line:
            (synchronous, rated, nominal), reason = data, "why_line"
            lines = [Calculation(moment, nominal * (synchronous - rpm) / (synchronous - rated))]
        first = Calculation(rpm, Number(30) * ratio * self.speed / PI)
        return _step(reason, first, *lines, Calculation(driving, ratio * moment))

    def inertias(self) -> Construction:
        names, sample, motor = self.names, self.state.sample, self.run.settings.motor
        shares, fine = working_shares(self.run), self.run.machine.fine
        terms = [
            Calculation(
                names.inertia_of(link).of(sum(sample.inertias[share] for share in own)),
                summed(map(self.terms.inertia, own)),
            )
            for link, own in shares.items()
        ]
        if motor and motor.inertia:
            rotor = names.inertia.indexed(symbols.MOTOR).of(motor.reduced_inertia)
            formula = symbols.ROTOR.of(motor.inertia) * symbols.RATIO.of(motor.ratio) ** 2
            terms.append(Calculation(rotor, formula))
        whole = Calculation(self.inertia, summed(each.result for each in terms))
        rates = summed(
            self.terms.half_slope(share)
            for own in shares.values()
            for share in own
            if np.ptp(fine.inertias[share]) > 1e-9 * fine.inertia.max()
        )
        steps = [_step(f"why_inertia_{names.kind}", *terms, whole)]
        if rates:
            steps.append(_step("why_slope", Calculation(self.slope, _TWO * rates)))
        return Construction("inertias", steps)

    def law(self) -> Construction:
        names, run, state = self.names, self.run, self.state
        energy: Formula = WORK.of(state.work)
        steps = []
        if run.first_speed:
            first = ENERGY.marked(START).of(float(run.energy[0]), 4)
            inertia = names.inertia.marked(START).of(run.machine.fine.inertia[0], 4)
            formula = _HALF * inertia * names.speed.marked(START).of(run.first_speed, 4) ** 2
            steps.append(_step("why_first_energy", Calculation(first, formula)))
            energy = first + energy
        excess: Formula = self.moment
        if np.ptp(run.machine.fine.inertia) > 1e-9 * state.sample.inertia[0]:
            excess = self.moment - _HALF * self.speed**2 * self.slope
        acceleration = names.acceleration.of(state.acceleration)
        steps += [
            _step("why_speed", Calculation(self.speed, call("sqrt", _TWO * energy / self.inertia))),
            _step("why_acceleration", Calculation(acceleration, excess / self.inertia)),
            self._time(),
        ]
        return Construction("law", steps, run.remarks)

    def _time(self) -> Step:
        """Over the step that leads to the position."""
        names, index, every = self.names, self.stations.worked, self.stations.state
        width, duration = (
            np.diff(each[index - 1 : index + 1]) for each in (every.sample.gone, every.time)
        )
        width = width * self.run.machine.unit
        way = Symbol(f"Δ{names.way.symbol.base}")
        step = Quantity(way, width, "m" if names.kind == "linear" else "rad")
        mean = names.speed.marked(symbols.MEAN).of(width / duration)
        taken = Quantity(Symbol("Δt"), duration, "s")
        before, here = (
            TIME.indexed(self.stations.positions[n].number).of(every.time[[n]])
            for n in (index - 1, index)
        )
        lines = (Calculation(taken, step / mean), Calculation(here, before + taken))
        return _step("why_time", *lines, mean=mean.symbol, step=way)
