"""Plane geometry on complex numbers, for one position or an array of them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

Values = Any
"""A number, or a numpy array with one number a position. Complex numbers are points or vectors."""


def cross(a: Values, b: Values) -> Values:
    return a.real * b.imag - a.imag * b.real


def dot(a: Values, b: Values) -> Values:
    return a.real * b.real + a.imag * b.imag


def unit(vector: Values) -> Values:
    return vector * np.reciprocal(np.abs(vector))


def turned(radians: Values) -> Values:
    """The unit vector at an angle from the x axis."""
    result = np.empty(np.shape(radians), complex)
    np.cos(radians, out=result.real)
    np.sin(radians, out=result.imag)
    return result


def one(values: Values) -> Any:
    """The plain number in a record of one position."""
    return values.item(0) if isinstance(values, np.ndarray | np.generic) else values


def along_both(gap: Values, first: Values, second: Values) -> tuple[Values, Values]:
    """The factors s and t for which s·first − t·second = gap."""
    inverse = np.divide(1.0, cross(first, second))
    return cross(gap, second) * inverse, cross(gap, first) * inverse


@dataclass(frozen=True)
class Circle:
    center: Values
    radius: Values


@dataclass(frozen=True)
class Straight:
    through: Values
    direction: Values
    """A unit vector."""


def intersect(
    first: Circle | Straight, second: Circle | Straight, sign: Values
) -> tuple[Values, Values]:
    """The common point that `sign` selects, and the margin by which it exists.

    The margin is the squared sine of the angle at which the two cross: zero where they touch and
    negative where they miss. Two straight lines have one common point, and there `sign` tells from
    which side they are expected to cross, so that the margin turns negative past parallel.
    """
    if isinstance(first, Circle):
        if isinstance(second, Circle):
            return _two_circles(first, second, sign)
        return _circle_and_line(first, second, sign)
    if isinstance(second, Circle):
        return _circle_and_line(second, first, sign)
    distance, _ = along_both(second.through - first.through, first.direction, second.direction)
    sine = cross(first.direction, second.direction)
    return first.through + distance * first.direction, sign * sine * np.abs(sine)


def _two_circles(first: Circle, second: Circle, sign: Values) -> tuple[Values, Values]:
    r1, r2 = first.radius, second.radius
    between = second.center - first.center
    squared = dot(between, between)
    # Heron's product keeps its digits where the triangle is nearly flat.
    product = (squared - (r1 - r2) ** 2) * ((r1 + r2) ** 2 - squared)
    height = sign * np.sqrt(np.maximum(product, 0))
    ratio = (squared + (r1**2 - r2**2) + 1j * height) * np.divide(0.5, squared)
    return first.center + between * ratio, product / (2 * r1 * r2) ** 2


def _circle_and_line(circle: Circle, line: Straight, sign: Values) -> tuple[Values, Values]:
    seen_from_line = (circle.center - line.through) * np.conj(line.direction)
    margin = 1 - (seen_from_line.imag / circle.radius) ** 2
    along = seen_from_line.real + sign * circle.radius * np.sqrt(np.maximum(margin, 0))
    return line.through + along * line.direction, margin
