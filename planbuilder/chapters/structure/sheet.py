"""The structure sheet: the scheme, its links and pairs, and each group apart."""

from functools import partial

from planbuilder.chapters.common import sizes
from planbuilder.chapters.common.composition import Composition
from planbuilder.chapters.common.groups import group_description, group_name, subject_key
from planbuilder.chapters.common.schemes import length_scale, plain_figure
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.structure.report import (
    group_mobility,
    links_table,
    pairs_table,
    summary,
    summary_table,
)
from planbuilder.chapters.structure.text import write_note
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.shapes import Block
from planbuilder.drawing.views.mechanism import group_view, scene_span
from planbuilder.drawing.views.reveal import Reveal
from planbuilder.linkage.structure.groups import Group


def compose(study: Study, frame: Frame) -> Composition:
    sheet = Composition(study, frame, frame.roomy_lettering)
    model, notation, mechanism = study.model, study.notation, study.mechanism
    scene = mechanism.scene(study.cycle.main_position.value if model.cycle else None)
    scale = length_scale(sheet, "length", scene_span(scene), sizes.MAIN_SCHEME)
    for replaced in (False, True) if mechanism.chain.stand_ins else (False,):
        figure = plain_figure(sheet, scene, scale, replaced)
        sheet.block("replacement" if replaced else "scheme", figure.heading, [sheet.show(figure)])
    tables = [links_table(study), pairs_table(study)]
    parts = [panel for table in tables for panel in sheet.table(table)]
    sheet.block("pairs", notation.say("structure.note_links_and_pairs"), parts)

    def apart(group: Group, mu: float, _: Reveal | None, size: float) -> Block:
        return group_view(model, scene, group, notation, mu, size, replaced=True)

    groups, shared = [], sheet.scale("groups", scale.extent, sizes.GROUPS_TOGETHER)
    for group in mechanism.structure.groups:
        name, description = group_name(study, group), group_description(study, group)
        span = scene_span(scene, group.links)
        figure = sheet.figure(
            "group", (name, ": ", description), partial(apart, group), span, shared
        )
        remarks = [description, *group_mobility(study, group)]
        groups.append(sheet.show(figure, caption=name, remarks=remarks, flow="row"))
    sheet.block("groups", notation.say("documents.groups"), groups)
    sheet.summary, sheet.questions = summary(study), summary_table(study)
    heading = notation.say(subject_key(study, "structure.note_mobility"))
    sheet.block("mobility", heading, sheet.text(sheet.summary), on_title=True)
    sheet.results, sheet.write_note = lambda _: tables, partial(write_note, study)
    return sheet
