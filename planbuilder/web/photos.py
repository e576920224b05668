"""Photos of drawings: turning them upright, and removing the perspective."""

import io
import warnings
from collections.abc import Mapping, Sequence

import numpy as np
from PIL import Image, ImageOps

from planbuilder.construction.geometry import cross
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message
from planbuilder.drawing.papers import PAPERS
from planbuilder.web.editing import typed_value

MOST_PIXELS = 120_000_000
MARGIN = 10.0
"""Millimetres of the photo that are kept round the frame."""
_LONGEST_SIDE = 5000
_FINEST = 10.0
"""Pixels to a millimetre of the flattened sheet, at most."""
_FRAME_MARGINS = complex(20 + 5, 5 + 5)
_LEAST_SIDE, _MOST_SIDE = 20.0, 2000.0


def read_photo(data: bytes) -> Image.Image:
    """A JPEG or PNG as it is meant to be seen, on white, and no larger than measuring needs."""
    try:
        with warnings.catch_warnings(action="ignore"):
            opened = Image.open(io.BytesIO(data), formats=("JPEG", "PNG"))
            if opened.width * opened.height > MOST_PIXELS:
                raise Image.DecompressionBombError
            image = ImageOps.exif_transpose(opened)
    except Image.DecompressionBombError:
        raise InputError(Message("web.huge_photo", limit=MOST_PIXELS // 10**6)) from None
    except (OSError, ValueError, SyntaxError):
        raise InputError(Message("web.not_photo")) from None
    if image.mode.startswith("I"):
        image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    image = image.convert("RGB")
    image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    return image


def jpeg(image: Image.Image) -> bytes:
    stream = io.BytesIO()
    image.save(stream, "JPEG", quality=90)
    return stream.getvalue()


def clockwise(corners: Sequence[complex]) -> np.ndarray:
    """Four corners in any order, from the top left one clockwise. y runs down, as in a photo."""
    points = np.array(corners, complex)
    if len(points) == 4:
        points = points[np.argsort(np.angle(points - points.mean()))]
        sides = np.roll(points, -1) - points
        # Each corner must turn by a clear angle, or the perspective cannot be told.
        turns = cross(sides, np.roll(sides, -1))
        if np.abs(sides).min() > 20 and np.all(turns > 0.2 * np.abs(sides * np.roll(sides, -1))):
            return np.roll(points, -int(np.argmax((sides / np.abs(sides)).real)))
    raise InputError(Message("web.bad_corners"), "corners")


def frame_size(paper: str, corners: np.ndarray) -> complex:
    """The inner frame of a standard sheet, upright or on its side as the photo shows it."""
    short, long = sorted(PAPERS[paper])
    top, right, bottom, left = np.abs(np.roll(corners, -1) - corners)
    is_wide = top + bottom > left + right
    return (complex(long, short) if is_wide else complex(short, long)) - _FRAME_MARGINS


def typed_size(typed: Mapping[str, str]) -> complex:
    """The "width" and "height" of any other rectangle, in millimetres."""
    sides = [typed_value(typed.get(key, "")) for key in ("width", "height")]
    if any(isinstance(side, str) or not _LEAST_SIDE <= side <= _MOST_SIDE for side in sides):
        raise InputError(Message("web.bad_frame", least=_LEAST_SIDE, most=_MOST_SIDE), "size")
    return complex(*map(float, sides))


def homography(sources: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """The eight coefficients of the perspective map that takes four points to four others."""
    rows = []
    for x, y, u, v in zip(sources.real, sources.imag, targets.real, targets.imag, strict=True):
        rows += [[x, y, 1, 0, 0, 0, -u * x, -u * y], [0, 0, 0, x, y, 1, -v * x, -v * y]]
    return np.linalg.solve(rows, np.stack([targets.real, targets.imag], axis=1).ravel())


def flattened(image: Image.Image, corners: np.ndarray, size: complex) -> tuple[Image.Image, float]:
    """The frame of `size` mm seen squarely, with `MARGIN` round it, and its pixels per mm."""
    whole = size + 2 * MARGIN * (1 + 1j)
    density = min(_FINEST, _LONGEST_SIDE / max(whole.real, whole.imag))
    frame = np.array([0, size.real, size, 1j * size.imag]) + MARGIN * (1 + 1j)
    flat = image.transform(
        (round(whole.real * density), round(whole.imag * density)),
        Image.Transform.PERSPECTIVE,
        homography(frame * density, corners).tolist(),
        Image.Resampling.BILINEAR,
        fillcolor="white",
    )
    return flat, density
