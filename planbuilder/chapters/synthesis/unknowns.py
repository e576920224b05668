"""The parameters to find, as numbers of the order of one."""

import math
from collections.abc import Mapping

import numpy as np

from planbuilder.chapters.common.model import Model
from planbuilder.chapters.interface import Remade
from planbuilder.chapters.synthesis.section import Synthesis
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message

FIND = "synthesis.find"


def shape_of(model: Model, size: float) -> np.ndarray:
    """Every size of the links, as a share of `size`, and every direction."""
    places: list[complex] = []
    for link in model.links.values():
        joints = (at for name, at in link.points.items() if name != f"S{link.id}")
        places += [at / size for at in joints]
        for guide in link.guides:
            places += [guide.anchor / size, guide.direction, (guide.radius or 0) / size]
        places += [link.touches.radius / size] if link.touches else []
    return np.array(places, complex)


def _state_of(model: Model, size: float) -> np.ndarray:
    """All that the conditions can depend on but the speeds."""
    synthesis = model.section(Synthesis)
    degree, pace = math.pi / 180, 1 / size if model.drives[0].is_linear else math.pi / 180
    values = [each.position * (1 / size if each.is_linear else degree) for each in model.drives]
    values += [pace * end for end in synthesis.span or ()]
    for each in synthesis.with_limit:
        values += [each.wanted * {"m": 1 / size, "°": degree}.get(each.unit, 1), each.drive * pace]
    return np.concatenate([shape_of(model, size), values])


class Unknowns:
    """Zero is the first guess. A length or a speed, which must keep its sign, goes by its
    logarithm; any other goes in steps that move the mechanism by its `size`."""

    def __init__(self, model: Model, remade: Remade, size: float) -> None:
        self.names = model.section(Synthesis).unknowns
        self.guesses = [model.parameters[name].amount.value for name in self.names]
        self._model, self._remade, self._size = model, remade, size
        self._steps = [self._step(*each) for each in zip(self.names, self.guesses, strict=True)]

    def _step(self, name: str, guess: float) -> float | None:
        nudge = 1e-6 * (abs(guess) or 1)
        nudged = self._read({name: guess + nudge}) or self._remade({name: guess - nudge})
        drives = zip(nudged.drives, self._model.drives, strict=True)
        is_speed = any(new.speed != old.speed for new, old in drives)
        moved = np.abs(_state_of(nudged, self._size) - _state_of(self._model, self._size)).max()
        if not (moved or is_speed):
            raise InputError(Message("synthesis.unused", name=name), FIND)
        if guess and (is_speed or self._read({name: -guess}) is None):
            return None
        return nudge / moved if moved else 1.0

    def _read(self, values: Mapping[str, float]) -> Model | None:
        try:
            return self._remade(values)
        except InputError:
            return None

    def values(self, point: np.ndarray) -> dict[str, float]:
        rows = zip(self.names, self.guesses, self._steps, point.tolist(), strict=True)
        return {
            name: guess * math.exp(at) if step is None else guess + step * at
            for name, guess, step, at in rows
        }

    def with_signs_of_guess(self, point: np.ndarray) -> np.ndarray:
        rows = zip(self.guesses, self._steps, point, strict=True)
        return np.array(
            [
                -2 * guess / step - at if step and guess * (guess + step * at) < 0 else at
                for guess, step, at in rows
            ]
        )

    def rounded(self, point: np.ndarray) -> dict[str, float]:
        """Without the noise of the search, so that half of 0.4 is the very number 0.2."""
        values = self.values(point)
        for name, step in zip(self.names, self._steps, strict=True):
            typical = abs(values[name]) if step is None else step
            short = round(values[name], 6 - math.floor(math.log10(typical)))
            values[name] = (
                short + 0.0 if abs(short - values[name]) < 1e-10 * typical else values[name]
            )
        return values
