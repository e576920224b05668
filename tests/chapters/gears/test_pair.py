"""The spur pair: printed figures, teeth cut by a swept rack, and teeth that roll."""

import json
import math

import numpy as np
import pytest
import shapely
from shapely import affinity

from planbuilder.chapters.common.study import Study
from planbuilder.chapters.gears.analysis import pair_design
from planbuilder.chapters.gears.checks import checks_record, sliding_record
from planbuilder.chapters.gears.sizing import sizing_record
from planbuilder.construction.formulas import evaluate, value_of
from planbuilder.core.errors import InputError
from planbuilder.project.reader import parse_project
from planbuilder.project.report import json_document

PRINTED = "module = 4\nteeth = [14, 21]\nshifts = [0.48, 0.27]"


def study_of(keys, language="en"):
    return Study(parse_project(f"format = 1\n[gears]\n{keys}", language=language))


def solved(keys):
    return json_document(study_of(keys), None)


def pair_of(keys):
    return pair_design(study_of(keys)).pair


def polygon(points):
    return shapely.Polygon(np.c_[points.real, points.imag])


def test_printed_figures(run, tmp_path):
    path = tmp_path / "pair.toml"
    path.write_text(f"format = 1\n[gears]\n{PRINTED}", encoding="utf-8")
    outcome = run("solve", path, "--json")
    gears = json.loads(outcome.out)["gears"]
    assert (outcome.status, outcome.err) == (0, "")
    assert gears["working_angle"] == pytest.approx(25.138, abs=5e-4)
    assert gears["center_distance"] == pytest.approx(72.660, abs=5e-4)
    assert gears["tip_radii"] == pytest.approx([33.580, 46.740], abs=5e-4)
    assert gears["root_radii"] == pytest.approx([24.92, 38.08])
    assert gears["tip_thicknesses"] == pytest.approx([1.982, 2.802], abs=5e-4)
    assert gears["contact_ratio"] == pytest.approx(1.2736, abs=5e-5)
    assert gears["base_radii"] == pytest.approx([26.311, 39.467], abs=5e-4)


@pytest.mark.parametrize(
    ("teeth", "shifts"),
    [
        ([14, 21], [0.48, 0.27]),
        ([21, 14], [0.27, 0.48]),
        ([12, 60], [0.54, -0.54]),
        ([10, 15], [0.54, 0.36]),
        ([30, 45], [0, 0]),
    ],
)
def test_shifts_by_the_rule(teeth, shifts):
    gears = solved(f"module = 3\nteeth = {teeth}\nshifts = 'auto'")["gears"]
    assert gears["shifts"] == pytest.approx(shifts)


def test_no_shift_unless_asked():
    gears = solved("module = '0,4 см'\nteeth = [14, 21]")["gears"]
    assert gears["shifts"] == [0, 0]
    assert (gears["center_distance"], gears["working_angle"]) == pytest.approx((70, 20))


def test_the_printed_distance_gives_the_printed_shifts():
    gears = solved("module = 4\nteeth = [14, 21]\ncenter_distance = 72.66\nshifts = [0.48]")[
        "gears"
    ]
    assert gears["shifts"] == pytest.approx([0.48, 0.27], abs=2e-4)


@pytest.mark.parametrize("distance", [102, 104, 106, 110])
def test_a_fitted_pair_has_its_distance_and_no_undercut(distance):
    gears = solved(f"module = 4\nteeth = [12, 40]\ncenter_distance = {distance}")["gears"]
    assert gears["center_distance"] == pytest.approx(distance, abs=1e-8)
    assert gears["undercut"] == [False, False]


def test_eight_teeth_are_undercut_and_reported():
    document = solved("module = 2\nteeth = [8, 30]")
    gears = document["gears"]
    assert gears["undercut"] == [True, False]
    assert gears["least_shifts"][0] == pytest.approx(0.532, abs=5e-4)
    assert gears["effective_contact_ratio"] < gears["contact_ratio"]
    assert any("undercut" in notice and "0.532" in notice for notice in document["notices"])
    assert (
        solved("module = 2\nteeth = [8, 30]\nshifts = [0.533, 0]")["gears"]["undercut"][0] is False
    )


