"""The structure sheet: the scheme, its links and pairs, and each group apart."""

from functools import partial

from planbuilder.chapters.common.composition import Composition, Exhibit, table_panels
from planbuilder.chapters.common.groups import group_description, group_name, subject_key
from planbuilder.chapters.common.study import Study
from planbuilder.chapters.structure.report import (
    group_mobility,
    links_table,
    pairs_table,
    summary,
    summary_table,
)
from planbuilder.chapters.structure.text import write_note
from planbuilder.construction.formulas import Scales
from planbuilder.construction.text import Rich
from planbuilder.drawing.layout.frames import Frame
from planbuilder.drawing.layout.pages import Panel, fixed_panel, in_section
from planbuilder.drawing.layout.scales import ScaleRange
from planbuilder.drawing.paragraphs import headed, paragraph
from planbuilder.drawing.shapes import Block
from planbuilder.drawing.views.mechanism import group_view, plain_view, scene_span
from planbuilder.drawing.views.reveal import Reveal
from planbuilder.linkage.structure.groups import Group


def compose(study: Study, frame: Frame) -> Composition:
    model, notation, mechanism = study.model, study.notation, study.mechanism
    scene = mechanism.scene(study.cycle.main_position.value if model.cycle else None)
    size = frame.roomy_lettering
    span = scene_span(scene)
    extent = max(span.real, span.imag, mechanism.size)
    fixed = model.sheet.scales.get("length")
    ranges = [
        ScaleRange("length", extent, 70, 220, 500, fixed),
        ScaleRange("groups", extent, 60, 150, 500),
    ]

    def scheme_title(replaced: bool) -> Rich:
        return notation.say(
            "sheets.replacement" if replaced else subject_key(study, "sheets.scheme")
        )

    def scheme(scales: Scales, replaced: bool) -> Block:
        mu = scales["length"]
        return headed(
            plain_view(model, scene, notation, mu, size, replaced),
            [scheme_title(replaced), notation.mu("mechanism", mu)],
            size,
        )

    def apart(group: Group, scales: Scales) -> Block:
        mu = scales["groups"]
        heading = [
            group_name(study, group),
            group_description(study, group),
            *group_mobility(study, group),
            notation.mu("mechanism", mu),
        ]
        return headed(group_view(model, scene, group, notation, mu, size, True), heading, size)

    variants = (False, True) if mechanism.chain.stand_ins else (False,)
    groups = mechanism.structure.groups
    tables = [links_table(study), pairs_table(study)]
    panels = [Panel(partial(scheme, replaced=replaced), ("length",)) for replaced in variants]
    parts = [panel for table in tables for panel in table_panels(table, notation, frame, size)]
    panels += in_section("tables", parts)
    panels += [Panel(partial(apart, group), ("groups",), series="groups") for group in groups]
    panels.append(
        fixed_panel(
            paragraph(summary(study), size, min(frame.block_width, 50 * size)), on_title=True
        )
    )

    def whole(replaced: bool, mu: float, _: Reveal | None) -> Block:
        return plain_view(model, scene, notation, mu, replaced=replaced)

    def alone(group: Group, mu: float, _: Reveal | None) -> Block:
        return group_view(model, scene, group, notation, mu, replaced=True)

    def exhibits(scales: Scales) -> list[Exhibit]:
        exhibit = partial(Exhibit, mu_text=partial(notation.mu, "mechanism"))
        found = []
        for replaced in variants:
            heading = scheme_title(replaced)
            found.append(
                exhibit(
                    "scheme", heading, draw=partial(whole, replaced), mu=scales["length"], span=span
                )
            )
        for group in groups:
            heading = (group_name(study, group), ": ", group_description(study, group))
            found.append(
                exhibit(
                    "group",
                    heading,
                    draw=partial(alone, group),
                    mu=scales["groups"],
                    span=scene_span(scene, group.links),
                )
            )
        return found

    return Composition(
        panels,
        ranges,
        exhibits,
        lambda _: tables,
        summary=summary(study),
        questions=summary_table(study),
        write_note=partial(write_note, study),
    )
