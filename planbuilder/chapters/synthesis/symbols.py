"""The letters of conditions and of the file's parameters."""

import unicodedata
from contextlib import suppress

from planbuilder.chapters.synthesis.section import Condition
from planbuilder.chapters.synthesis.working import in_position
from planbuilder.construction.symbols import LinkRef, Symbol, Word

OFFSET_RATIO = Symbol("λ", ("e",))


def condition_symbol(condition: Condition) -> Symbol:
    link, slides = LinkRef(condition.link), condition.unit.startswith("m")
    place, rate = "sv" if slides else "φω"
    return {
        "stroke": Symbol("H") if slides else Symbol("ψ", (link,)),
        "time_ratio": Symbol("K"),
        "mean_speed": Symbol(rate, (Word("synthesis.index_mean"),)),
        "working_speed": Symbol(rate, (Word("letters.working"),)),
        "extreme": Symbol(place + "′" * condition.number, (link,)),
        "middle": Symbol(place, (link, Word("synthesis.index_middle"))),
        "position": in_position(place, condition.link, condition.number),
        "in_line": Symbol("Δφ", (link,)),
        "retracted": Symbol("l", ("min",)),
        "pressure": Symbol("α", ("max",)),
    }[condition.measure]


def parameter_symbol(name: str) -> Symbol:
    """As a textbook would set it: l_OA with an index, and beta as β."""
    base, _, index = name.partition("_")
    if not index and (letters := base.rstrip("0123456789")):
        base, index = letters, base[len(letters) :]
    with suppress(KeyError):
        base = unicodedata.lookup(f"greek small letter {base.replace('lambda', 'lamda')}")
    return Symbol(base or name, (index,) if base and index else ())
