"""The names of the flywheel sheet's quantities."""

from dataclasses import replace
from typing import NamedTuple

from planbuilder.chapters.flywheel.dynamics import Dynamics
from planbuilder.construction.symbols import LinkRef, Part, Symbol, Word
from planbuilder.linkage.forces.reduction import Share

MOMENT, WORK, INERTIA = "N·m", "J", "kg·m²"
"""Units."""

DELTA = Symbol("δ")
ACTUAL_DELTA = Symbol("δ", (Word("flywheel.index_actual"),))
MEAN_OMEGA = Symbol("ω", (Word("flywheel.index_mean"),))
MOST_OMEGA, LEAST_OMEGA = Symbol("ω", ("max",)), Symbol("ω", ("min",))
CONSTANT, VARIABLE, SLOPE = Symbol("J", ("I",)), Symbol("J", ("II",)), Symbol("J′", ("II",))
EXACT = Symbol("J", ("I",), Word("flywheel.index_wittenbauer"))
PRESENT = Symbol("J", ("0",))
FLYWHEEL = Symbol("J", (Word("flywheel.index_flywheel"),))
OF_FLYWHEEL, OF_MOTOR = FLYWHEEL.sub, (Word("flywheel.index_motor"),)
ROTOR = Symbol("J", OF_MOTOR)
ENERGY, CONSTANT_ENERGY = Symbol("ΔT"), Symbol("ΔT", ("I",))
VARIABLE_ENERGY = Symbol("T", ("II",))
START_ENERGY = Symbol("T", ("0",))
SWING = Symbol("ΔT", ("I max",))
ANGLES = Symbol("ψ", ("max",)), Symbol("ψ", ("min",))
OF_CYCLE = Word("flywheel.index_cycle")

_DRIVING, _RESISTING = Word("flywheel.index_driving"), Word("flywheel.index_resisting")
_MOST_TERMS = 4


class Side(NamedTuple):
    """The moment and the work of the driving forces, or of the resisting ones."""

    moment: Symbol
    work: Symbol


def sides(dynamics: Dynamics) -> tuple[Side, Side]:
    """The loads' side, then the shaft's."""
    driving, resisting = (
        Side(Symbol("M", (index,)), Symbol("A", (index,))) for index in (_DRIVING, _RESISTING)
    )
    return (driving, resisting) if dynamics.is_engine else (resisting, driving)


def inertia_terms(dynamics: Dynamics) -> dict[Symbol, list[Share]]:
    """The terms of J_II: each share by itself, or link by link where there are many."""
    terms: dict[Symbol, list[Share]] = {}
    for share in dynamics.variable_shares:
        part = Word("flywheel.index_turning" if share.turning else "flywheel.index_moving")
        index: tuple[Part, ...] = (LinkRef(share.link), part)
        if len(dynamics.variable_shares) > _MOST_TERMS:
            index = (Word("flywheel.index_reduced"), LinkRef(share.link))
        terms.setdefault(Symbol("J", index), []).append(share)
    return terms


def reduced_flywheel(dynamics: Dynamics) -> Symbol:
    """On the crank's own shaft there is nothing to reduce."""
    if dynamics.ratio == 1:
        return FLYWHEEL
    return Symbol("J", OF_FLYWHEEL, Word("flywheel.index_reduced"))


def opposite(symbol: Symbol) -> Symbol:
    return replace(symbol, base=f"−{symbol.base}")
