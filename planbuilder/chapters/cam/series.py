"""The normal linear sizes of GOST 6636, series Ra40."""

import math
from collections.abc import Iterator
from itertools import count

# fmt: off
_UPPER = (
    130, 140, 150, 160, 170, 180, 190, 200, 210, 220, 240, 250, 260, 280, 300, 320, 340, 360,
    380, 400, 420, 450, 480, 500, 530, 560, 600, 630, 670, 710, 750, 800, 850, 900, 950,
)
# fmt: on
_BELOW_100_MM, _FROM_100_MM = (100, 105, 110, 115, 120, *_UPPER), (100, 105, 110, 120, 125, *_UPPER)
_SAME = 1e-7


def _size(index: int) -> float:
    """In metres; index 0 is 1 mm."""
    decade, place = divmod(index, 40)
    return float(f"{(_BELOW_100_MM if decade < 2 else _FROM_100_MM)[place]}e{decade - 5}")


def sizes_from(length: float, way: int) -> Iterator[float]:
    """The sizes upwards (1) or downwards (−1) from a length, which is first if it is one."""
    start = round(40 * math.log10(1000 * length)) - 2 * way
    return (size for size in map(_size, count(start, way)) if way * (size / length - 1) > -_SAME)


def rounded(length: float, way: int) -> float:
    return next(sizes_from(length, way))
