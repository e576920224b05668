"""One sheet as a chapter of the note."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from planbuilder.documents.lessons import structure_summary
from planbuilder.documents.parts import Formula, Picture, Reference
from planbuilder.documents.pictures import is_graph, reduced, zoom_to_fit
from planbuilder.documents.prose import TEXT, Prose
from planbuilder.documents.steps import calculated, optional
from planbuilder.documents.topics import given_tables, position_text
from planbuilder.drawing.paragraphs import paragraph
from planbuilder.drawing.shapes import side_by_side, stacked
from planbuilder.kinematics.cycle import Position
from planbuilder.notation.text import Script, joined
from planbuilder.sheets.composition import Exhibit, Sheet
from planbuilder.sheets.one_position import scheme_exhibit
from planbuilder.views.coriolis import coriolis_view, quarter_turns

_FIGURE_HEIGHT, _LOW_FIGURE_HEIGHT = 150.0, 85.0
_GALLERY = 6
_MOST_WORKED = 2
"""Of a topic that has more positions than this, one is worked and the tables give the rest."""


def write_chapter(prose: Prose, sheet: Sheet) -> None:
    prose.heading(1, prose.notation.say(f"sheets.{sheet.name}"))
    prose.add(optional(prose.notation, f"chapter_{sheet.name}"))
    if sheet.name == "structure":
        _structure(prose, sheet)
        return
    tables = sheet.tables
    given = given_tables(tables)
    prose.tables(given, "given_in")
    _Exhibits(prose, sheet.exhibits).write()
    if results := [table for table in tables if table not in given]:
        prose.heading(2, prose.notation.say("documents.results"))
        prose.add(optional(prose.notation, f"results_{sheet.name}"))
        prose.tables(results, "results_in")
    prose.end_paragraph()


def _figure(prose: Prose, exhibit: Exhibit, height: float = _FIGURE_HEIGHT) -> None:
    """At the sheet's μ where that fits. A smaller figure says so, and quotes no other μ."""
    room = complex(TEXT.width, _LOW_FIGURE_HEIGHT if is_graph(exhibit) else height)
    is_smaller, block = reduced(exhibit, room)
    zoom = zoom_to_fit(block, complex(TEXT.width - 1.5, 1.25 * _FIGURE_HEIGHT))
    caption = exhibit.heading
    if (is_smaller or zoom < 1) and exhibit.construction and not is_graph(exhibit):
        caption = prose.notation.say("documents.reduced", heading=caption)
    prose.picture(Picture(block, caption, zoom=zoom))


def _gallery(prose: Prose, exhibits: Sequence[Exhibit]) -> None:
    """Small figures side by side, lettered, as one figure."""
    letters = prose.notation.word("documents.alphabet")
    for start in range(0, len(exhibits), _GALLERY):
        shown = list(zip(letters, exhibits[start : start + _GALLERY], strict=False))
        across = 2 if len(shown) in (2, 4) else 3
        room = complex(TEXT.width / across - 6, 65)
        cells = [stacked([reduced(e, room)[1], paragraph([f"{n})"], 3.5)], 3) for n, e in shown]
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
    prose.heading(2, say("documents.mobility"))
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

    def __init__(self, prose: Prose, exhibits: Sequence[Exhibit]) -> None:
        self.prose, self.notation = prose, prose.notation
        self.first, self.repeated = _chosen(prose, exhibits)
        self.positions_told: set[Position] = set()
        self.formulas: dict[str, tuple[Reference, Reference]] = {}
        """The first and the last formula of each topic."""

    def write(self) -> None:
        placed = [index for index, each in enumerate(self.first, 1) if each.position]
        split = max(placed, default=0)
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
        if not exhibits:
            return
        prose, topic = self.prose, exhibits[0].topic
        if heading := optional(self.notation, f"heading_{topic}"):
            prose.heading(2, heading)
        where = prose.where("figure", len(exhibits))
        prose.add(
            optional(self.notation, f"shown_{topic}", where=where)
            or self.notation.say("documents.shown", where=where)
        )
        for exhibit in exhibits:
            _figure(prose, exhibit)

    def _work(self, exhibit: Exhibit) -> None:
        prose, construction = self.prose, exhibit.construction
        assert construction
        prose.heading(2, exhibit.heading)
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
        prose.heading(2, exhibit.heading)
        self._open(exhibit)
        lines = [
            calculated(each, self.notation, exhibit.scales)
            for step in construction.steps
            for each in step.calculations
        ]
        if lines:
            first, last = self.formulas[exhibit.topic]
            prose.say("as_before", first=first, last=last)
            prose.formulas(lines)
        self._close(exhibit)

    def _open(self, exhibit: Exhibit) -> None:
        prose, position = self.prose, exhibit.position
        if position and position.number and position not in self.positions_told:
            self.positions_told.add(position)
            prose.say(
                "for_position", number=position.number, drive=position_text(prose.study, position)
            )
        if exhibit.draw and exhibit.mu_text and not is_graph(exhibit):
            prose.say("drawn_at", where=prose.where("figure"))
            prose.formulas([Formula(exhibit.mu_text(exhibit.mu))])
        elif exhibit.draw:
            prose.say("shown", where=prose.where("figure"))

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


def _chosen(prose: Prose, exhibits: Sequence[Exhibit]) -> tuple[list[Exhibit], list[Exhibit]]:
    """The exhibits that are told in full, and those that only repeat their numbers."""
    work: Counter[Position] = Counter()
    by_topic: dict[str, list[Position]] = {}
    for each in exhibits:
        if each.position:
            steps = each.construction.steps if each.construction else []
            work[each.position] += any(step.calculations for step in steps)
            by_topic.setdefault(each.topic, []).append(each.position)

    def merit(position: Position) -> tuple[int, bool]:
        return work[position], position == prose.study.course.main_position

    first, repeated = [], []
    for each in exhibits:
        positions = by_topic.get(each.topic, [])
        if each.topic == "mechanism" and each.position and len(set(positions)) == 1:
            # The mechanism is shown where its plans are worked.
            first.append(scheme_exhibit(prose.study, max(work, key=merit), each.mu))
        elif each.position is None or each.position == max(positions, key=merit):
            first.append(each)
        elif len(set(positions)) <= _MOST_WORKED:
            repeated.append(each)
    return first, repeated
