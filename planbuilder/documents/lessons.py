"""What a handout is made from: the exhibits and tables of its topics, at one position."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, islice

from planbuilder.documents.parts import Formula, Paragraph
from planbuilder.documents.selection import chosen
from planbuilder.documents.topics import (
    SHEET_OF,
    at_position,
    given_tables,
    is_of_one_position,
    read_position,
    topic_names,
    topic_of,
)
from planbuilder.errors import InputError
from planbuilder.notation.table import Table
from planbuilder.notation.text import plain
from planbuilder.results import structure
from planbuilder.results.given import given_table
from planbuilder.results.study import Study
from planbuilder.sheets.catalogue import make_sheet
from planbuilder.sheets.composition import Exhibit
from planbuilder.wording import Message


@dataclass(frozen=True, eq=False)
class Topic:
    name: str
    exhibits: Sequence[Exhibit]
    results: Sequence[Table] = ()
    """Only where the exhibits hold no numbers of their own."""


@dataclass(frozen=True, eq=False)
class Lesson:
    """`single` is the project at the one position that kinematics and forces show, if they do."""

    study: Study
    single: Study | None
    topics: Sequence[Topic]
    given: Sequence[Table]

    @property
    def title(self) -> str:
        model = self.study.model
        return model.title or self.study.notation.word(f"documents.topic_{self.topics[0].name}")


def plan_lesson(study: Study, asked: Sequence[str], position: str | None) -> Lesson:
    names = topic_names(study, asked)
    single = None
    if any(is_of_one_position(SHEET_OF[name]) for name in names):
        single = at_position(study, read_position(study, position))
    elif position is not None:
        raise InputError(Message("documents.no_positions"), "--position")
    topics: list[Topic] = []
    given = [given_table(single or study)] if single or "flywheel" in names else []
    for name, own in groupby(names, SHEET_OF.__getitem__):
        source = single if single and is_of_one_position(name) else study
        # The largest paper refuses nothing, and a handout chooses its own scales.
        sheet = make_sheet(source, name, "A1")
        exhibits, tables = chosen(source, sheet.exhibits)[0], sheet.tables
        data = given_tables(tables)
        given += data if name != "kinematics" else []
        results = [] if is_of_one_position(name) else [each for each in tables if each not in data]
        for topic in own:
            shown = [each for each in exhibits if topic_of(name, each) == topic]
            if shown and topic == "lever" and "forces" not in names:
                # The lever carries the loads, which the sheet works out before its first group.
                shown[:0] = islice(
                    (each for each in exhibits if each.construction and not each.draw), 1
                )
            topics += [Topic(topic, shown, results)] if shown else []
    if not topics:
        raise InputError(Message("documents.empty_topic", name=names), "--topic")
    return Lesson(study, single, topics, given)


def structure_summary(study: Study) -> Iterator[Formula | Paragraph]:
    for line in structure.summary(study):
        is_formula = " = " in plain(line) or line == structure.formula(study)
        yield Formula(line) if is_formula else Paragraph(line)