def test_a_large_wheel_is_one_outline_above_its_base_circle():
    profile = pair_of("module = 2\nteeth = [20, 150]").profiles[1]
    outline = profile.outline()
    assert outline[0] == outline[-1] and polygon(outline).is_valid
    assert (abs(outline).min(), abs(outline).max()) == pytest.approx((147.5, 152))
    assert abs(outline).min() > 150 * math.cos(math.radians(20))
    assert np.sum(np.diff((abs(outline) > 150).astype(int)) == 1) == 150


def test_pointed_teeth_end_where_their_flanks_meet():
    keys = "module = 2\nteeth = [10, 60]\nshifts = [1, -1]"
    document, outline = solved(keys), pair_of(keys).profiles[0].outline()
    assert document["gears"]["pointed"] == [True, False]
    assert document["gears"]["tip_thicknesses"][0] < 0
    assert polygon(outline).is_valid and abs(outline).max() < 14
    assert any("pointed" in notice for notice in document["notices"])


def cut_by_rack(wheel):
    """The gap beside tooth 0 that one tooth of the cutter sweeps as it rolls."""
    rack, m, r = wheel.rack, wheel.module, wheel.radius
    datum, depth, slope = r + wheel.shift * m, rack.dedendum * m, math.tan(rack.angle)
    half = [
        (datum - depth, math.pi * m / 4 - depth * slope),
        (datum + 3 * m, math.pi * m / 4 + 3 * m * slope),
    ]
    cutter = shapely.Polygon([*half, *((x, -y) for x, y in reversed(half))])
    rounding = rack.fillet * m * (1 - 1e-6)
    cutter = cutter.buffer(-rounding).buffer(rounding, quad_segs=24)
    corners = shapely.get_coordinates(cutter) @ [1, 1j]
    rolls = np.linspace(-5, 5, 500) * m / r
    turn = math.pi / wheel.teeth
    return shapely.union_all(
        [polygon((corners - 1j * r * roll) * np.exp(1j * (roll + turn))) for roll in rolls]
    )


@pytest.mark.parametrize(
    "keys",
    [
        "teeth = [8, 30]",
        "teeth = [14, 21]\nshifts = [0.48, 0.27]",
        "teeth = [150, 20]",
        "teeth = [12, 40]\nshifts = [-0.3, 0.3]",
        "teeth = [40, 40]\nshifts = [1.2, 0]",
        "teeth = [13, 30]\npressure_angle = 14.5\nclearance = 0.157",
        "teeth = [11, 30]\npressure_angle = 28\naddendum = 0.8\nclearance = 0.3",
        "teeth = [15, 30]\nfillet = 0.1",
    ],
)
def test_the_flank_is_what_a_rolling_rack_leaves(keys):
    profile = pair_of(f"module = 1\n{keys}").profiles[0]
    tooth = profile.tooth(60)
    flank = tooth[(tooth.imag > 0) & (abs(tooth) < profile.wheel.tip_radius - 1e-6)]
    swept = cut_by_rack(profile.wheel)
    assert shapely.distance(shapely.points(flank.real, flank.imag), swept.boundary).max() < 4e-3


def rolled(pair, steps):
    """The teeth near the pitch point, at equal steps through one pitch."""
    shapes = [polygon(np.append(p.teeth(range(-3, 4), 80), 0)) for p in pair.profiles]
    z1, z2 = pair.teeth
    for share in np.arange(steps) / steps:
        # A tooth of the first wheel starts in the middle of a gap of the second.
        first = affinity.rotate(shapes[0], 360 * share / z1, (0, 0))
        second = affinity.rotate(shapes[1], 180 + 360 * (0.5 - share) / z2, (0, 0))
        yield first, affinity.translate(second, pair.center_distance)


@pytest.mark.parametrize(
    "keys",
    [
        "teeth = [14, 21]\nshifts = [0.48, 0.27]",
        "teeth = [20, 150]",
        "teeth = [12, 13]",
        "teeth = [25, 40]\ncenter_distance = 32",
        "teeth = [15, 28]\npressure_angle = 25\naddendum = 0.9\nshifts = 'auto'",
    ],
)
def test_teeth_touch_and_never_overlap_as_they_roll(keys):
    for first, second in rolled(pair_of(f"module = 1\n{keys}"), 12):
        assert first.intersection(second).area < 1e-9
        assert first.distance(second) < 2e-4


