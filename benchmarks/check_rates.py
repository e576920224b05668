"""How often `check` is right, on simulated submissions of random mechanisms.

Run from the project's root: python -m benchmarks.check_rates [--mechanisms N] [--noise K]

A simulated student draws every plan with a trembling hand, at round scales, and fills in the answer
form to the nearest half millimetre or to three digits. Every other student fills in half of the
rows. Each hands in one correct sheet, and one sheet for each slip that the mechanism allows.
"""

import argparse
import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from planbuilder.chapters.common.study import Study
from planbuilder.checking.drawing_error import arm_of_rate
from planbuilder.checking.judging import Report, judge
from planbuilder.checking.questions import column_heading, questions
from planbuilder.checking.readings import Entry, Reading
from planbuilder.checking.replay import Replay, Setup
from planbuilder.checking.table import readings_from_rows
from planbuilder.checking.vocabulary import Answer, Vocabulary
from planbuilder.construction.geometry import Points, one
from planbuilder.construction.record import Hand, Tag
from planbuilder.drawing.layout.scales import fitting_mu
from tests.support.random_chains import random_chain

MARK = 0.25
"""A point is marked, or a ruler read, within this many millimetres either way."""
SQUARE = np.radians(0.25)
"""A line is drawn within this angle of its direction."""
MOST_FLAGGED, LEAST_NAMED = 0.01, 0.95
LAID = ("normal", "tangential", "coriolis", "relative", "relative-normal")
RULES = {
    "rpm-as-omega": ("velocity", ("given",), lambda value: value * 30 / np.pi),
    "rotation-reversed": ("velocity", ("given",), np.negative),
    "coriolis-missing": ("acceleration", ("coriolis",), lambda value: value * 1e-12),
    "coriolis-reversed": ("acceleration", ("coriolis",), np.negative),
    "coriolis-halved": ("acceleration", ("coriolis",), lambda value: value / 2),
    "normal-reversed": ("acceleration", ("normal",), np.negative),
    "drive-acceleration-missing": ("acceleration", ("given",), lambda value: value * 1e-12),
    "similarity-mirrored": (None, ("similar",), np.conj),
    "inertia-reversed": ("forces", ("inertia_force", "inertia_moment"), np.negative),
    "weight-missing": ("forces", ("weight",), lambda value: value * 1e-12),
    "reaction-not-reversed": ("forces", ("handed",), np.negative),
}
POWERS = {"scale-forgotten": 1, "scale-inverted": 2}


@dataclass
class Fault:
    code: str | None = None
    tag: Tag | None = None
    flipped: frozenset[int] = frozenset()
    row: int | None = None


