"""The run: from the reduced machine to the drive's speed, acceleration and time.

Everything is counted along the motion. For a cylinder, read force for moment and mass for inertia.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planbuilder.chapters.transient.integration import energies, step_works, times
from planbuilder.chapters.transient.machine import Machine, Sample
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message

CREEP = 1e-3
"""A stop without shock takes for ever, so its time is taken to this share of the way from its end."""
_NOTHING = 1e-6
"""The share of its largest value below which an energy or a moment counts as zero."""


@dataclass(frozen=True, eq=False)
class State:
    sample: Sample
    driving: np.ndarray
    """The reduced moment of the section's own force, moment or motor."""
    moment: np.ndarray
    work: np.ndarray
    speed: np.ndarray
    acceleration: np.ndarray
    time: np.ndarray


class Run:
    """Read `fine` and `at`. They refuse a run that stalls; what a search needs does not."""

    def __init__(self, machine: Machine) -> None:
        self.machine, self.settings = machine, machine.settings
        sample, self.first_speed = machine.fine, abs(machine.drive.speed)
        self.way = sample.gone * machine.unit
        self.energy = energies(
            self.way, sample.moment, sample.inertia, self.first_speed, self.settings.motor
        )

    def driving(self, sample: Sample, speed: np.ndarray) -> np.ndarray:
        motor = self.settings.motor
        if motor is None:
            return sample.thrust * sample.arm
        return np.array([motor.reduced_moment(each) for each in speed.tolist()])

    @cached_property
    def moment_scale(self) -> float:
        """A size typical of the forces in the run."""
        sample = self.machine.fine
        driving = self.driving(sample, np.array([self.first_speed]))
        largest = max(float(np.abs(each).max()) for each in (*sample.moments, driving))
        return float(max(largest, self.energy[0] / self.way[-1]) or 1.0)

    def starting_moments(self) -> tuple[float, float]:
        """The driving moment at the start, and the one that would just hold the machine there.

        Without a drive of the section's own, the loads that do positive work drive.
        """
        sample, settings = self.machine.fine, self.settings
        driving = float(self.driving(sample, np.array([self.first_speed]))[0])
        holding = -sum(float(each[0]) for each in sample.moments)
        for load, moment in zip(self.machine.mechanism.model.loads, sample.moments, strict=False):
            helps = not (settings.thrust or settings.motor) and step_works(self.way, moment).sum() > 0
            if helps if load.driving is None else load.driving:
                driving, holding = driving + moment[0], holding + moment[0]
        return driving, holding

    def end_excess(self, speed: float) -> float:
        """The inertia times the acceleration at the end, were the speed there `speed`."""
        sample, motor = self.machine.fine, self.settings.motor
        moment = sample.moment[-1] + (motor.reduced_moment(speed) if motor else 0.0)
        return float(moment - sample.slope[-1] * speed**2 / 2)

    @cached_property
    def ends_at_rest(self) -> bool:
        return bool(abs(self.energy[-1]) <= _NOTHING * self.energy.max())

    @cached_property
    def creeps(self) -> bool:
        """Whether the speed and the acceleration vanish together, so that the end is only neared."""
        return self.ends_at_rest and abs(self.end_excess(0.0)) < 100 * _NOTHING * self.moment_scale

    @cached_property
    def _energy(self) -> np.ndarray:
        gone, energy = self.machine.fine.gone, self.energy
        if self.ends_at_rest:
            energy = energy - energy[-1] * gone / gone[-1]
        is_due = gone < (1 - CREEP) * gone[-1] if self.ends_at_rest else gone > 0
        if (stopped := is_due[1:] & (energy[1:] <= 0)).any() or self._is_held:
            raise self._stall(energy, int(np.argmax(stopped)))
        return np.maximum(energy, 0.0)

    @property
    def _is_held(self) -> bool:
        """Whether it stands with no moment to move it, as in a dead centre."""
        driving, holding = self.starting_moments()
        return not self.first_speed and driving - holding <= _NOTHING * self.moment_scale

    def _stall(self, energy: np.ndarray, last: int) -> InputError:
        machine = self.machine
        key = "transient.find" if self.settings.find else "transient"
        if self._is_held or not (last or self.first_speed):
            unit = "force" if machine.drive.is_linear else "moment"
            driving, holding = (
                Message(f"transient.{unit}_amount", value=_short(each, self.moment_scale))
                for each in self.starting_moments()
            )
            at = machine.mechanism.show(machine.drive.position)
            return InputError(
                Message("transient.never_starts", at=at, driving=driving, holding=holding), key
            )
        before, after = machine.fine.gone[last : last + 2]
        share = energy[last] / (energy[last] - energy[last + 1])
        where = machine.where(before + share * (after - before))
        return InputError(Message("transient.stalls", where=where), key)

    @cached_property
    def _times(self) -> np.ndarray:
        gone = self.machine.fine.gone
        time = times(self.way, np.sqrt(2 * self._energy / self.machine.fine.inertia))
        return np.minimum(time, np.interp((1 - CREEP) * gone[-1], gone, time)) if self.creeps else time

    @cached_property
    def fine(self) -> State:
        return self._state(self.machine.fine)

    def at(self, gone: np.ndarray) -> State:
        return self._state(self.machine.at(gone))

    def _state(self, sample: Sample) -> State:
        energy, time = (
            np.interp(sample.gone, self.machine.fine.gone, each)
            for each in (self._energy, self._times)
        )
        speed = np.sqrt(2 * energy / sample.inertia)
        driving = self.driving(sample, speed)
        moment = sample.moment + (driving if self.settings.motor else 0.0)
        moment = np.where(np.abs(moment) < _NOTHING * self.moment_scale, 0.0, moment)
        acceleration = (moment - sample.slope * speed**2 / 2) / sample.inertia
        return State(sample, driving, moment, energy - self._energy[0], speed, acceleration, time)

    @property
    def time(self) -> float:
        return float(self.fine.time[-1])

    @property
    def largest_acceleration(self) -> float:
        """With its sign."""
        return float(self.fine.acceleration[np.argmax(np.abs(self.fine.acceleration))])


def _short(value: float, scale: float) -> float:
    return float(f"{value:.4g}") if abs(value) > _NOTHING * scale else 0.0