@pytest.mark.parametrize(
    "keys",
    [
        "teeth = [40, 40]\nshifts = [-0.8, -0.8]",
        "teeth = [27, 14]\nshifts = [0.28, 0.16]\npressure_angle = 14.5\naddendum = 0.8"
        "\nclearance = 0\nfillet = 0.3",
    ],
)
def test_reported_interference_is_a_real_overlap(keys):
    keys = f"module = 1\n{keys}"
    overlap = max(a.intersection(b).area for a, b in rolled(pair_of(keys), 12))
    assert overlap > 1e-5
    assert solved(keys)["gears"]["interference"] == [True, True]


def test_sliding_compares_the_arcs_that_the_flanks_roll_through():
    pair = pair_of(PRINTED)
    for place in (7.0, pair.pitch_point, 19.0):
        reach = place + np.array([-1e-4, 1e-4])
        first, second = (
            abs(np.diff(profile.involute(curvatures))[0])
            for profile, curvatures in zip(
                pair.profiles, (reach, pair.line_length - reach), strict=True
            )
        )
        expected = (1 - second / first, 1 - first / second)
        assert pair.sliding(place) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    "keys",
    [
        "teeth = [14, 21]\nshifts = 'auto'",
        "teeth = [60, 12]\nshifts = 'auto'",
        "teeth = [10, 15]\nshifts = 'auto'",
        "teeth = [8, 30]",
        "teeth = [10, 25]\nshifts = 'graph'\nsliding = 'bauman'",
        "teeth = [40, 20]\nshifts = [-0.8, 1.2]\nsliding = 'bauman'",
        "teeth = [12, 40]\ncenter_distance = 106",
        "teeth = [15, 30]\nfillet = 0.1\npressure_angle = 25",
    ],
)
def test_each_formula_gives_its_result(keys):
    design = pair_design(study_of(f"module = 4\n{keys}"))
    steps = (
        sizing_record(design.pair, design.data).steps
        + checks_record(design.pair, design.data.demands).steps
    )
    steps += sliding_record(design.pair, design.data.demands).steps
    worked = [each for step in steps for each in step.calculations if each.formula]
    assert len(worked) > 40
    for each in worked:
        found = evaluate(each.formula, lambda leaf: value_of(leaf, {}))
        assert found == pytest.approx(each.result.value, abs=1e-8), each.result.symbol


@pytest.mark.parametrize(
    ("keys", "where", "cause"),
    [
        ("teeth = [14, 21]\nshifts = [-0.5, -0.5]", "shifts", "no working pressure angle"),
        ("teeth = [14, 21]\ncenter_distance = 60", "center_distance", "exceed 65.779"),
        ("teeth = [14, 21]\ncenter_distance = 0.072", "center_distance", "no working"),
        ("teeth = [14, 21]\ncenter_distance = 720", "center_distance", "never touch"),
        (
            "teeth = [14, 21]\ncenter_distance = 75\nshifts = [0.48, 0.27]",
            "center_distance",
            "72.66",
        ),
        ("teeth = [4, 40]\nshifts = [-0.6, 0.6]", "shifts", "off at the root"),
        ("teeth = [40, 200]\nshifts = [-2.5, 2.5]", "shifts", "no involute"),
        ("teeth = [14, 21]\nshifts = [0,48, 0,27]", "shifts", "comma"),
        ("teeth = [14, 21]\nshifts = 'iso'", "shifts", '"auto"'),
        ("teeth = [14.5, 21]", "teeth", "whole number"),
        ("teeth = [14, 2000]", "teeth", "1000"),
        ("teeth = [14, 21]\npressure_angle = 0.35", "pressure_angle", "from 5 to 45"),
        ("teeth = [14, 21]\npressure_angle = 40", "", "comes to a point"),
        ("teeth = [14, 21]\nfillet = 0.6", "fillet", "0.471"),
        ("teeth = [14, 21]\nrpm = 100", "rpm", "gears.train"),
        ("shifts = [0, 0]", "teeth", "required"),
    ],
)
def test_impossible_data_is_refused_with_its_cause(keys, where, cause):
    with pytest.raises(InputError) as refusal:
        solved(f"module = 4\n{keys}")
    assert refusal.value.key == f"gears.{where}".rstrip(".")
    assert cause in refusal.value.cause("en")
    assert refusal.value.cause("ru") != refusal.value.cause("en")


def test_a_module_in_metres_is_refused():
    with pytest.raises(InputError, match="millimetres"):
        solved("module = 0.004\nteeth = [14, 21]")
