"""The belt's numbers, for `solve`, a class's key and the note's conclusion."""

from collections.abc import Iterator

from planbuilder.chapters.belt.section import Belt

from planbuilder.chapters.common.study import Study
from planbuilder.chapters.interface import Answer, Json
from planbuilder.construction.table import Cell, Table, value_table
from planbuilder.core.wording import Message
from planbuilder.linkage.kinematics.cycle import Position
from planbuilder.linkage.kinematics.motion import Motion


def add_json(document: Json, study: Study, motion: Motion | None) -> None:
    document["belt"] = {"ratio": study.model.section(Belt).ratio}


def tables(study: Study, motion: Motion | None) -> list[Table]:
    rows: list[list[Cell]] = [["u", study.model.section(Belt).ratio]]
    return [value_table("belt", study.notation.say("belt.chapter_title"), rows, study.notation)]


def answers(study: Study) -> Iterator[Answer]:
    yield Answer("u", study.model.section(Belt).ratio)


def conclusion(study: Study, worked: Position | None) -> Iterator[Message]:
    yield Message("belt.found", ratio=study.model.section(Belt).ratio)
