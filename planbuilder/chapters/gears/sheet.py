"""The gear sheet: the pair's mesh and the train's velocity lines, as far as the file has them."""

from planbuilder.chapters.common.composition import Composition
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.gears.analysis import pair_design, train_design
from planbuilder.chapters.gears.pair_sheet import compose_pair
from planbuilder.chapters.gears.section import Gears
from planbuilder.chapters.gears.tables import given_table
from planbuilder.chapters.gears.train_sheet import compose_train
from planbuilder.drawing.layout.frames import Frame


def compose(study: Study, frame: Frame) -> Composition:
    pair, train = study.once(pair_design), study.once(train_design)
    parts = [compose_pair(pair, study, frame)] if pair else []
    if train:
        parts.append(compose_train(train, study, frame, is_alone=not pair))
    given = given_table(
        study.model.section(Gears), pair, train.train if train else None, study.notation
    )
    return Composition(
        [panel for part in parts for panel in part.panels],
        [each for part in parts for each in part.ranges],
        lambda scales: [exhibit for part in parts for exhibit in part.exhibits(scales)],
        lambda scales: [table for part in parts for table in part.tables(scales)],
        [given],
    )
