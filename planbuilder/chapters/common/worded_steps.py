"""Steps set out in words and numbers, for the sheets of statics."""

from collections.abc import Sequence
from functools import partial

from planbuilder.chapters.common.composition import Composition
from planbuilder.construction.arithmetic import NumberChain
from planbuilder.construction.formulas import Scales
from planbuilder.construction.record import Step
from planbuilder.construction.text import Rich
from planbuilder.drawing.layout.blocks import Need, Panel
from planbuilder.drawing.views.equations import calculations, equations


def worded(sheet: Composition, steps: Sequence[Step], need: Need = Need.ESSENTIAL) -> list[Panel]:
    """Each step's reason, then its equations and calculations."""

    def lines(step: Step, chain: NumberChain, _: Scales) -> list[Rich]:
        stated = equations([step], sheet.notation)
        return [sheet.notation.rich(step.reason), *stated, *calculations([step], chain, {})]

    # Sentences wrap, so each step is a piece of its own.
    return [panel for step in steps for panel in sheet.text(partial(lines, step), need)]
