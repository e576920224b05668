"""The names and units of the run's quantities, for a crank or for a cylinder."""

import re
from typing import NamedTuple

from planbuilder.chapters.common.reduction_formulas import load_symbols, of_link
from planbuilder.construction.formulas import Quantity
from planbuilder.construction.geometry import Reals
from planbuilder.construction.symbols import LinkRef, Part, Symbol, Word
from planbuilder.linkage.model.linkage import Linkage

REDUCED, DRIVING, RESISTING, MOTOR, START, END = (
    Word(f"transient.index_{name}")
    for name in ("reduced", "driving", "resisting", "motor", "start", "end")
)
CRITICAL, RATED, SYNCHRONOUS, MEAN = (
    Word(f"transient.index_{name}") for name in ("critical", "rated", "synchronous", "mean")
)
_LARGE = 2e4


class Named(NamedTuple):
    symbol: Symbol
    unit: str

    def of(self, value: Reals, digits: int = 3) -> Quantity:
        return Quantity(self.symbol, value, self.unit, digits=digits)

    def indexed(self, *index: Part) -> "Named":
        """With this index in place of its own."""
        return Named(Symbol(self.symbol.base, index, self.symbol.sup), self.unit)

    def fitted(self, largest: float) -> tuple["Named", float]:
        """In thousands where values reach that many digits, and the size of the unit taken."""
        if largest >= _LARGE and self.unit in ("N", "N·m", "J"):
            return self._replace(unit=f"k{self.unit}"), 1000.0
        return self, 1.0

    def marked(self, mark: Part) -> "Named":
        """With a further index after its own."""
        own = self.symbol.sub
        return self.indexed(*own, *[" "] * bool(own), mark)


WORK, TIME = Named(Symbol("A", ("Σ",)), "J"), Named(Symbol("t"), "s")
ENERGY = Named(Symbol("T"), "J")
RATIO, MARGIN = Named(Symbol("u"), ""), Named(Symbol("k"), "")
MOTOR_RPM, MOTOR_MOMENT = Named(Symbol("n", (MOTOR,)), "rpm"), Named(Symbol("M", (MOTOR,)), "N·m")
ROTOR = Named(Symbol("J", (MOTOR,)), "kg·m²")


def unknown(parameter: str) -> Symbol:
    """A parameter's name as a letter with its index: F1 or F_end."""
    indexed = re.fullmatch(r"([^\W\d_]+)_?(\d+|(?<=_)\w+)", parameter)
    return Symbol(indexed[1], (indexed[2],)) if indexed else Symbol(parameter)


class Names:
    def __init__(self, model: Linkage) -> None:
        drive = model.drives[0]
        self.kind = "linear" if drive.is_linear else "rotary"
        """The ending of the catalogue's entries that differ between the two."""
        letters = "svaFm" if drive.is_linear else "φωεMJ"
        units = (
            ("m", "m/s", "m/s²", "N", "kg", "kg/m")
            if drive.is_linear
            else ("°", "rad/s", "rad/s²", "N·m", "kg·m²", "kg·m²")
        )
        self.way = Named(Symbol(letters[0]), units[0])
        self.speed = Named(of_link(letters[1], drive.link), units[1])
        self.acceleration = Named(of_link(letters[2], drive.link), units[2])
        self.moment = Named(Symbol(letters[3], ("Σ",), REDUCED), units[3])
        self.inertia = Named(Symbol(letters[4], ("Σ",), REDUCED), units[4])
        self.slope = Named(Symbol(f"{letters[4]}′", ("Σ",), REDUCED), units[5])
        self.driving, self.resisting = self.moment.indexed(DRIVING), self.moment.indexed(RESISTING)
        self.thrust = Named(Symbol("F" if drive.piston else "M", (DRIVING,)), "N·m")
        self.travel = self.way
        if drive.piston:
            self.thrust = self.thrust._replace(unit="N")
        if drive.actuator:
            self.travel = Named(of_link("s", drive.actuator), "m")
        weighed = [link.id for link in model.links.values() if link.mass and model.gravity]
        self.efforts = [*load_symbols(model.loads), *(of_link("G", link) for link in weighed)]
        """Of the loads, then of the weights, as they are reduced."""

    def moment_of(self, effort: Symbol) -> Named:
        return self.moment.indexed(effort.base, *effort.sub)

    def inertia_of(self, link: str) -> Named:
        return self.inertia.indexed(LinkRef(link))
