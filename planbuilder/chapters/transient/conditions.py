"""The record of how the run's conditions give the unknowns."""

from collections.abc import Iterator
from itertools import pairwise

from planbuilder.chapters.common.study import Study
from planbuilder.chapters.transient import symbols
from planbuilder.chapters.transient.integration import step_works
from planbuilder.chapters.transient.law import run_of
from planbuilder.chapters.transient.record import HALF, step
from planbuilder.chapters.transient.report import found_parameters
from planbuilder.chapters.transient.symbols import END, START, WORK, Names
from planbuilder.construction.formulas import Calculation, Formula, Number, Quantity
from planbuilder.construction.record import Construction, Step
from planbuilder.construction.symbols import LinkRef, Symbol, Word

_DIGITS = 4


def conditions(study: Study) -> Construction:
    """Each condition as the balance that it asks for, and the unknown that this gives."""
    return Construction("conditions", list(_Conditions(study).steps()))


class _Conditions:
    def __init__(self, study: Study) -> None:
        self.run, self.names = run_of(study), Names(study.model)
        self.settings, self.state = self.run.settings, self.run.fine
        self.has_drive = bool(self.settings.thrust or self.settings.motor)
        self.found = {name: e.of(value, _DIGITS) for name, e, value in found_parameters(study)}
        self.left = dict(self.found)
        """Those that no line has given yet."""

    def steps(self) -> Iterator[Step]:
        settings = self.settings
        if settings.start_margin is not None:
            yield step("why_margin", *self._start(settings.start_margin))
        if settings.end_acceleration is not None:
            yield step("why_end_moment", *self._end(settings.end_acceleration))
        if settings.end_speed is not None:
            *earlier, work = self._works()
            yield step("why_end_work", *earlier, work)
            yield from self._by_area(work.result)
        if self.left:
            yield step("why_found", *map(Calculation, self.left.values()))

    def _start(self, margin: float) -> Iterator[Calculation]:
        driving, holding = self.run.starting_moments()
        resisting = self.names.resisting.marked(START).of(-holding, _DIGITS)
        moment = self.names.driving.marked(START).of(driving, _DIGITS)
        yield Calculation(resisting)
        yield Calculation(moment, -(symbols.MARGIN.of(margin) * resisting))
        yield from self._thrust(moment, START)

    def _end(self, acceleration: float) -> Iterator[Calculation]:
        names, state = self.names, self.state
        rate = names.acceleration.marked(END).of(acceleration)
        if not self.has_drive:
            yield Calculation(rate)
            return
        loads = sum(float(each[-1]) for each in state.sample.moments)
        resisting = names.resisting.marked(END).of(loads, _DIGITS)
        moment, needed = names.driving.marked(END).of(state.driving[-1], _DIGITS), -resisting
        if acceleration:
            inertia = names.inertia.marked(END).of(state.sample.inertia[-1], _DIGITS)
            needed = inertia * rate - resisting
        if state.speed[-1]:
            speed = names.speed.marked(END).of(state.speed[-1])
            needed += HALF * speed**2 * names.slope.marked(END).of(state.sample.slope[-1])
        yield Calculation(resisting)
        yield Calculation(moment, needed)
        yield from self._thrust(moment, END)

    def _thrust(self, moment: Quantity, end: Word) -> Iterator[Calculation]:
        """The drive's own force or moment at one end, under its parameter's name if it is one."""
        thrust, piston = self.settings.thrust, self.run.machine.drive.actuator
        index, sample = -(end == END), self.state.sample
        if thrust is None or abs(self.state.driving[index] - moment.number) > 1e-6 * abs(
            moment.number
        ):
            return
        name = thrust.names[index]
        is_row = abs(sample.thrust[index] - thrust.rows[index][1]) < 1e-6 * abs(
            sample.thrust[index]
        )
        unknown = self.left.pop(name, None) if is_row else None
        if piston:
            arm = Symbol("v", ("q", LinkRef(piston), " ", end))
            force = unknown or self.names.thrust.marked(end).of(sample.thrust[index], _DIGITS)
            yield Calculation(force, moment / Quantity(arm, sample.arm[index], "m", digits=5))
        elif unknown:
            yield Calculation(unknown, moment)

    def _works(self) -> Iterator[Calculation]:
        names, state, energies = self.names, self.state, dict[Word, Formula]()
        for index, mark in ((0, START), (-1, END)):
            if state.speed[index]:
                inertia = names.inertia.marked(mark).of(state.sample.inertia[index], _DIGITS)
                speed = names.speed.marked(mark).of(state.speed[index], _DIGITS)
                energies[mark] = HALF * inertia * speed**2
        gain = energies.get(END)
        if START in energies:
            gain = gain - energies[START] if gain else -energies[START]
        if not self.has_drive:
            yield Calculation(WORK.marked(END).of(state.work[-1], _DIGITS), gain)
            return
        loads = float(sum(step_works(self.run.way, each).sum() for each in state.sample.moments))
        resisting = WORK.indexed(symbols.RESISTING).of(loads, _DIGITS)
        driving = WORK.indexed(symbols.DRIVING).of(state.work[-1] - loads, _DIGITS)
        yield Calculation(resisting)
        yield Calculation(driving, gain - resisting if gain else -resisting)

    def _by_area(self, work: Formula) -> Iterator[Step]:
        """Where the one unknown left is an ordinate of the drive's diagram, which is in shares."""
        thrust, machine = self.settings.thrust, self.run.machine
        if thrust is None or len(self.left) != 1 or not thrust.in_shares:
            return
        ((name, unknown),) = self.left.items()
        ways = [0.0, *(way for way, _ in thrust.rows), 1.0]
        if name not in thrust.names or ways != sorted(ways):
            return
        # Each ordinate stands for half of the pieces beside it, and an end's for all beyond it.
        pieces = [(second - first) / 2 for first, second in pairwise(ways)]
        pieces[0], pieces[-1] = 2 * pieces[0], 2 * pieces[-1]
        own, others = 0.0, dict[str, tuple[float, Quantity]]()
        for number, (row, sides) in enumerate(zip(thrust.rows, pairwise(pieces), strict=True)):
            typed = thrust.names[number]
            if typed == name:
                own += sum(sides)
            elif row[1]:
                plain = self.names.thrust.marked(str(number + 1)).of(row[1], _DIGITS)
                weight, known = others.get(typed, (0.0, self.found.get(typed, plain)))
                others[typed] = weight + sum(sides), known
        is_angle = not thrust.is_force
        way = Symbol("φ" if is_angle else "H", (END,) * is_angle)
        length = machine.stroke * (machine.unit if is_angle else 1.0)
        mean: Formula = work / Quantity(way, length, "rad" if is_angle else "m", digits=_DIGITS)
        for weight, known in others.values():
            mean -= Number(round(weight, 6)) * known
        if own:
            del self.left[name]
            line = Calculation(unknown, mean if own == 1 else mean / Number(round(own, 6)))
            yield step("why_area", line, thrust=self.names.thrust.symbol, stroke=way)
