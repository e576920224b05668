"""The note's running text: sentences gather into paragraphs between formulas and figures."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from planbuilder.chapters.common.figures import Exhibit
from planbuilder.chapters.common.given import given_quantities
from planbuilder.chapters.common.groups import group_name, subject_key
from planbuilder.chapters.common.study import Study
from planbuilder.construction.arithmetic import NumberChain, write_line
from planbuilder.construction.formulas import (
    Calculation,
    Operation,
    Quantity,
    Scale,
    Scales,
    Segment,
    leaves,
)
from planbuilder.construction.record import Known, Step
from planbuilder.construction.table import Table
from planbuilder.construction.text import Rich, joined
from planbuilder.core.wording import Message
from planbuilder.documents.grids import grids
from planbuilder.documents.parts import (
    Formula,
    Heading,
    Measure,
    Numbered,
    Numbering,
    Paragraph,
    Part,
    Picture,
    Reference,
)
from planbuilder.documents.pictures import is_graph, reduced, shrunk, zoom_to_fit
from planbuilder.documents.steps import (
    as_parts,
    book_notation,
    ending_in,
    retold,
    variants,
    without_repeats,
    worked_out,
)
from planbuilder.drawing.lettering import TEXT_SIZE
from planbuilder.drawing.paragraphs import paragraph
from planbuilder.drawing.shapes import side_by_side, stacked
from planbuilder.linkage.kinematics.cycle import Position

TEXT = Measure(170.0, 14.0)
TABLES = Measure(170.0, 12.0)
FORMULAS = Measure(154.0, 13.0)
"""A formula leaves room for its number."""
_FIGURE_HEIGHT, _SCHEME_HEIGHT, _TALLEST, _GRAPH_HEIGHT = 140.0, 110.0, 205.0, 62.0
_GALLERY = 6


class Prose:
    """The note as it is being written. `say` adds a sentence; all else ends the paragraph."""

    def __init__(self, study: Study) -> None:
        self.study, self.notation = study, book_notation(study.notation)
        self.numbering, self.chain = Numbering(), NumberChain(self.notation)
        self.parts: list[Part] = []
        self.worked: dict[str, Position] = {}
        """The position that each chapter works through."""
        self.shown: set[Rich] = set()
        """The figures and the meanings of letters so far. Sheets repeat them; the note does not."""
        self._lengths = {frozenset(each.symbol.sub) for each in given_quantities(study)}
        self._sentences: list[Rich] = []
        self._said: Counter[str] = Counter()

    def add(self, sentence: Rich) -> None:
        self._sentences += [sentence] if sentence else []

    def say(self, key: str, /, **arguments: Any) -> None:
        keys = variants(key)
        key = subject_key(self.study, keys[self._turn(key) % len(keys)])
        self.add(self.notation.say(key, **arguments))

    def tell(self, sentence: Message) -> None:
        self.say(sentence.key, **sentence.arguments)

    def lines(self, lines: Sequence[Rich]) -> None:
        for part in as_parts(lines):
            if isinstance(part, Formula):
                self.formulas([part])
            else:
                self.add(part.text)

    def subheading(self, text: Rich) -> None:
        self.heading(2, text)

    def _turn(self, name: str) -> int:
        """How often a sentence has been said before."""
        self._said[name] += 1
        return self._said[name] - 1

    def end_paragraph(self, stop: str = "") -> None:
        if self._sentences:
            text = joined(self._sentences, " ")
            self.parts.append(Paragraph(ending_in(text, stop) if stop else text))
        self._sentences = []

    def heading(self, level: int, text: Rich, numbered: bool = True) -> None:
        self.end_paragraph()
        self.parts.append(self.numbering.heading(level, text) if numbered else Heading(level, text))

    def formulas(self, formulas: Sequence[Formula], stop: str = ".") -> None:
        """Numbered formulas that complete the sentence before them."""
        self.end_paragraph(":")
        for index, formula in enumerate(formulas, 1):
            end = stop if index == len(formulas) else ";"
            flat = (formula.flat, end) if formula.flat else ""
            self.parts.append(Formula((formula.text, end), flat, self.numbering.take("formula")))

    def picture(self, picture: Picture) -> None:
        self.end_paragraph()
        self.parts.append(replace(picture, number=self.numbering.take("figure")))

    def show(self, exhibit: Exhibit, height: float = _FIGURE_HEIGHT) -> None:
        """At the sheet's μ where that fits. A smaller figure says so, and quotes no other μ."""
        height = _TALLEST if exhibit.is_dense else height
        room, caption = complex(TEXT.width - 1.5, height), exhibit.heading
        if is_graph(exhibit):
            room = room if exhibit.construction else complex(room.real, _GRAPH_HEIGHT)
            block = shrunk(exhibit, room, exhibit.mu)[1]
            zoom = zoom_to_fit(block, complex(room.real, _TALLEST))
        else:
            is_smaller, block, zoom = reduced(exhibit, room, _TALLEST)
            if is_smaller and exhibit.construction:
                caption = self.notation.say("documents.reduced", heading=caption)
        self.picture(Picture(block, caption, zoom=zoom))

    def figure(self, exhibit: Exhibit, lead: str) -> None:
        self.cite(lead, "figure", 1)
        self.show(exhibit, _SCHEME_HEIGHT)

    def gallery(self, exhibits: Sequence[Exhibit], lead: str, caption: Rich) -> None:
        """Small figures side by side at one scale, lettered, as one figure."""
        self.cite(lead, "figure", -(-len(exhibits) // _GALLERY))
        letters = self.notation.word("documents.alphabet")
        for start in range(0, len(exhibits), _GALLERY):
            shown = list(zip(letters, exhibits[start : start + _GALLERY], strict=False))
            across = 2 if len(shown) in (2, 4) else 3
            room = complex(TEXT.width / across - 6, 100)
            mu = max(shrunk(each, room, each.mu)[0] for _, each in shown)
            cells = [
                stacked([each.draw(mu, None), paragraph([f"{letter})"], TEXT_SIZE)], 3)
                for letter, each in shown
                if each.draw
            ]
            rows = [side_by_side(cells[n : n + across], 8, 1) for n in range(0, len(cells), across)]
            block = stacked(rows, 6)
            legend = joined(((letter, " — ", each.heading) for letter, each in shown), "; ")
            self.picture(
                Picture(
                    block,
                    (caption, ": ", legend),
                    zoom=zoom_to_fit(block, complex(TEXT.width - 2, 200)),
                )
            )

    def tables(self, tables: Sequence[Table], lead: str) -> None:
        if tables:
            self.cite(lead, "table", len(tables))
            self.end_paragraph()
        for table in tables:
            self.parts += grids(table, self.notation, TABLES, self.numbering.take("table"))

    def cite(self, name: str, kind: Numbered, count: int) -> None:
        """The sentence `name`, which points to the next `count` figures or tables."""
        self.say(name, where=self.where(kind, count))

    def where(self, kind: Numbered, count: int = 1) -> Rich:
        first, last = self.numbering.cite(kind), self.numbering.cite(kind, count)
        form = {1: "one", 2: "two"}.get(count, "many")
        return self.notation.say(f"documents.{form}_{kind}", first=first, last=last)

    @property
    def last_formula(self) -> Reference:
        return self.numbering.cite("formula", 0)

    def steps(self, steps: Sequence[Step], scales: Scales) -> None:
        """A construction told in full, a paragraph or more for each group of links."""
        stages = [(links, list(run)) for links, run in groupby(steps, lambda step: step.links)]
        for links, stage in stages:
            if len(stages) > 1 and any(step.calculations for step in stage):
                self.end_paragraph()
                if stage[0].reason.key.startswith("kinematics."):
                    self._introduce(links)
            for step in without_repeats(stage):
                self._step(step, scales)
        self.end_paragraph()

    def _introduce(self, links: tuple[str, ...]) -> None:
        groups = self.study.mechanism.structure.groups if self.study.model.has_links else ()
        group = next((each for each in groups if tuple(each.links) == links), None)
        if group and group.assur_class > 1:
            self.say("documents.next_group", name=group_name(self.study, group))
        elif group and group.assur_class == 1:
            self.say("documents.driving_link", link=self.notation.link(links[0]))

    def _measure_lengths(self, step: Step) -> None:
        """Say where a distance comes from that is not among the given data."""
        for formula in filter(None, (each.formula for each in step.calculations)):
            for leaf in leaves(formula):
                if (
                    isinstance(leaf, Quantity)
                    and leaf.symbol.base == "l"
                    and frozenset(leaf.symbol.sub) not in self._lengths
                ):
                    self._lengths.add(frozenset(leaf.symbol.sub))
                    line = write_line(Calculation(leaf), self.notation, {})
                    self.say("documents.measured_length", length=line.text)

    def _step(self, step: Step, scales: Scales) -> None:
        # The reasons of the kinematics tell only what is drawn; others name what is found too.
        is_kinematic = step.reason.key.startswith("kinematics.")
        if is_kinematic:
            self._measure_lengths(step)
        self.add(self.notation.rich(retold(step.reason, self._turn(step.reason.key))))
        if step.equations:
            self.formulas([Formula(self.notation.equation(each)) for each in step.equations])
            terms = [term for each in step.equations for term in (*each.left, *each.right)]
            if not self._said["documents.underlines"] and any(
                t.known != Known.NOTHING for t in terms
            ):
                self.say("documents.underlines")
                self.end_paragraph()
        if step.calculations:
            lead = _lead(step) if is_kinematic else ""
            if lead := lead or ("values" if step.equations else ""):
                self.say(f"documents.{lead}")
            self.formulas([worked_out(each, self.chain, scales) for each in step.calculations])


def _is_reading(calculation: Calculation) -> bool:
    """Whether it only turns a segment of the plan into the value that it stands for."""
    formula = calculation.formula
    kinds = {type(leaf) for leaf in leaves(formula)} if isinstance(formula, Operation) else set()
    return kinds == {Segment, Scale}


def _lead(step: Step) -> str:
    """The words that lead from a step's reason to its numbers, by what those find."""
    calculations = step.calculations
    if step.reason.key == "kinematics.read_rate":
        return "magnitude"
    is_segment = [isinstance(each.result, Segment) for each in calculations]
    if all(map(_is_reading, calculations)):
        return "measure_one" if len(calculations) == 1 else "measure_several"
    if is_segment == [False, True]:
        return "size_and_segment"
    if is_segment[0] and _is_reading(calculations[-1]):
        return "segments_then_measure"
    return ""
