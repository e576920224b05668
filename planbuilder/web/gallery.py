"""The starter files, each with a small picture."""

from dataclasses import replace
from functools import cache
from typing import Any

from planbuilder.drawing.shapes import Block, Text
from planbuilder.model.project import parse_project
from planbuilder.model.syntax import parse_toml
from planbuilder.results.study import Study
from planbuilder.sheets.catalogue import make_sheet, sheet_names
from planbuilder.starters import starter_names, starter_text, starter_title
from planbuilder.views.mechanism import scene_span
from planbuilder.views.scheme import Scheme
from planbuilder.web.editing import literal
from planbuilder.web.markup import Unlabelled, block_svg
from planbuilder.wording import Message

_EXTENT = 60.0
_COMMONEST = ("slider-crank", "four-bar", "slotted-link", "scotch-yoke", "shaper", "press")


@cache
def templates(language: str) -> list[dict[str, Any]]:
    found = [{"name": name, "title": starter_title(name, language)} for name in starter_names()]
    return sorted(found, key=lambda each: _complexity(each["name"]))


def _complexity(name: str) -> tuple[int, int, int]:
    """The commonest come first, then other linkages from the simplest, then each further topic."""
    if name in _COMMONEST:
        return -1, _COMMONEST.index(name), 0
    table = parse_toml(starter_text(name, "en"))
    topics = ("flywheel" in table, "balancing" in table, "drive" not in table, "links" not in table)
    topic = max(rank * has for rank, has in enumerate((*topics, "gears" in table), 1))
    return topic, len(table.get("links", ())), len(repr(table))


def blank_text(language: str) -> str:
    title = literal(Message("web.new_title").text(language))
    return f'format = 1\ntitle = {title}\nlanguage = "{language}"\n'


@cache
def thumbnail(name: str) -> str:
    study = Study(parse_project(starter_text(name, "en")))
    block = _scheme(study) if study.model.has_links else _main_figure(study)
    shapes = [
        replace(group, shapes=[shape for shape in group.shapes if not isinstance(shape, Text)])
        for group in block.groups
    ]
    return block_svg(replace(block, groups=tuple(shapes)), block.low - 2 - 2j, block.high + 2 + 2j)


def _scheme(study: Study) -> Block:
    scene = study.mechanism.scene()
    span = scene_span(scene)
    mu = (max(span.real / 1.4, span.imag) or study.mechanism.size) / _EXTENT
    scheme = Scheme(Unlabelled(), study.model, study.notation, mu, scene)
    scheme.links(scene, scheme.moving_links)
    scheme.frame(scene)
    scheme.points(scene, scheme.chain.links)
    return scheme.sketch.finish()


def _main_figure(study: Study) -> Block:
    """The largest drawing of the first sheet."""
    exhibits = make_sheet(study, sheet_names(study)[0]).exhibits
    main = max(
        (each for each in exhibits if each.draw),
        key=lambda each: each.span.real * each.span.imag / each.mu**2,
    )
    assert main.draw
    return main.draw(max(main.span.real, main.span.imag) / (1.5 * _EXTENT), None)
