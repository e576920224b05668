"""One sheet as a chapter of the note."""

from collections.abc import Sequence
from itertools import groupby

from planbuilder.chapters.common.composition import Retelling
from planbuilder.chapters.common.figures import Exhibit
from planbuilder.construction.formulas import Scale, leaves
from planbuilder.construction.table import Table, cell_text
from planbuilder.construction.text import Rich, Script, flattened, joined, plain
from planbuilder.core.wording import has_wording
from planbuilder.documents.parts import Formula, Picture, Reference
from planbuilder.documents.pictures import is_graph, zoom_to_fit
from planbuilder.documents.prose import TEXT, Prose
from planbuilder.documents.selection import chosen
from planbuilder.documents.steps import variants
from planbuilder.documents.topics import position_text
from planbuilder.drawing.shapes import side_by_side
from planbuilder.drawing.views.coriolis import coriolis_view, quarter_turns
from planbuilder.linkage.kinematics.cycle import Position

_VECTOR_PLANS = ("velocity", "acceleration", "forces")


def write_chapter(prose: Prose, sheet: Retelling) -> None:
    prose.heading(1, prose.notation.say(f"{sheet.name}.chapter_title"))
    prose.say(f"{sheet.name}.note_opening")
    if write_own := sheet.composition.write_note:
        write_own(prose, sheet)
        return
    _given(prose, sheet.name, [table for table in sheet.composition.given if table.rows])
    _Exhibits(prose, sheet).write()
    if results := sheet.tables:
        prose.heading(2, prose.notation.say("documents.results"))
        prose.tables([prose.chain.table(each) for each in results], "documents.results_in")
    prose.end_paragraph()


def _given(prose: Prose, sheet: str, tables: Sequence[Table]) -> None:
    """The tables of data, and what those of their letters mean that no chapter has explained."""
    notation, own = prose.notation, f"{sheet}.note_given"
    prose.tables(tables, own if has_wording(own) else "documents.given_in")
    names = (cell_text(row[0], notation) for table in tables for row in table.rows)
    meanings = []
    for first in (next(filter(None, flattened(name)), "") for name in names):
        letter = plain(first.base if isinstance(first, Script) else first)
        keys = variants(f"{sheet}.means_{letter}") or variants(f"documents.means_{letter}")
        if keys and keys[0] not in prose.shown:
            prose.shown.add(keys[0])
            is_starred = isinstance(first, Script) and plain(first.sup) == "*"
            symbol = first if is_starred else Script(letter)
            meanings.append(
                notation.say("documents.meaning", letter=symbol, meaning=notation.say(keys[0]))
            )
    if meanings:
        prose.say("documents.letters", meanings=joined(meanings, "; "))
        prose.end_paragraph()


