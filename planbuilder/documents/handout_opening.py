"""The top of every handout: its title, the scheme and the data."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from planbuilder.chapters.common.schemes import scheme_exhibit
from planbuilder.chapters.common.study import Study
from planbuilder.construction.notation import Notation
from planbuilder.construction.record import Notch
from planbuilder.construction.symbols import LinkRef, Symbol
from planbuilder.construction.table import Table, cell_text
from planbuilder.construction.text import Rich, Script, flattened, joined, plain
from planbuilder.documents.lessons import Lesson
from planbuilder.documents.parts import Paragraph, Part
from planbuilder.documents.pictures import Place, clearly_fitted, shrunk
from planbuilder.documents.topics import topic_title
from planbuilder.drawing.lettering import TEXT_SIZE
from planbuilder.drawing.shapes import Block
from planbuilder.drawing.views.annotations import (
    construction_marks,
    drive_marks,
    frame_dimensions,
    rotation_arrow,
)
from planbuilder.drawing.views.mechanism import scheme_sketch
from planbuilder.drawing.views.reveal import shown_marks
from planbuilder.drawing.views.scheme import Scheme
from planbuilder.linkage.kinematics.scene import Scene


def _scheme(single: Study, mu: float, size: float, with_helpers: bool) -> tuple[Scheme, Scene]:
    """`with_helpers` adds the auxiliary points that the plans name, such as Assur's."""
    scene = single.at(single.cycle.main_position).scene
    sketch = scheme_sketch(single.model, scene, mu, size)
    scheme = Scheme(sketch, single.model, single.notation, mu, scene)
    scheme.whole(scene)
    if with_helpers:
        marks = (each for each in shown_marks(scene.record, None) if not isinstance(each[0], Notch))
        construction_marks(scheme, marks, scene)
    return scheme, scene


def given_scheme(single: Study, places: Sequence[Place], with_helpers: bool) -> tuple[float, Block]:
    """The dimensioned scheme and its μ. Only the given motion is shown, so no answer is."""

    def draw(mu: float) -> Block:
        scheme, scene = _scheme(single, mu, TEXT_SIZE, with_helpers)
        drive_marks(scheme, scene, with_angle=True)
        for drive in (each for each in single.model.drives if not each.is_linear):
            for letter, rate, share in (("ω", drive.speed, 0.62), ("ε", drive.acceleration, 0.38)):
                symbol = Symbol(letter, (LinkRef(drive.link),))
                rotation_arrow(scheme, scene, drive.link, symbol, rate, share)
        frame_dimensions(scheme, scene)
        return scheme.sketch.finish()

    exhibit = scheme_exhibit(single, single.cycle.main_position, 0.001)
    return clearly_fitted(exhibit, places, draw)[:2]


def bare_scheme(single: Study, room: complex) -> Block:
    """The scheme alone, as large as fits and at no stated scale."""

    def draw(mu: float, _: object) -> Block:
        return _scheme(single, mu, TEXT_SIZE, True)[0].sketch.finish()

    exhibit = scheme_exhibit(single, single.cycle.main_position, 1e-6)
    return shrunk(replace(exhibit, draw=draw), room, exhibit.mu)[1]


def _amount(name: Rich, value: Rich) -> Rich:
    """ "l, m" and "0.3" as "l = 0.3 m"."""
    *symbol, last = [piece for piece in flattened(name) if piece] or [""]
    if not (symbol and isinstance(last, str) and last.startswith(", ")):
        symbol, last = [*symbol, last], ""
    if isinstance(symbol[-1], str) and len(symbol[-1]) == 1:
        symbol[-1] = Script(symbol[-1])
    unit = "\xa0" + last[2:].replace("/", "\u2060/\u2060") if last else ""
    sign = "\xa0=\xa0" if isinstance(symbol[-1], Script) else ": "
    return (*symbol, sign, value, "°" if last in (", deg", ", град") else unit)


def _in_words(table: Table, notation: Notation) -> Iterator[Rich]:
    for name, *cells in table.rows:
        first = cell_text(name, notation)
        values = [
            (h, cell_text(c, notation, 5))
            for h, c in zip(table.header[1:], cells, strict=True)
            if c is not None
        ]
        if len(cells) == 1:
            yield from (_amount(first, value) for _, value in values)
        elif values:
            amounts = joined(_amount(*each) for each in values if plain(each[1]))
            yield (plain(table.header[0]).lower(), "\xa0", first, " (", amounts, ")")


def data_in_words(tables: Sequence[Table], notation: Notation) -> list[Part]:
    """Data take far less room in a line than in a table."""
    return [
        Paragraph((table.title, ": ", joined(_in_words(table, notation), "; "), "."))
        for table in tables
    ]


def stated_conditions(lesson: Lesson) -> list[Part]:
    """Where and how the loads act, which the tables of data do not say."""
    stated = dict.fromkeys(tuple(topic.composition.conditions) for topic in lesson.topics)
    sentences = [sentence for own in stated for sentence in own]
    return [Paragraph(joined(sentences, " "))] if sentences else []


def subtitle(lesson: Lesson) -> str:
    topics = ". ".join(topic_title(lesson.study.notation, topic.name) for topic in lesson.topics)
    return "" if topics == lesson.title else topics
