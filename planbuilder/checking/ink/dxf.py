"""The lines, marked points and lettering of a DXF drawing. One drawing unit is a millimetre."""

import cmath
import io
import logging
import re
from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any

from planbuilder.checking.ink.ink import LARGEST_MARK, Caption, Ink
from planbuilder.core import limits
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message
from planbuilder.drawing.lettering import TEXT_SIZE

ENTITIES = 100_000
TEXTS = 5000
_BINARY = b"AutoCAD Binary DXF"
_DEEPEST_BLOCK = 8
_LETTER_WIDTH = 0.7
_STACK = re.compile(r"\\S([^;^]{0,20})\^ ?([^;]{0,20});")


def is_dxf(data: bytes) -> bool:
    words = data[:4000].removeprefix(b"\xef\xbb\xbf").split()
    return data.startswith(_BINARY) or (words[:1] in ([b"0"], [b"999"]) and b"SECTION" in words)


def read_dxf(data: bytes) -> Ink:
    from ezdxf import recover
    from ezdxf.document import Drawing as Document
    from ezdxf.lldxf.tagger import binary_tags_loader

    # ezdxf would print what it repairs.
    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    drawing = Ink()
    try:
        if data.startswith(_BINARY):
            document = Document.load(binary_tags_loader(data))
        else:
            document = recover.read(io.BytesIO(data.removeprefix(b"\xef\xbb\xbf")))[0]
        hidden = {each.dxf.name for each in document.layers if each.is_off() or each.is_frozen()}
        _collect(drawing, document.modelspace(), hidden, count(), 0)
    except InputError:
        raise
    except Exception:  # ezdxf raises errors of many kinds on a damaged file.
        raise InputError(Message("checking.damaged_dxf")) from None
    drawing.captions = _with_indices(drawing.captions)
    return drawing


def _collect(
    drawing: Ink, entities: Iterable[Any], hidden: set[str], numbers: Iterator[int], depth: int
) -> None:
    for entity in entities:
        if max(next(numbers), len(drawing.lines)) > ENTITIES or len(drawing.captions) > TEXTS:
            raise InputError(Message("checking.crowded_dxf", entities=ENTITIES, texts=TEXTS))
        kind = entity.dxftype()
        if entity.dxf.is_supported("layer") and entity.dxf.layer in hidden:
            continue
        if kind == "INSERT" and depth < _DEEPEST_BLOCK:
            for parts in (entity.attribs, entity.virtual_entities()):
                _collect(drawing, parts, hidden, numbers, depth + 1)
        elif kind in ("TEXT", "MTEXT", "ATTRIB"):
            drawing.captions += _captions(entity)
        elif kind in ("MULTILEADER", "MLEADER"):
            _add_leader(drawing, entity.context)
        elif kind == "POINT":
            drawing.marks.append(_point(entity.dxf.location))
        elif kind == "CIRCLE" and entity.dxf.radius <= LARGEST_MARK:
            drawing.marks.append(_point(entity.ocs().to_wcs(entity.dxf.center)))
        else:
            drawing.add_path([*map(_point, _vertices(entity))])


def _add_leader(drawing: Ink, leader: Any) -> None:
    """Its text stands for the point at its tip."""
    from ezdxf.tools.text import plain_mtext

    lines = [line for each in leader.leaders for line in each.lines if line.vertices]
    if leader.mtext and lines:
        tip, text = _point(lines[0].vertices[0]), str(plain_mtext(leader.mtext.default_content))
        drawing.captions.append(Caption(text, tip, tip, TEXT_SIZE))


def _vertices(entity: Any) -> list[Any]:
    kind = entity.dxftype()
    if kind == "LINE":
        return [entity.dxf.start, entity.dxf.end]
    if kind == "LEADER":
        return list(entity.vertices)
    if kind in ("LWPOLYLINE", "POLYLINE"):
        points = list(entity.vertices_in_wcs() if kind == "LWPOLYLINE" else entity.points_in_wcs())
        return points + points[: entity.is_closed]
    corners = entity.wcs_vertices() if kind == "SOLID" else []
    if kind == "HATCH" and len(entity.paths) == 1:
        corners = getattr(entity.paths[0], "vertices", [])
    return [*corners, corners[0]] if len(corners) == 3 else []


def _point(vector: Any) -> complex:
    point = complex(vector[0], vector[1])
    if not (cmath.isfinite(point) and abs(point) < limits.MAGNITUDE):
        raise ValueError(point)
    return point


def _captions(entity: Any) -> list[Caption]:
    """Fonts differ from one computer to the next, so a box is only an estimate."""
    from ezdxf.tools.text import plain_mtext

    text, attributes = entity.plain_text(), entity.dxf
    if entity.dxftype() == "MTEXT":
        # An index is a stack with an empty half, whose caret would be read as a control code.
        text = str(plain_mtext(_STACK.sub(r"\1\2", _unescaped(entity.text))))
        row, column = divmod(attributes.attachment_point - 1, 3)
        size, at, shares = (
            attributes.char_height,
            _point(attributes.insert),
            (column / 2, 1 - row / 2),
        )
    else:
        text = _unescaped(text)
        is_aligned = (attributes.halign or attributes.valign) and attributes.hasattr("align_point")
        size, at = (
            attributes.height,
            _point(attributes.align_point if is_aligned else attributes.insert),
        )
        if is_aligned and attributes.halign in (3, 5):
            return [Caption(text.strip(), _point(attributes.insert), at + 1j * size, size)]
        rise = 0.5 if attributes.halign == 4 else {2: 0.5, 3: 1.0}.get(attributes.valign, 0.0)
        shares = ({1: 0.5, 2: 1.0, 4: 0.5}.get(attributes.halign, 0.0), rise)
    text = " ".join(text.split())[: limits.TEXT_LENGTH]
    box = complex(_LETTER_WIDTH * size * len(text.replace("^", "")), size)
    low = at - complex(shares[0] * box.real, shares[1] * box.imag)
    return [Caption(text, low, low + box, size)] if text and 0 < size < limits.MAGNITUDE else []


def _unescaped(text: str) -> str:
    return re.sub(r"\\U\+([0-9a-fA-F]{4})", lambda code: chr(int(code[1], 16)), text)


def _with_indices(captions: list[Caption]) -> list[Caption]:
    """Many programs write an index, or the rest of a line, as a text of its own."""
    joined: list[Caption] = []
    for caption in captions:
        last = joined[-1] if joined else None
        if last and _continues(last, caption):
            gap = " " * (caption.low.real - last.high.real > 0.35 * last.size)
            high = complex(max(last.high.real, caption.high.real), last.high.imag)
            joined[-1] = Caption(last.text + gap + caption.text, last.low, high, last.size)
        else:
            joined.append(caption)
    return joined


def _continues(last: Caption, caption: Caption) -> bool:
    rise = (caption.low.imag - last.low.imag) / last.size
    is_index = caption.size < 0.9 * last.size and -0.7 < rise < 1.0
    is_beside = last.low.real < caption.low.real < last.high.real + 0.9 * last.size
    is_same_line = abs(rise) < 0.01
    return is_beside and (is_index or is_same_line)
