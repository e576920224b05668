"""How a link's mass and inertia follow from its weight, its mass per metre or its cargo."""

import math
from collections.abc import Iterator
from functools import reduce
from operator import add

from planbuilder.construction.formulas import Calculation, Formula, Number, Quantity
from planbuilder.construction.record import Construction, Step
from planbuilder.construction.symbols import LinkRef, Part, Symbol
from planbuilder.core.wording import Message
from planbuilder.linkage.model.linkage import Linkage
from planbuilder.linkage.model.links import Link, Mass

_INERTIA = "kg·m²"


def mass_record(model: Linkage) -> Construction:
    """It has no steps where the file gives every mass outright."""
    links = model.links.values()
    found = [line for link in links for part in link.parts for line in _from_data(link, part)]
    steps = [Step("read", Message("loads.why_masses"), calculations=tuple(found))] if found else []
    for link in (each for each in links if each.parts[1:] and each.mass):
        reason = Message("loads.why_cargo", link=LinkRef(link.id))
        steps.append(Step("read", reason, calculations=tuple(_combined(link))))
    return Construction("masses", steps)


def _of(link: Link, part: Mass, letter: str, value: float, unit: str) -> Quantity:
    """A cargo is named by its point. A link without its cargo has a prime."""
    if part is not link.parts[0]:
        return Quantity(Symbol(letter, (part.point or "",)), value, unit)
    index: tuple[Part, ...] = ("S", LinkRef(link.id)) if letter == "J" else (LinkRef(link.id),)
    return Quantity(Symbol(letter + "′" * bool(link.parts[1:]), index), value, unit)


def _from_data(link: Link, part: Mass) -> Iterator[Calculation]:
    mass = _of(link, part, "m", part.mass, "kg")
    if part.weight:
        gravity = Quantity(Symbol("g"), part.weight / part.mass, "m/s²")
        yield Calculation(mass, _of(link, part, "G", part.weight, "N") / gravity)
    if part.per_metre:
        length = Quantity(Symbol("l", (LinkRef(link.id),)), part.mass / part.per_metre, "m")
        yield Calculation(mass, Quantity(Symbol("q"), part.per_metre, "kg/m") * length)
        if math.isclose(part.inertia, part.mass * length.number**2 / 12):
            inertia = _of(link, part, "J", part.inertia, _INERTIA)
            yield Calculation(inertia, mass * length**2 / Number(12))


def _combined(link: Link) -> Iterator[Calculation]:
    index, parts = (LinkRef(link.id),), [part for part in link.parts if part.mass or part.inertia]
    masses = [_of(link, part, "m", part.mass, "kg") for part in parts]
    whole = Quantity(Symbol("m", index), link.mass, "kg")
    yield Calculation(whole, reduce(add, masses))
    inertias: list[Formula] = [_of(link, e, "J", e.inertia, _INERTIA) for e in parts if e.inertia]
    for letter, way in (("x", 1), ("y", 1j)):
        places = [_of(link, part, letter, (part.place / way).real, "m") for part in parts]
        center = Quantity(Symbol(letter, index), (link.center / way).real, "m")
        if any(abs(place.number - center.number) > 1e-9 for place in places):
            pairs = list(zip(masses, places, strict=True))
            yield Calculation(center, reduce(add, (mass * place for mass, place in pairs)) / whole)
            inertias += [mass * (place - center) ** 2 for mass, place in pairs]
    if inertias:
        inertia = Quantity(Symbol("J", ("S", *index)), link.inertia, _INERTIA)
        yield Calculation(inertia, reduce(add, inertias))
