"""A construction's vector equations and calculations, as text beside its plan."""

from collections.abc import Sequence

from planbuilder.construction.arithmetic import NumberChain
from planbuilder.construction.formulas import Scales
from planbuilder.construction.notation import Notation
from planbuilder.construction.record import Step
from planbuilder.construction.text import Rich


def equations(steps: Sequence[Step], notation: Notation) -> list[Rich]:
    return [notation.equation(each) for step in steps for each in step.equations]


def calculations(steps: Sequence[Step], chain: NumberChain, scales: Scales) -> list[Rich]:
    worked = (each for step in steps for each in step.calculations)
    return [chain.line(each, scales, stacked=False).text for each in worked]
