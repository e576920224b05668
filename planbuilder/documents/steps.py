"""What the note and the handouts both say of a construction's steps."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from planbuilder.construction.arithmetic import NumberChain
from planbuilder.construction.formulas import Calculation, Scales
from planbuilder.construction.notation import Notation
from planbuilder.construction.record import Step
from planbuilder.construction.symbols import Direction, PointName
from planbuilder.construction.text import Rich, Script, flattened, plain
from planbuilder.core.wording import Message, catalogue, has_wording
from planbuilder.documents.parts import Formula, Paragraph


class BookNotation(Notation):
    """A sheet slants all its lettering. In type, only what is marked as a symbol is italic."""

    def direction(self, direction: Direction) -> Rich:
        return tuple(map(_as_symbol, flattened(super().direction(direction))))

    def point(self, point: PointName, extra_index: str = "") -> Rich:
        return _as_symbol(super().point(point, extra_index))


def _as_symbol(text: Rich) -> Rich:
    return Script(text) if isinstance(text, str) else text


def book_notation(notation: Notation) -> Notation:
    return BookNotation(**vars(notation))


def variants(key: str) -> list[str]:
    """The keys of a sentence and of its variants `key`_2 and `key`_3, where they exist."""
    return list(filter(has_wording, (key, f"{key}_2", f"{key}_3")))


def as_parts(lines: Sequence[Rich]) -> list[Formula | Paragraph]:
    """Lines of a sheet, of which those that no stop or colon ends are formulas."""
    return [Paragraph(e) if plain(e).endswith((".", ":")) else Formula(e) for e in lines]


def retold(reason: Message, turn: int = 0) -> Message:
    """A step's reason in words that suit running text, if there are any. Variants take turns."""
    keys = variants("documents.retold_" + reason.key.replace(".", "_"))
    return Message(keys[turn % len(keys)], **reason.arguments) if keys else reason


def worked_out(calculation: Calculation, chain: NumberChain, scales: Scales) -> Formula:
    stacked, inline = (chain.line(calculation, scales, each).text for each in (True, False))
    return Formula(stacked, inline)


def ending_in(text: Rich, stop: str) -> Rich:
    """`text` with `stop` in place of its full stop or colon."""
    *first, last = [piece for piece in flattened(text) if piece] or [""]
    return (*first, last.rstrip(".: ") if isinstance(last, str) else last, stop)


def without_repeats(steps: Sequence[Step]) -> list[Step]:
    """Neighbours that say the same of several points say it once, where the wording allows."""

    def likeness(step: Step) -> object:
        reason = step.reason
        if f"several_{reason.key.split('.')[1]}" not in catalogue("documents"):
            return step
        return reason.key, {name: v for name, v in reason.arguments.items() if name != "point"}

    merged = []
    for _, run in groupby(steps, likeness):
        first, *others = alike = list(run)
        if others:
            points = [step.reason.arguments["point"] for step in alike]
            key = f"documents.several_{first.reason.key.split('.')[1]}"
            first = replace(
                first,
                reason=Message(key, **{**first.reason.arguments, "point": points}),
                calculations=tuple(each for step in alike for each in step.calculations),
            )
        merged.append(first)
    return merged
