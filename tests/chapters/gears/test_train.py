"""Trains: known ratios, velocity lines against Willis's formula, and the three conditions."""

import itertools
import random
from fractions import Fraction

import pytest

from planbuilder.chapters.gears.analysis import pair_design, train_design
from planbuilder.chapters.gears.train_conditions import willis_record
from planbuilder.construction.formulas import evaluate, value_of
from planbuilder.core.errors import InputError
from planbuilder.project.report import json_document
from tests.chapters.gears.test_pair import study_of


def stage(teeth, **keys):
    lines = [f"{key} = {value!r}" for key, value in {"teeth": teeth, **keys}.items()]
    return "\n".join(["[[gears.train]]", *lines, ""])


def solved(*stages, head="module = 2\n"):
    return json_document(study_of(head + "".join(stages)), None)


@pytest.mark.parametrize(
    ("stages", "ratio"),
    [
        ([stage([20, 50])], -2.5),
        ([stage([20, 33, 50])], 2.5),
        ([stage([20, 80], meshes=["internal"])], 4),
        ([stage([80, 25, 20], meshes=["internal", "external"])], -0.25),
        ([stage([20, 40]), stage([18, 54])], 6),
        ([stage([18, 27, 72], planets=3)], 5),
        ([stage([72, 27, 18], planets=3)], 1.25),
        ([stage([18, 27, 72], planets=3, fixed="first")], 1.25),
        ([stage([18, 27, 72], planets=3, input="carrier")], 0.2),
        ([stage([18, 27, 72], planets=3, fixed="carrier")], -4),
        ([stage([18, 54, 24, 96], planets=3)], 13),
        ([stage([20, 40, 20, 60], planets=2, module=[2, 3])], 7),
        # David's reducer, the classic example of a huge ratio.
        ([stage([100, 99, 100, 101], planets=1, input="carrier")], 10000),
        ([stage([18, 27, 72], planets=3), stage([14, 21], module=4)], -7.5),
    ],
)
def test_known_ratios(stages, ratio):
    train = solved(*stages)["gears"]["train"]
    assert (train["ratio"], train["ratio_by_lines"]) == pytest.approx((ratio, ratio))


def test_speeds_of_all_links():
    train = solved(stage([18, 27, 72], planets=3), head="module = 2\nomega = -150\n")["gears"][
        "train"
    ]
    # The planet rolls on the ring: ω₂·r₂ = −ω_H·(r₁ + r₂).
    assert train["omegas"] == pytest.approx({"1": -150, "2": 50, "3": 0, "H": -30})


def random_stage(rng):
    if rng.random() < 0.3:
        return stage([rng.randint(12, 90) for _ in range(rng.randint(2, 4))])
    roles = dict(zip(("input", "fixed"), rng.sample(["first", "last", "carrier"], 2), strict=True))
    planet, twin, reach = *rng.sample(range(15, 40), 2), rng.randint(55, 90)
    if rng.random() < 0.4:
        return stage([reach - planet, planet, reach + planet], planets=3, **roles)
    inside = [rng.random() < 0.5 for _ in "12"]
    first, last = (
        reach + (z if ring else -z) for z, ring in zip((planet, twin), inside, strict=True)
    )
    meshes = ["internal" if ring else "external" for ring in inside]
    return stage([first, planet, twin, last], planets=3, meshes=meshes, **roles)


def test_velocity_lines_agree_with_willis_and_every_formula_with_its_result():
    rng = random.Random(6)
    for _ in range(150):
        stages = "".join(random_stage(rng) for _ in range(rng.randint(1, 3)))
        design = train_design(study_of(f"module = 2\nrpm = 900\n{stages}"))
        assert design.lines.ratio == pytest.approx(float(design.train.ratio), rel=1e-7)
        scales = {"velocity": 0.05}
        steps = [*design.lines.record.steps, *willis_record(design.train).steps, *design.working]
        for each in (each for step in steps for each in step.calculations):
            found = evaluate(each.formula, lambda leaf: value_of(leaf, scales))  # noqa: B023
            assert found == pytest.approx(value_of(each.result, scales)), stages


