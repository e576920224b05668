"""Slips that show only across positions: μ mishandled along a whole row, and copied numbers."""

import re
from collections import defaultdict
from collections.abc import Sequence

from planbuilder.checking.column import Slip
from planbuilder.checking.diagnosis import Diagnosis, Mistake
from planbuilder.checking.misreadings import SCALE_POWERS, scale_factor

Cell = tuple[Diagnosis, int]
_FINEST_READING = 0.5
"""Millimetres. A smaller difference is rounding, whichever way it points."""
_LEAST_COPIED_DIGITS = 4


def _rows(diagnoses: Sequence[Diagnosis]) -> dict[tuple[str, str, str], list[Cell]]:
    rows: dict[tuple[str, str, str], list[Cell]] = defaultdict(list)
    for diagnosis in diagnoses:
        for index, answer in enumerate(diagnosis.column.answers):
            reading = answer.reading
            rows[reading.plan, reading.quantity, reading.unit].append((diagnosis, index))
    return rows


def _mistake_in(cell: Cell) -> Mistake | None:
    return next((each for each in cell[0].mistakes if cell[1] in each.wrong), None)


def extend_scale_slips(diagnoses: Sequence[Diagnosis]) -> None:
    """On a short segment a μ near 1 is lost in the tolerance, but the rest of its row shows it."""
    for cells in _rows(diagnoses).values():
        for code, power in SCALE_POWERS:
            causes = [m.causes for m in map(_mistake_in, cells) if m]
            proven = sum(any(slip.code == code for slip in each) for each in causes)
            if proven >= 2:
                for cell in cells:
                    mistake = _mistake_in(cell)
                    if mistake and not mistake.causes and _fits_better(cell, power):
                        mistake.causes = [Slip(code)] if cell[0].column.is_near(cell[1]) else []
            votes = {cell: _fits_better(cell, power) for cell in cells if cell[0].is_right[cell[1]]}
            if proven < 2 or proven <= sum(vote is False for vote in votes.values()):
                continue
            for (diagnosis, index), vote in votes.items():
                if vote:
                    diagnosis.is_right[index] = False
                    diagnosis.mistakes.append(Mistake([index], causes=[Slip(code)]))


def _fits_better(cell: Cell, power: int) -> bool | None:
    """Whether the answer is much nearer to the slip than to the truth; None if one cannot tell."""
    column, index = cell[0].column, cell[1]
    answer, right = column.answers[index], abs(column.exact[index])
    factor = scale_factor(answer, power)
    if factor is None or answer.given is None:
        return None
    if abs(factor - 1) * right < _FINEST_READING * column.millimetre[index]:
        return None
    return bool(2 * abs(answer.given - factor * right) < abs(answer.given - right))


def name_copies(diagnoses: Sequence[Diagnosis]) -> None:
    """Unexplained answers that repeat another column's, in too many digits for chance."""
    rows = _rows(diagnoses).values()
    copies: dict[tuple[Diagnosis, Diagnosis], list[tuple[Mistake, int]]] = defaultdict(list)
    for cells in rows:
        by_text = defaultdict(list)
        for cell in cells:
            by_text[cell[0].column.answers[cell[1]].reading.text].append(cell)
        for text, same in by_text.items():
            digits = len(re.sub(r"\D", "", text).strip("0"))
            mistakes = {cell[0]: _mistake_in(cell) for cell in same}
            sources = [each for each, mistake in mistakes.items() if not mistake or mistake.causes]
            for diagnosis, mistake in mistakes.items():
                if mistake and not mistake.causes:
                    for source in sources:
                        copies[diagnosis, source].append((mistake, digits))
    for (_, source), found in sorted(copies.items(), key=lambda item: -len(item[1])):
        if sum(digits for _, digits in found) >= _LEAST_COPIED_DIGITS:
            for mistake, _ in found:
                mistake.causes = mistake.causes or [Slip("copied", (source.column.heading,))]


def prefer_usual_causes(diagnoses: Sequence[Diagnosis]) -> None:
    """Of several causes that fit, put first the one that the student makes elsewhere."""
    mistakes = [mistake for diagnosis in diagnoses for mistake in diagnosis.mistakes]
    certain = [mistake.causes[0].code for mistake in mistakes if len(mistake.causes) == 1]
    for mistake in mistakes:
        mistake.causes.sort(key=lambda slip: -certain.count(slip.code))
