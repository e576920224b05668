"""The gear sheet: the pair's mesh and the train's velocity lines, as far as the file has them."""

from planbuilder.results.study import Study
from planbuilder.sheets.composition import Composition
from planbuilder.sheets.frames import Frame


def applies(study: Study) -> bool:
    return study.model.gears is not None


def compose(study: Study, frame: Frame) -> Composition:
    # Every drawing asks `applies`, and few need the rest.
    from planbuilder.results.gears_design import pair_design, train_design
    from planbuilder.results.gears_tables import given_table
    from planbuilder.sheets.gears_pair import compose_pair
    from planbuilder.sheets.gears_train import compose_train

    pair, train = study.once(pair_design), study.once(train_design)
    parts = [compose_pair(pair, study, frame)] if pair else []
    if train:
        parts.append(compose_train(train, study, frame, is_alone=not pair))
    assert study.model.gears
    given = given_table(study.model.gears, pair, train.train if train else None, study.notation)
    return Composition(
        [panel for part in parts for panel in part.panels],
        [each for part in parts for each in part.ranges],
        lambda scales: [exhibit for part in parts for exhibit in part.exhibits(scales)],
        lambda scales: [given, *(table for part in parts for table in part.tables(scales))],
    )
