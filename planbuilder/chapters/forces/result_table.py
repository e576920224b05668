"""The force sheet's table: what its lines have given, for each position drawn."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from planbuilder.chapters.common.study import Study
from planbuilder.chapters.forces.position import PositionWork
from planbuilder.chapters.forces.tables import LOST_POWER, difference
from planbuilder.construction.arithmetic import NumberChain
from planbuilder.construction.geometry import dot, one
from planbuilder.construction.symbols import PairRef, PointName, Symbol
from planbuilder.construction.table import Cell, Table
from planbuilder.construction.text import Rich
from planbuilder.core.tolerances import NOISE

_Row = tuple[Rich, float | None, Cell]
"""A name, a value, and a force's angle."""


def result_table(study: Study, works: Sequence[PositionWork], chain: NumberChain) -> Table:
    say = study.notation.say
    turning = {
        number
        for work in works
        for number, each in enumerate(work.forces.reactions)
        if abs(one(each.moment)) >= NOISE
    }
    columns = [[*_reactions(work, turning, chain), *_balancing(work, chain)] for work in works]
    rows = [
        [cells[0][0], *(cell for _, value, angle in cells for cell in (value, angle))]
        for cells in zip(*columns, strict=True)
    ]
    header = [say("results.quantity")]
    for number in (work.position.number for work in works):
        value = say("forces.column_position", number=number) if number else say("results.value")
        header += [value, say("forces.column_angle")]
    title = (say("sheets.results"), ". ", sign_rule(works[0]))
    return Table("force_results", title, header, rows)


def sign_rule(work: PositionWork) -> Rich:
    forces = work.forces
    is_pushed = any(forces.balancing_symbol(effort)[1] == "N" for effort in forces.efforts)
    return work.notation.say("forces.sign_of_force" if is_pushed else "forces.sign_of_moment")


def _printed(chain: NumberChain, value: Any, symbol: Symbol | None = None) -> float:
    return chain.value(float(one(value)), symbol) if abs(one(value)) >= NOISE else 0.0


def _reactions(work: PositionWork, turning: set[int], chain: NumberChain) -> Iterator[_Row]:
    notation = work.notation
    for number, each in enumerate(work.forces.reactions):
        size = _printed(chain, np.abs(each.force), each.symbol.size)
        angle = notation.degrees(round(float(np.angle(one(each.force), deg=True)), 1) % 360)
        yield notation.heading(each.symbol.size, "N"), size, angle if size else None
        if number in turning:
            symbol = Symbol("M", (PairRef(each.on, each.source),), "")
            about = notation.say("forces.about", symbol=symbol, point=PointName(each.at))
            yield (about, ", ", notation.unit("N·m")), _printed(chain, each.moment), ""


def _balancing(work: PositionWork, chain: NumberChain) -> Iterator[_Row]:
    notation, forces = work.notation, work.forces
    for index, effort in enumerate(forces.efforts):
        if forces.crank_pivot(effort):
            force = _printed(chain, dot(effort.value, effort.way))
            yield notation.heading(effort.symbol.size, "N"), force, ""
        symbol, unit = forces.balancing_symbol(effort)
        names = {"symbol": symbol, "unit": notation.unit(unit)}
        by_groups = _printed(chain, forces.balancing[index], symbol)
        by_lever = _printed(chain, forces.balancing_by_lever[index], work.levers[index].result)
        yield notation.say("forces.by_groups", **names), by_groups, ""
        yield notation.say("forces.by_lever", **names), by_lever, ""
        yield notation.say("forces.difference"), float(difference(by_groups, by_lever)), ""
    if work.losses:
        efficiency = float(one(work.losses.efficiency))
        yield notation.heading(LOST_POWER, "W"), _printed(chain, work.losses.power), ""
        yield "η", None if math.isnan(efficiency) else chain.value(efficiency), ""
