"""A construction's vector equations and calculations, as text beside its plan."""

from collections.abc import Sequence
from itertools import groupby

from planbuilder.construction.arithmetic import write_line
from planbuilder.construction.formulas import Scales
from planbuilder.construction.notation import Notation
from planbuilder.construction.record import Construction, Step
from planbuilder.construction.text import Rich

_FEWEST_LINES = 5


def stages(construction: Construction) -> list[list[Step]]:
    """The steps group by group. A group with little to write down runs on into the next."""
    found: list[list[Step]] = [[]]
    for _, steps in groupby(construction.steps, key=lambda step: step.links):
        if _line_count(found[-1]) >= _FEWEST_LINES:
            found.append([])
        found[-1] += steps
    return [steps for steps in found if _line_count(steps)]


def _line_count(steps: Sequence[Step]) -> int:
    return sum(len(step.equations) + len(step.calculations) for step in steps)


def written(steps: Sequence[Step], notation: Notation, scales: Scales | None) -> list[Rich]:
    """The equations, and with `scales` the calculations too, in the order of the work."""
    lines: list[Rich] = []
    for step in steps:
        lines += map(notation.equation, step.equations)
        if scales is not None:
            lines += [
                write_line(each, notation, scales, stacked=False).text for each in step.calculations
            ]
    return lines
