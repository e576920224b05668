"""A page as SVG, one unit a millimetre, with its views and lettering marked for scripts."""

from collections.abc import Mapping
from typing import Any

from planbuilder.drawing.export import ink
from planbuilder.drawing.shapes import BLACK, WHITE, Group, Page, Ring, Text


def to_svg(page: Page, searchable: bool = True) -> bytes:
    """`searchable` adds an invisible text layer, so that viewers can find and copy lettering."""
    import svgwrite

    drawing = svgwrite.Drawing(
        size=(f"{page.width:g}mm", f"{page.height:g}mm"),
        viewBox=f"0 0 {page.width:g} {page.height:g}",
        debug=False,
    )
    if page.title:
        drawing.set_desc(title=page.title)
    drawing.add(drawing.rect(size=(page.width, page.height), fill=WHITE))
    visible, hidden = (drawing.add(drawing.g(**layer)) for layer in (ink.INK, ink.HIDDEN))
    for group in page.groups:
        shift = ink.shift_of(group, page)
        visible.add(_group(drawing, group, shift))
        for shape in group.shapes if searchable else ():
            if isinstance(shape, Text):
                hidden.add(drawing.text(shape.lettering.text)).update(ink.hidden_text(shape, shift))
    return b'<?xml version="1.0" encoding="utf-8"?>\n' + drawing.tostring().encode()


def _data(data: Mapping[str, str]) -> dict[str, str]:
    return {f"data-{key}": value or "true" for key, value in data.items()}


def _group(drawing: Any, group: Group, shift: complex) -> Any:
    element = drawing.g(**_data(group.data))
    for shape, lines in ink.runs(group.shapes):
        if isinstance(shape, Text):
            element.add(_lettering(drawing, shape, shift))
            continue
        attributes = {**_data(shape.data), **ink.style(shape)}
        if isinstance(shape, Ring):
            element.add(
                drawing.circle(ink.place(shape.center, shift), round(shape.radius, 3), **attributes)
            )
        elif shape.data and len(shape.points) == 2:
            element.add(
                drawing.line(*(ink.place(end, shift) for end in shape.points), **attributes)
            )
        elif lines:
            element.add(drawing.path(ink.lines_data(lines, shift), **attributes))
    return element


def _lettering(drawing: Any, text: Text, shift: complex) -> Any:
    color = {} if text.color == BLACK else {"stroke": text.color}
    element = drawing.g(**{"data-text": text.lettering.text}, **color)
    for width, points in text.lettering.strokes:
        data = ink.path_data(text.at + text.direction * points, shift, 2)
        element.add(drawing.path(data, stroke_width=width))
    return element
