"""Which of a sheet's exhibits a document tells, where the sheet has many positions."""

from collections import Counter
from collections.abc import Sequence

from planbuilder.chapters.common.figures import Exhibit
from planbuilder.chapters.common.schemes import scheme_exhibit
from planbuilder.chapters.common.study import Study
from planbuilder.linkage.kinematics.cycle import Position


def chosen(study: Study, exhibits: Sequence[Exhibit]) -> list[Exhibit]:
    """Of each topic one position is told, and the tables give the rest."""
    work: Counter[Position] = Counter()
    by_topic: dict[str, list[Position]] = {}
    for each in exhibits:
        if each.position:
            steps = each.construction.steps if each.construction else []
            work[each.position] += any(step.calculations for step in steps)
            by_topic.setdefault(each.topic, []).append(each.position)

    def merit(position: Position) -> tuple[int, bool]:
        return work[position], position == study.cycle.main_position

    first = []
    for each in exhibits:
        positions = by_topic.get(each.topic, [])
        if each.topic == "mechanism" and each.position and len(set(positions)) == 1:
            # The mechanism is shown where its plans are worked.
            best = max(work, key=merit)
            first.append(each if best == each.position else scheme_exhibit(study, best, each.mu))
        elif each.position is None or each.position == max(positions, key=merit):
            first.append(each)
    return first
