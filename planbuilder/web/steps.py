"""A sheet's figures and calculations, one step at a time."""

from typing import Any

from planbuilder.chapters.common.figures import Exhibit
from planbuilder.construction.arithmetic import write_line
from planbuilder.construction.notation import Notation
from planbuilder.construction.record import Step
from planbuilder.drawing.layout.scales import fitting_mu
from planbuilder.drawing.shapes import Block, Line, Pen, Ring, Shape, merged
from planbuilder.drawing.views.reveal import Reveal
from planbuilder.web.markup import block_svg, rich, tinted

_NEW = "#d9480f"
_MARGIN = 7 + 7j
_EXTENT = 130.0
"""Millimetres to which a figure is fitted, so that its lettering reads on a laptop."""
_MOST_SHRINKING = 2.0


def _steps(exhibit: Exhibit) -> list[Step]:
    return exhibit.construction.steps if exhibit.construction else []


def exhibit_json(exhibit: Exhibit, notation: Notation) -> dict[str, Any]:
    remarks = exhibit.construction.remarks if exhibit.construction else []
    return {
        "heading": rich(exhibit.heading),
        "scale": rich(exhibit.mu_text(exhibit.mu)) if exhibit.mu_text else "",
        "hasFigure": exhibit.draw is not None,
        "remarks": [rich(notation.rich(remark)) for remark in remarks],
        "steps": [
            {
                "reason": rich(notation.rich(step.reason)),
                "equations": [rich(notation.equation(each)) for each in step.equations],
                "calculations": [
                    rich(write_line(each, notation, exhibit.scales).text)
                    for each in step.calculations
                ],
            }
            for step in _steps(exhibit)
        ],
    }


def figure_svg(exhibit: Exhibit, step: int) -> str:
    """The figure after a step, with what it adds in colour. Past the last, as on the sheet."""
    assert exhibit.draw is not None
    count, extent = len(_steps(exhibit)), max(exhibit.span.real, exhibit.span.imag)
    # A figure with steps may be redrawn at any size, since only its text quotes the sheet's μ.
    mu = exhibit.mu
    if count and extent > 1e-9:
        mu = min(fitting_mu(extent, _EXTENT), _MOST_SHRINKING * mu)
    if step >= count:
        block = whole = exhibit.draw(mu, None)
    else:
        block = exhibit.draw(mu, Reveal(step, step + 1))
        before = exhibit.draw(mu, Reveal(step, step)).groups if step else ()
        old = {None, *(_key(shape) for group in before for shape in group.shapes)}
        block = tinted(block, _NEW, lambda shape: _key(shape) not in old)
        # The last step's box holds the picture still while it grows.
        whole = exhibit.draw(mu, Reveal(count - 1, count))
    box = merged([block, Block((), whole.low - _MARGIN, whole.high + _MARGIN)])
    return block_svg(block, box.low - 1 - 1j, box.high + 1 + 1j)


def _key(shape: Shape) -> object:
    """What tells a shape from those of the step before. Thin lines shift with labels: no key."""
    if isinstance(shape, Line):
        is_bold = shape.pen in (Pen.THICK, Pen.MEDIUM, Pen.NONE)
        return (shape.pen, shape.points.tobytes()) if is_bold else None
    return shape.center if isinstance(shape, Ring) else shape.lettering.text
