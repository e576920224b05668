"""The gear sheet: the pair's mesh and the train's velocity lines, as far as the file has them."""

from dataclasses import replace

from planbuilder.chapters.common.composition import Composition
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.gears.analysis import pair_design, train_design
from planbuilder.chapters.gears.pair_sheet import pair_blocks
from planbuilder.chapters.gears.section import Gears
from planbuilder.chapters.gears.tables import given_table
from planbuilder.chapters.gears.train_sheet import train_blocks
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.lettering import TEXT_SIZE


def compose(study: Study, frame: Frame) -> Composition:
    pair, train = study.once(pair_design), study.once(train_design)
    sheet = Composition(study, frame, TEXT_SIZE if pair else frame.roomy_lettering)
    gears = study.model.section(Gears)
    sheet.given = [given_table(gears, pair, train.train if train else None, study.notation)]
    of_pair = pair_blocks(sheet, pair, is_alone=not train) if pair else lambda _: []
    of_train = train_blocks(sheet, train, is_alone=not pair) if train else lambda _: []
    sheet.results = lambda scales: [*of_pair(scales), *of_train(scales)]
    sheet.blocks[-1] = replace(sheet.blocks[-1], on_title=True)
    return sheet
