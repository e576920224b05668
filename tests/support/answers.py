"""Students' answers, made from the reference cases and by plain vector algebra."""

import cmath
import json
import math

from planbuilder.chapters.common.study import Study
from planbuilder.checking.judging import judge
from planbuilder.checking.table import readings_from_rows
from planbuilder.project.reader import parse_project
from tests.support.paths import CASES


def study_of(case, *replacements, extra=""):
    text = (CASES / f"{case}.toml").read_text(encoding="utf-8")
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return Study(parse_project(text + extra, language="en"))


def state_of(case):
    return json.loads((CASES / f"{case}.expected.json").read_text(encoding="utf-8"))


def vectors(state, key):
    return {name: complex(*point[key]) for name, point in state["points"].items()}


def check(study, *rows, heading="answer", tolerance=None):
    """Each row is (plan, quantity, unit, value). Gives the verdict and cause of each quantity."""
    table = [["plan", "quantity", "unit", heading]]
    table += [[*row[:3], row[3] if isinstance(row[3], str) else f"{row[3]:.5f}"] for row in rows]
    results = judge(study, readings_from_rows(table), tolerance).results
    return {
        f"{each.reading.plan[0]}.{each.reading.quantity}": (each.verdict, *each.causes[:1])
        for each in results
    }


def flagged(verdicts):
    return {name: verdict for name, verdict in verdicts.items() if verdict != ("ok",)}


def plan_rows(plan, mu, **segments):
    unit = "m/(s*mm)" if plan == "velocity" else "m/(s^2*mm)"
    rows = [(plan, name, "mm", f"{abs(vector) / mu:.1f}") for name, vector in segments.items()]
    return [(plan, "mu", unit, mu), *rows]


class Slotted:
    """The slotted link's plans by the textbook's formulas, with room for slips."""

    def __init__(self, coriolis=1.0, normal=1.0, epsilon1=7.0, omega1=12.0):
        b = cmath.rect(0.1, math.radians(245))
        arm = b - (0.15 - 0.1j)
        along, length = arm / abs(arm), abs(arm)
        self.vb = 1j * omega1 * b
        self.slide, across = (self.vb / along).real, (self.vb / along).imag
        self.omega3, self.vb3 = across / length, 1j * along * across
        self.ab = (1j * epsilon1 - omega1**2) * b
        self.coriolis = 2 * self.omega3 * self.slide
        self.epsilon3 = ((self.ab / along).imag - coriolis * self.coriolis) / length
        self.ab3 = (1j * self.epsilon3 - normal * self.omega3**2) * arm
        self.ad = -self.ab3 * 0.25 / length
        self.vd = -self.vb3 * 0.25 / length

    def rows(self, mu_v=0.01, mu_a=0.1):
        return [
            *plan_rows("velocity", mu_v, pb=self.vb, pb3=self.vb3, b2b3=self.slide, pd=self.vd),
            ("velocity", "omega3", "1/s", abs(self.omega3)),
            *plan_rows("acceleration", mu_a, pb=self.ab, pb3=self.ab3, pd=self.ad, pe=self.ad.imag),
            ("acceleration", "epsilon3", "1/s^2", abs(self.epsilon3)),
        ]