class _Exhibits:
    """A sheet's exhibits in their order, with one position worked in full."""

    def __init__(self, prose: Prose, sheet: Retelling) -> None:
        self.prose, self.notation, self.sheet = prose, prose.notation, sheet.name
        self.told = chosen(prose.study, sheet.exhibits)
        self.scales: dict[Rich, Reference] = {}
        self.is_divided = self.has_diagrams = False
        self.positions_told: set[Position] = set()

    def write(self) -> None:
        worked = [(c, each.scales) for each in self.told for c in each.calculations]
        self.prose.chain.look_ahead(worked)
        if position := next((each.position for each in self.told if each.position), None):
            self.prose.worked[self.sheet] = position
        self._tell(self.told)

    def _tell(self, exhibits: Sequence[Exhibit]) -> None:
        for _, run in groupby(exhibits, lambda each: each if each.construction else each.topic):
            first, *others = run
            if first.construction:
                self._work(first)
            else:
                self._show([each for each in (first, *others) if each.draw])

    def _show(self, exhibits: Sequence[Exhibit]) -> None:
        """Figures that have no steps."""
        prose, notation = self.prose, self.notation
        exhibits = [each for each in exhibits if each.heading not in prose.shown]
        if not exhibits:
            return
        prose.shown.update(each.heading for each in exhibits)
        topic, where = exhibits[0].topic, prose.where("figure", len(exhibits))
        if topic == "diagram" and len(exhibits) > 1 and self.is_divided and not self.has_diagrams:
            self.has_diagrams = True
            prose.heading(2, notation.say("documents.diagrams"))
        keys = [f"{self.sheet}.note_shown_{topic}", "documents.shown"]
        if not self.is_divided:
            keys.insert(0, f"{self.sheet}.note_first_{topic}")
        prose.add(notation.say(next(filter(has_wording, keys)), where=where))
        for exhibit in exhibits:
            prose.show(exhibit)

    def _work(self, exhibit: Exhibit) -> None:
        prose, construction = self.prose, exhibit.construction
        assert construction
        self._open(exhibit)
        prose.steps(construction.steps, exhibit.scales)
        self._close(exhibit)

    def _open(self, exhibit: Exhibit) -> None:
        prose, position = self.prose, exhibit.position
        prose.heading(2, exhibit.heading)
        self.is_divided = True
        if position and position.number and position not in self.positions_told:
            self.positions_told.add(position)
            prose.say(
                "documents.for_position",
                number=position.number,
                drive=position_text(prose.study, position),
            )
        if exhibit.draw and exhibit.mu_text:
            pieces = groupby(
                flattened(exhibit.mu_text(exhibit.mu)), lambda p: plain(p).strip() == ";"
            )
            mus = [tuple(run) for is_separator, run in pieces if not is_separator]
            # A graph's own μ along x is that of the page, and only its μ along y is the sheet's.
            self._state_scales(mus[:1] if is_graph(exhibit) else mus)
        elif exhibit.draw:
            prose.say("documents.shown", where=prose.where("figure"))
        self._state_other_scales(exhibit)

    def _state_other_scales(self, exhibit: Exhibit) -> None:
        """A figure may carry vectors at a μ of their own, besides its lengths."""
        stated = plain(exhibit.mu_text(exhibit.mu)) if exhibit.mu_text else ""
        formulas = (each.formula for each in exhibit.calculations)
        used = {leaf.plan for f in formulas if f for leaf in leaves(f) if isinstance(leaf, Scale)}
        for plan in (each for each in _VECTOR_PLANS if each in used):
            mu = tuple(flattened(self.notation.mu(plan, exhibit.scales[plan])))
            if plain(mu[0]) not in stated and mu not in self.scales:
                self.prose.say("documents.vectors_at")
                self.prose.formulas([Formula(mu)])
                self.scales[mu] = self.prose.last_formula

    def _state_scales(self, mus: Sequence[Rich]) -> None:
        prose, where, first = self.prose, self.prose.where("figure"), mus[0]
        if "=" not in plain(first):
            prose.say("documents.drawn_to", where=where, scale=plain(first).lower())
        elif len(mus) == 1 and first in self.scales:
            prose.say("documents.drawn_as_before", where=where, formula=self.scales[first])
        else:
            prose.say(f"documents.drawn_at{'_several' * (len(mus) > 1)}", where=where)
            prose.formulas([Formula(each) for each in mus])
            self.scales[mus[-1]] = prose.last_formula

    def _close(self, exhibit: Exhibit) -> None:
        prose, construction = self.prose, exhibit.construction
        assert construction
        for remark in construction.remarks:
            prose.add(self.notation.rich(remark))
        if exhibit.draw:
            prose.show(exhibit)
        if turns := quarter_turns(construction):
            prose.say("documents.coriolis_in", where=prose.where("figure"))
            block = side_by_side([coriolis_view(turn, self.notation) for turn in turns], 12)
            zoom = zoom_to_fit(block, complex(TEXT.width, TEXT.width))
            prose.picture(Picture(block, self.notation.say("sheets.coriolis"), zoom=zoom))
        prose.end_paragraph()