def can_be_assembled(teeth, rings, planets):
    """Search for a turn of the next planet at which its teeth meet both central wheels' gaps."""
    first, planet, twin, last = teeth
    needs = [
        (Fraction(z, planets) * (-1 if ring else 1)) % 1
        for z, ring in zip((first, last), rings, strict=True)
    ]
    turns = ((needs[0] + whole) / planet for whole in range(planet))
    return any((turn * twin) % 1 == needs[1] for turn in turns)


def test_the_assembly_condition_agrees_with_a_search():
    verdicts = set()
    options = itertools.product((20, 21, 24), (18, 22, 25), (2, 3, 4, 5), (0, 1), (0, 1))
    for planet, twin, planets, *rings in options:
        first, last = (
            61 + (z if ring else -z) for z, ring in zip((planet, twin), rings, strict=True)
        )
        teeth, meshes = [first, planet, twin, last], [("external", "internal")[r] for r in rings]
        found = solved(stage(teeth, planets=planets, meshes=meshes))["gears"]["train"]["stages"][0]
        assert found["assembly"] == can_be_assembled(teeth, rings, planets), (teeth, planets)
        verdicts.add(found["assembly"])
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    ("teeth", "planets", "failing", "words"),
    [
        ([18, 27, 72], 3, None, None),
        ([18, 27, 72], 4, "assembly", "can: 1, 2, 3."),
        ([18, 27, 72], 5, "neighbour", "touch"),
        ([18, 26, 72], 3, "coaxiality", "44 and 46 mm"),
    ],
)
def test_a_failed_condition_is_reported(teeth, planets, failing, words):
    document = solved(stage(teeth, planets=planets))
    (found,) = document["gears"]["train"]["stages"]
    assert found.pop("ratio") == pytest.approx(5)
    assert found.pop("teeth") == teeth
    assert found == {code: code != failing for code in ("coaxiality", "neighbour", "assembly")}
    assert [words in notice for notice in document["notices"]] == ([True] if failing else [])


@pytest.mark.parametrize(("teeth", "numbers"), [([14, 21], ("4", "5")), ([15, 30], ("6", "7"))])
def test_the_pair_is_numbered_with_the_train(teeth, numbers):
    stages = stage([18, 27, 72], planets=3) + stage([14, 21])
    assert pair_design(study_of(f"module = 2\nteeth = {teeth}\n{stages}")).pair.numbers == numbers


@pytest.mark.parametrize(
    ("described", "where", "cause"),
    [
        (stage([20]), "teeth", "2 to 6 wheels"),
        (stage([20], planets=3), "teeth", "has 2 wheels"),
        (stage([20, 30], planets=3, input="first"), "input", "carrier"),
        (stage([20, 30, 120], planets=3), "teeth", "not coaxial"),
        (stage([20, 30, 25], planets=3), "teeth", "internal teeth"),
        (stage([30, 20, 20, 30], planets=3), "teeth", "no ratio"),
        (stage([20, 30, 80], planets=3, input="last", fixed="last"), "fixed", "cannot be"),
        (stage([20, 30, 80], planets=3, meshes=["external"] * 2), "meshes", "single planet"),
        (stage([20, 30, 80], fixed="last"), "fixed", "planets = 3"),
        (stage([20, 80, 30], meshes=["internal", "external"]), "meshes", "first or the last"),
        (stage([20, 20], meshes=["internal"]), "teeth", "internal teeth"),
        (stage([20, 30], meshes=["inner"]), "meshes", "external, internal"),
        (stage([20, 30, 40], meshes=["external"]), "meshes", "is 2"),
    ],
)
def test_impossible_trains_are_refused(described, where, cause):
    with pytest.raises(InputError) as refusal:
        solved(described)
    assert refusal.value.key == f"gears.train[1].{where}"
    assert cause in refusal.value.cause("en")
