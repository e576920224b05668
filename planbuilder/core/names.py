"""Names as people type them on two keyboard layouts."""

import difflib
import re
import unicodedata
from collections.abc import Iterable

_LOOKALIKES = str.maketrans("АВЕКМНОРСТУХаеорсух", "ABEKMHOPCTYXaeopcyx")


def skeleton(text: str) -> str:
    """`text` with every Cyrillic letter that looks Latin replaced by its twin."""
    return text.translate(_LOOKALIKES)


def latinised(name: str) -> str:
    """A name that only looks Latin, made Latin. Real Russian words stay as they are."""
    name = unicodedata.normalize("NFKC", name).strip().replace("′", "'").replace("’", "'")
    folded = skeleton(name)
    return folded if folded.isascii() else name


def nearest(name: str, known: Iterable[str]) -> str | None:
    by_lower = {candidate.lower(): candidate for candidate in known}
    matches = difflib.get_close_matches(skeleton(name).lower(), by_lower, n=1, cutoff=0)
    return by_lower[matches[0]] if matches else None


def natural(name: str) -> tuple[tuple[int, str], ...]:
    """A sort key under which link 10 follows link 9."""
    return tuple(
        (int(digits), "") if digits else (-1, rest)
        for digits, rest in re.findall(r"([0-9]+)|([^0-9]+)", name)
    )