@dataclass
class Student:
    study: Study
    rng: random.Random
    noise: float
    share: float
    scales: dict[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        position = self.study.cycle.positions[0]
        self.heading = column_heading(self.study, position)
        vocabulary = Vocabulary(self.study, position.value)
        self.original = vocabulary.original
        self.answers: list[Answer] = [
            vocabulary.answer(Reading("", each.plan, each.quantity, each.unit, "", Entry()))
            for each in questions(self.study, position)
            if each.quantity != "mu" and self.rng.random() < self.share
        ]

    def error(self, most: float) -> float:
        return self.rng.uniform(-most, most) * self.noise

    def steady(self, fault: Fault) -> Replay:
        """The sheet as a perfect hand would draw it. The scales are chosen to suit it."""
        replay = self.replay(fault, self.study.mechanism.start, lambda tag, value: value)
        sizes = {
            "mechanism": [
                2 * (at - replay.scene.points["O"]) for at in replay.scene.points.values()
            ],
            "velocity": replay.plan("velocity").images.values(),
            "acceleration": replay.plan("acceleration").images.values(),
            "forces": [each.force for each in replay.forces.reactions],
        }
        for plan, length in zip(sizes, (500, 150, 150, 250), strict=True):
            longest = max(abs(one(each)) for each in sizes[plan])
            self.scales[plan] = fitting_mu(longest if np.isfinite(longest) else 1.0, length)
        self.scales["lever"] = self.scales["velocity"]
        return replay

    def replay(self, fault: Fault, value: float, tremble: Hand) -> Replay:
        def hand(tag: Tag, value: Points) -> Points:
            return tremble(tag, RULES[fault.code][2](value) if tag == fault.tag else value)

        setup = Setup(self.study, self.study.mechanism, value, fault.flipped)
        return Replay(setup, np.array([value]), hand)

    def tremble(self, tag: Tag, value: Points) -> Points:
        plan, role, name = tag
        mu, turn = self.scales[plan], np.exp(1j * self.error(SQUARE))
        mark = mu * complex(self.error(MARK), self.error(MARK))
        if role == "point":
            # The crank's own error is in its angle: its length is known without a ruler.
            is_on_crank = plan == "mechanism" and name in self.study.model.links["1"].points
            return value if is_on_crank else value + mark
        if role == "rate":
            return value + mu * self.read(0.0) / arm_of_rate(self.original.plan(plan), name)
        if role == "arm":
            return value + self.scales["mechanism" if plan == "forces" else plan] * self.read(0.0)
        if plan != "forces":
            return (
                value * turn + mark
                if role in LAID
                else value * turn
                if role == "direction"
                else value
            )
        if role == "gap":
            return value + mu * sum(complex(self.error(MARK), self.error(MARK)) for _ in range(6))
        is_laid = role in ("inertia_force", "load", "handed") and np.iscomplexobj(value)
        return value * turn + (role == "handed") * mark if is_laid else value

    def read(self, millimetres: float) -> float:
        """To the nearest half millimetre. Of 0, it gives the error of any reading."""
        true = millimetres or self.rng.uniform(10, 20)
        return millimetres - true + round(2 * (true + self.error(MARK))) / 2

    def sheet(self, fault: Fault, is_steady: bool = False) -> list[list[str]]:
        replay = self.steady(fault)
        if not is_steady:
            crank = abs(self.study.model.links["1"].points["A"]) / self.scales["mechanism"]
            angle = self.study.mechanism.start + np.degrees(self.error(MARK) / crank)
            replay = self.replay(fault, angle, self.tremble)
        values = replay.table([answer.quantity.read for answer in self.answers])[:, 0]
        units = {"mechanism": "m", "forces": "N", "acceleration": "m/s2"}
        rows = [["plan", "quantity", "unit", self.heading]]
        rows += [
            [p, "mu", f"{units.get(p, 'm/s')}/mm", f"{mu:.9f}"] for p, mu in self.scales.items()
        ]
        for number, (answer, value) in enumerate(zip(self.answers, values, strict=True)):
            reading, size = answer.reading, abs(value)
            mu = self.scales[reading.plan]
            if answer.quantity.is_vector and answer.quantity.arm == 1 and not is_steady:
                size = abs(self.read(size / mu)) * mu
            size /= mu if answer.is_segment else 1
            size /= mu ** POWERS[fault.code] if number == fault.row else 1
            text = f"{size:.1f}" if answer.is_segment else f"{float(f'{size:.3g}'):.9f}"
            if not answer.quantity.is_vector and fault.code == "rotation-reversed" and size > 1e-9:
                text += " ccw" if value.real > 0 else " cw"
            rows.append([reading.plan, reading.quantity, reading.unit, text])
        return rows

    def faults(self) -> Iterator[Fault]:
        # The forces' tags are known only once they have been found.
        assert self.original.forces
        for code, (plan, roles, change) in RULES.items():
            tags = [t for t in self.original.tags if t.role in roles and plan in (t.plan, None)]
            values = self.original.tags
            if tags := [t for t in tags if np.any(np.abs(change(values[t]) - values[t]) > 1e-9)]:
                yield Fault(code, self.rng.choice(tags))
        solvers = self.study.mechanism.solvers
        if dyads := [n for n, solver in enumerate(solvers) if solver.signs_are_assemblies]:
            fault = Fault("wrong-assembly", flipped=frozenset([self.rng.choice(dyads)]))
            if min(np.min(margin) for margin in self.steady(fault).scene.margins) > 0.05:
                yield fault
        read = [
            n for n, a in enumerate(self.answers) if not a.is_segment and a.quantity.arm < np.inf
        ]
        for code in POWERS if read else ():
            yield Fault(code, row=self.rng.choice(read))

    def check(self, fault: Fault, is_steady: bool = False) -> Report:
        return judge(self.study, readings_from_rows(self.sheet(fault, is_steady)))


def outcome(report: Report, code: str) -> str:
    """What is said of the first wrong answer."""
    mistakes = report.diagnoses[0].mistakes
    causes = [slip.code for slip in mistakes[0].causes] if mistakes else []
    if code in causes:
        return "first" if causes[0] == code else "listed"
    return "misnamed" if causes else "unnamed" if mistakes else "unseen"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mechanisms", type=int, default=100)
    parser.add_argument("--first-seed", type=int, default=2000)
    parser.add_argument("--correct", type=int, default=10, help="correct sheets for each mechanism")
    parser.add_argument("--noise", type=float, default=1.0, help="multiplies every error")
    options = parser.parse_args()
    flagged, outcomes = 0, Counter()
    for seed in range(options.first_seed, options.first_seed + options.mechanisms):
        study = Study(random_chain(seed).model())
        student = Student(study, random.Random(seed), options.noise, (1.0, 0.5)[seed % 2])
        flagged += sum(student.check(Fault()).has_mistakes for _ in range(options.correct))
        for fault in student.faults():
            if student.check(fault, is_steady=True).has_mistakes:
                outcomes[fault.code, outcome(student.check(fault), fault.code)] += 1
    kinds = ("first", "listed", "misnamed", "unnamed", "unseen")
    print(f"{'slip':28}", *(f"{kind:>9}" for kind in kinds))
    for code in sorted({code for code, _ in outcomes}):
        print(f"{code:28}", *(f"{outcomes[code, kind]:9}" for kind in kinds))
    sheets, slips = options.mechanisms * options.correct, outcomes.total()
    first, listed = (sum(n for (_, k), n in outcomes.items() if k == kind) for kind in kinds[:2])
    print(f"correct sheets flagged: {flagged} of {sheets}, {flagged / sheets:.1%}")
    print(
        f"slips named: {(first + listed) / slips:.1%} of {slips}; named first: {first / slips:.1%}"
    )
    raise SystemExit(flagged > MOST_FLAGGED * sheets or first + listed < LEAST_NAMED * slips)


if __name__ == "__main__":
    main()
