"""One sheet as a chapter of the note."""

from collections.abc import Sequence
from itertools import groupby

from planbuilder.construction.formulas import Scale, leaves
from planbuilder.documents.lessons import structure_summary
from planbuilder.documents.parts import Formula, Picture, Reference
from planbuilder.documents.pictures import is_graph, reduced, shrunk, zoom_to_fit
from planbuilder.documents.prose import TEXT, Prose
from planbuilder.documents.selection import chosen
from planbuilder.documents.steps import calculations_of, optional, variants
from planbuilder.documents.topics import given_tables, position_text
from planbuilder.drawing.paragraphs import paragraph
from planbuilder.drawing.shapes import side_by_side, stacked
from planbuilder.kinematics.cycle import Position
from planbuilder.notation.table import Table, cell_text
from planbuilder.notation.text import Rich, Script, flattened, joined, plain
from planbuilder.results.structure import subject_key
from planbuilder.sheets.composition import Exhibit, Sheet
from planbuilder.views.coriolis import coriolis_view, quarter_turns

_FIGURE_HEIGHT, _TALLEST, _GRAPH_HEIGHT = 140.0, 205.0, 62.0
_GALLERY = 6
_DENSE = ("positions", "mesh", "cam_diagrams")
"""Topics whose lines lie so close that their figures take a whole page."""
_VECTOR_PLANS = ("velocity", "acceleration", "forces")


def write_chapter(prose: Prose, sheet: Sheet) -> None:
    prose.heading(1, prose.notation.say(f"sheets.{sheet.name}"))
    prose.say(f"chapter_{sheet.name}")
    if sheet.name == "structure":
        _structure(prose, sheet)
        return
    tables = sheet.tables
    given = given_tables(tables)
    _given(prose, sheet.name, given)
    _Exhibits(prose, sheet).write()
    if results := [table for table in tables if table not in given]:
        prose.heading(2, prose.notation.say("documents.results"))
        prose.add(optional(prose.notation, f"results_{sheet.name}"))
        prose.tables(results, "results_in")
    prose.end_paragraph()


def _given(prose: Prose, sheet: str, tables: Sequence[Table]) -> None:
    """The tables of data, and what those of their letters mean that no chapter has explained."""
    notation = prose.notation
    prose.tables(tables, f"given_{sheet}" if variants(f"given_{sheet}") else "given_in")
    names = (cell_text(row[0], notation) for table in tables for row in table.rows)
    meanings = []
    for first in (next(filter(None, flattened(name)), "") for name in names):
        letter = plain(first.base if isinstance(first, Script) else first)
        keys = variants(f"means_{sheet}_{letter}") or variants(f"means_{letter}")
        if keys and keys[0] not in prose.shown:
            prose.shown.add(keys[0])
            is_starred = isinstance(first, Script) and plain(first.sup) == "*"
            symbol = first if is_starred else Script(letter)
            meanings.append(
                notation.say("documents.meaning", letter=symbol, meaning=notation.say(keys[0]))
            )
    if meanings:
        prose.say("letters", meanings=joined(meanings, "; "))
        prose.end_paragraph()


def _figure(prose: Prose, exhibit: Exhibit, height: float = _FIGURE_HEIGHT) -> None:
    """At the sheet's μ where that fits. A smaller figure says so, and quotes no other μ."""
    height = _TALLEST if exhibit.topic in _DENSE else height
    room, caption = complex(TEXT.width - 1.5, height), exhibit.heading
    if is_graph(exhibit):
        room = room if exhibit.construction else complex(room.real, _GRAPH_HEIGHT)
        block = shrunk(exhibit, room, exhibit.mu)[1]
        zoom = zoom_to_fit(block, complex(room.real, _TALLEST))
    else:
        is_smaller, block, zoom = reduced(exhibit, room, _TALLEST)
        if is_smaller and exhibit.construction:
            caption = prose.notation.say("documents.reduced", heading=caption)
    prose.picture(Picture(block, caption, zoom=zoom))


