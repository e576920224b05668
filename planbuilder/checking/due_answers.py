"""What a teacher would ask to be measured on each plan, named as the sheets name it."""

from collections.abc import Iterator

from planbuilder.checking.loads import ledger
from planbuilder.checking.replay import Original
from planbuilder.construction.formulas import Segment
from planbuilder.construction.geometry import one
from planbuilder.construction.record import Node
from planbuilder.construction.symbols import LinkRef, PairRef, PlanKind, PointName, Symbol, Word
from planbuilder.construction.text import Rich, plain
from planbuilder.linkage.model.links import FRAME

Asked = tuple[Rich, str]
"""A name and its unit."""


def due_quantities(original: Original, plan: PlanKind) -> list[Asked]:
    model = original.setup.study.model
    if plan == "mechanism":
        asked = _distances(original)
    elif plan in ("velocity", "acceleration"):
        asked = _segments_and_rates(original, plan)
    else:
        asked = _forces(original, plan) if model.is_loaded else iter(())
    return list({plain(name): (name, unit) for name, unit in asked}.values())


def _distances(original: Original) -> Iterator[Asked]:
    """From each joint to a fixed point of no link of its own: such lengths tell the assembly."""
    notation, chain = original.setup.study.notation, original.scene.chain
    for name in original.scene.points:
        links = [link for link in chain.links.values() if name in link.points]
        others = [p for p in chain.links[FRAME].points if not any(p in k.points for k in links)]
        is_joint = name in chain.pins or any(pair.at == name for pair in chain.slides)
        if is_joint and others and name not in chain.links[FRAME].points:
            yield (notation.point(PointName(others[0])), notation.point(PointName(name))), "mm"


def _segments_and_rates(original: Original, kind: PlanKind) -> Iterator[Asked]:
    notation, plan = original.setup.study.notation, original.plan(kind)
    links = original.setup.study.model.links
    turning = {drive.link for drive in plan.scene.drives if not drive.is_linear}
    letter, unit = ("ω", "rad/s") if plan.is_velocity else ("ε", "rad/s²")
    names = {node.name for node in plan.record.marks(Node) if _is_real(node.name)}
    for step in plan.record.steps:
        for calculation in step.calculations:
            result, parts = calculation.result, getattr(calculation.formula, "operands", ())
            # A side of a similar figure is worked out; a vector is laid off, or measured.
            is_side = isinstance(result, Segment) and step.action == "similar"
            for part in () if is_side else (result, *parts):
                ends = part.ends if isinstance(part, Segment) else None
                if isinstance(ends, tuple) and names.issuperset(ends):
                    yield tuple(map(notation.point, ends)), "mm"
            for link in set(step.links) & set(links) - turning:
                symbol = Symbol(letter, (LinkRef(link),))
                if getattr(result, "symbol", None) == symbol:
                    yield notation.symbol(symbol), unit


def _is_real(point: PointName) -> bool:
    """False for a point of a false position, or of the block that replaces a higher pair."""
    return "*" not in point.name + (point.link or "")


def _forces(original: Original, plan: PlanKind) -> Iterator[Asked]:
    notation, seen = original.setup.study.notation, set()
    for symbol, entry in ledger(original, plan).items():
        first = symbol.sub[0]
        if isinstance(first, PairRef):
            key = (symbol.base, symbol.sup, frozenset((first.on, first.source)))
            is_asked = (
                key not in seen
                and symbol.sup != "′"
                and (entry.unit == "N" or abs(one(entry.value)) > 1e-6)
            )
            seen.add(key)
        else:
            is_inertia = plan == "forces" and not isinstance(symbol.base, str)
            is_asked = (isinstance(first, Word) and not symbol.sup) or (
                is_inertia and abs(one(entry.value)) > 1e-9
            )
        if is_asked:
            yield notation.symbol(symbol), entry.unit
