"""The letters of a cam's quantities, and the quantities that several constructions share."""

from planbuilder.chapters.cam.phases import Phase, State
from planbuilder.construction.formulas import Quantity
from planbuilder.construction.geometry import Reals
from planbuilder.construction.symbols import Symbol, Word


def indexed(letter: str, word: str, more: str = "") -> Symbol:
    """A letter whose index depends on the language, such as that of a phase."""
    return Symbol(letter, (Word(f"cam.index_{word}"), more))


def of_phase(letter: str, phase: Phase, more: str = "") -> Symbol:
    return indexed(letter, phase.name, phase.number + more)


STROKE, ARM, OFFSET, DISTANCE = Symbol("h"), Symbol("l"), Symbol("e"), Symbol("a")
BASE_RADIUS, BASE_HEIGHT = Symbol("r", ("0",)), Symbol("s", ("0",))
CAM_RADIUS, LEAST_RADIUS = Symbol("R", ("0",)), Symbol("r", ("0 min",))
OMEGA, RPM = Symbol("ω", ("1",)), Symbol("n", ("1",))
SWING, INITIAL_ANGLE = Symbol("ψ", ("max",)), Symbol("ψ", ("0",))
MIN_CURVATURE, MIN_CONCAVE = Symbol("ρ", ("min",)), indexed("ρ", "concave")
ROLLER, FACE, LIMIT = indexed("r", "roller"), indexed("d", "face"), indexed("θ", "limit")
MILLIMETRES = 1000
DERIVATIVES = ("s", "s′", "s″")


def length(symbol: Symbol, metres: Reals) -> Quantity:
    """In millimetres, as the dimensions and the tables are."""
    return Quantity(symbol, MILLIMETRES * float(metres), "mm")


def angle(symbol: Symbol, value: Reals) -> Quantity:
    return Quantity(symbol, float(value), "°")


def phase_angle(phase: Phase) -> Quantity:
    return angle(of_phase("φ", phase), phase.angle)


def motion_at(state: State, index: str) -> list[Quantity]:
    """The lift and its two derivatives at one position."""
    values = (state.lift, state.first, state.second)
    return [length(Symbol(s, (index,)), v) for s, v in zip(DERIVATIVES, values, strict=True)]