def _gallery(prose: Prose, exhibits: Sequence[Exhibit]) -> None:
    """Small figures side by side at one scale, lettered, as one figure."""
    letters = prose.notation.word("documents.alphabet")
    for start in range(0, len(exhibits), _GALLERY):
        shown = list(zip(letters, exhibits[start : start + _GALLERY], strict=False))
        across = 2 if len(shown) in (2, 4) else 3
        room = complex(TEXT.width / across - 6, 100)
        mu = max(shrunk(each, room, each.mu)[0] for _, each in shown)
        cells = [
            stacked([each.draw(mu, None), paragraph([f"{letter})"], 3.5)], 3)
            for letter, each in shown
            if each.draw
        ]
        rows = [side_by_side(cells[n : n + across], 8, 1) for n in range(0, len(cells), across)]
        block = stacked(rows, 6)
        legend = joined(((letter, " — ", each.heading) for letter, each in shown), "; ")
        caption = (prose.notation.say("documents.groups"), ": ", legend)
        prose.picture(
            Picture(block, caption, zoom=zoom_to_fit(block, complex(TEXT.width - 2, 200)))
        )


def _structure(prose: Prose, sheet: Sheet) -> None:
    study, say = prose.study, prose.notation.say
    found = study.mechanism.structure
    schemes = [each for each in sheet.exhibits if each.topic == "scheme"]
    groups = [each for each in sheet.exhibits if each.topic != "scheme"]
    prose.heading(2, say("documents.links_and_pairs"))
    prose.say("scheme_in", where=prose.where("figure"))
    _figure(prose, schemes[0], 110)
    prose.tables(sheet.tables, "links_in")
    prose.heading(2, say(subject_key(study, "documents.mobility")))
    counts = {"n": found.moving_links, "lower": found.lower_pairs, "higher": found.higher_pairs}
    prose.say("counts", **counts, n_=Script("n"), p5=Script("p", "5"), p4=Script("p", "4"))
    for part in structure_summary(study):
        if isinstance(part, Formula):
            prose.formulas([part])
        else:
            prose.add(part.text)
    prose.heading(2, say("documents.groups"))
    for scheme in schemes[1:]:
        prose.say("replacement_in", where=prose.where("figure"))
        _figure(prose, scheme, 110)
    prose.cite("groups_in", "figure", -(-len(groups) // _GALLERY))
    _gallery(prose, groups)


class _Exhibits:
    """A sheet's exhibits in their order, with one position in full and a second in numbers."""

    def __init__(self, prose: Prose, sheet: Sheet) -> None:
        self.prose, self.notation, self.sheet = prose, prose.notation, sheet.name
        self.first, self.repeated = chosen(prose.study, sheet.exhibits)
        self.scales: dict[Rich, Reference] = {}
        self.is_divided = self.has_diagrams = False
        self.positions_told: set[Position] = set()
        self.formulas: dict[str, tuple[Reference, Reference]] = {}
        """The first and the last formula of each topic."""

    def write(self) -> None:
        for exhibit in (*self.first, *self.repeated):
            self.prose.calculator.look_ahead(exhibit.construction, exhibit.scales)
        placed = [index for index, each in enumerate(self.first, 1) if each.position]
        split = max(placed, default=0)
        if placed and (position := self.first[placed[0] - 1].position):
            self.prose.worked[self.sheet] = position
        self._tell(self.first[:split])
        for exhibit in self.repeated:
            self._repeat(exhibit)
        self._tell(self.first[split:])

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
        names = [f"shown_{self.sheet}_{topic}", f"shown_{topic}", "shown"]
        names[:0] = [] if self.is_divided else [f"opening_{self.sheet}_{topic}"]
        prose.add(next(filter(None, (optional(notation, name, where=where) for name in names))))
        for exhibit in exhibits:
            _figure(prose, exhibit)

    def _work(self, exhibit: Exhibit) -> None:
        prose, construction = self.prose, exhibit.construction
        assert construction
        self._open(exhibit)
        start = prose.numbering.cite("formula")
        prose.steps(construction.steps, exhibit.scales)
        self.formulas[exhibit.topic] = (
            self.formulas.get(exhibit.topic, (start,))[0],
            prose.last_formula,
        )
        self._close(exhibit)

    def _repeat(self, exhibit: Exhibit) -> None:
        prose, construction = self.prose, exhibit.construction
        if construction is None:
            self._show([exhibit] if exhibit.draw else [])
            return
        self._open(exhibit)
        lines = [
            prose.calculator.formula(each, exhibit.scales) for each in calculations_of(construction)
        ]
        if lines:
            first, last = self.formulas[exhibit.topic]
            prose.say("as_before", first=first, last=last)
            prose.formulas(lines)
        self._close(exhibit)

    def _open(self, exhibit: Exhibit) -> None:
        prose, position = self.prose, exhibit.position
        prose.heading(2, exhibit.heading)
        self.is_divided = True
        if position and position.number and position not in self.positions_told:
            self.positions_told.add(position)
            prose.say(
                "for_position", number=position.number, drive=position_text(prose.study, position)
            )
        if exhibit.draw and exhibit.mu_text:
            pieces = groupby(
                flattened(exhibit.mu_text(exhibit.mu)), lambda p: plain(p).strip() == ";"
            )
            mus = [tuple(run) for is_separator, run in pieces if not is_separator]
            # A graph's own μ along x is that of the page, and only its μ along y is the sheet's.
            self._state_scales(mus[:1] if is_graph(exhibit) else mus)
        elif exhibit.draw:
            prose.say("shown", where=prose.where("figure"))
        self._state_other_scales(exhibit)

    def _state_other_scales(self, exhibit: Exhibit) -> None:
        """A figure may carry vectors at a μ of their own, besides its lengths."""
        stated = plain(exhibit.mu_text(exhibit.mu)) if exhibit.mu_text else ""
        formulas = (each.formula for each in calculations_of(exhibit.construction))
        used = {leaf.plan for f in formulas if f for leaf in leaves(f) if isinstance(leaf, Scale)}
        for plan in (each for each in _VECTOR_PLANS if each in used):
            mu = tuple(flattened(self.notation.mu(plan, exhibit.scales[plan])))
            if plain(mu[0]) not in stated and mu not in self.scales:
                self.prose.say("vectors_at")
                self.prose.formulas([Formula(mu)])
                self.scales[mu] = self.prose.last_formula

    def _state_scales(self, mus: Sequence[Rich]) -> None:
        prose, where, first = self.prose, self.prose.where("figure"), mus[0]
        if "=" not in plain(first):
            prose.say("drawn_to", where=where, scale=plain(first).lower())
        elif len(mus) == 1 and first in self.scales:
            prose.say("drawn_as_before", where=where, formula=self.scales[first])
        else:
            prose.say("drawn_at" if len(mus) == 1 else "drawn_at_several", where=where)
            prose.formulas([Formula(each) for each in mus])
            self.scales[mus[-1]] = prose.last_formula

    def _close(self, exhibit: Exhibit) -> None:
        prose, construction = self.prose, exhibit.construction
        assert construction
        for remark in construction.remarks:
            prose.add(self.notation.rich(remark))
        if exhibit.draw:
            _figure(prose, exhibit)
        if turns := quarter_turns(construction):
            prose.say("coriolis_in", where=prose.where("figure"))
            block = side_by_side([coriolis_view(turn, self.notation) for turn in turns], 12)
            zoom = zoom_to_fit(block, complex(TEXT.width, _FIGURE_HEIGHT))
            prose.picture(Picture(block, self.notation.say("sheets.coriolis"), zoom=zoom))
        prose.end_paragraph()
