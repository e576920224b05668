import json
import math
import re

import numpy as np
import pytest
import shapely
from pytest import approx

from planbuilder.chapters.cam.section import FORMULA_LAWS
from planbuilder.chapters.cam.series import rounded
from planbuilder.core.errors import InputError
from tests.support.cams import (
    PLAIN,
    PRINTED,
    ROCKER,
    SEQUENCE,
    cam_text,
    design_of,
    measured_pressure_angles,
    outline,
    resting_lift,
)

TEXTBOOK_LAWS = {
    "constant-acceleration": (lambda u: 2 * u**2 if u < 0.5 else 1 - 2 * (1 - u) ** 2, 2, 4),
    "linear-acceleration": (lambda u: 3 * u**2 - 2 * u**3, 1.5, 6),
    "harmonic": (lambda u: math.sin(math.pi * u / 2) ** 2, 1.571, 4.935),
    "cycloidal": (lambda u: u - math.sin(math.tau * u) / math.tau, 2, 6.283),
    "3-4-5": (lambda u: 10 * u**3 - 15 * u**4 + 6 * u**5, 1.875, 5.774),
    "modified-trapezoid": (None, 2, 4.888),
}
"""Each law's lift, and its tabulated factors of greatest velocity and acceleration."""


def test_the_printed_example(run, tmp_path):
    (tmp_path / "cam.toml").write_text(cam_text(PRINTED))
    cam = json.loads(run("solve", tmp_path / "cam.toml", "--json").out)["cam"]
    assert cam["base_radius"] == approx(0.2335, abs=5e-5)
    assert cam["min_curvature_radius"] == approx(0.167, abs=5e-4)
    assert cam["roller_radius"] == approx(0.0934, abs=5e-5)
    assert cam["max_pressure_angles"] == approx([30, 30])
    printed = {
        7: (40.83, 0.0653, 0.1364, -0.268, 24.5, 0.2988),
        20: (290.83, 0.0347, -0.1364, 0.268, -27.0, 0.2682),
    }
    for number, (angle, lift, first, second, pressure, radius) in printed.items():
        row = cam["positions"][number]
        lengths = [row[key] for key in ("lift", "first", "second", "pitch_radius")]
        assert lengths == approx([lift, first, second, radius], abs=1e-4)
        assert [row["angle"], row["pitch_angle"]] == approx([angle, angle], abs=0.005)
        assert row["pressure_angle"] == approx(pressure, abs=0.06)
    assert "233.54" in run("solve", tmp_path / "cam.toml").out


@pytest.mark.parametrize("law", FORMULA_LAWS)
def test_laws_have_their_tabulated_peaks(law):
    _, speed, rate = TEXTBOOK_LAWS[law]
    rise = design_of(rise_law=law).programme.moving[0].fine
    assert rise.first.max() * math.radians(90) / 0.03 == approx(speed, abs=1e-3)
    assert rise.second.max() * math.radians(90) ** 2 / 0.03 == approx(rate, abs=1e-3)


@pytest.mark.parametrize(
    "keys",
    [
        *({"rise_law": law, "rise_ratio": 2.5} for law in FORMULA_LAWS),
        {"rise_law": "acceleration-table", "rise_table": [[0, 0], [20, 3], [20, 1], [90, -2]]},
        {"rise_law": "lift-table", "rise_table": [[0, 0], [30, 0.008], [50, 0.02], [90, 0.03]]},
    ],
)
def test_analogues_integrate_to_the_lift(keys):
    fine = design_of(**keys).programme.fine
    steps = np.radians(np.diff(fine.angle))
    for values, rates in ((fine.lift, fine.first), (fine.first, fine.second)):
        assert np.cumsum((rates[1:] + rates[:-1]) / 2 * steps) == approx(values[1:], abs=1e-7)
    assert (fine.lift.max(), fine.lift[-1]) == approx((0.03, 0))


def test_an_unsymmetrical_law_divides_at_its_jump():
    programme = design_of(
        rise_law="constant-acceleration", rise_ratio=1.5, rise=60, divisions=7
    ).programme
    assert programme.moving[0].fine.second.max() / programme.moving[0].fine.second.min() == approx(
        -1.5
    )
    # As in a printed student's project: three parts of 8°, then four of 9°.
    assert np.diff(programme.divisions[0].angle) == approx([8] * 3 + [9] * 4)


def test_tables_give_back_the_laws_that_they_tabulate():
    lift = TEXTBOOK_LAWS["cycloidal"][0]
    by_lifts = design_of(
        rise_law="lift-table",
        rise_table=[[a, f"{30 * lift(a / 90):.6f} mm"] for a in range(0, 91, 3)],
        fall_law="lift-table",
        fall_table=[[k / 30, round(1 - lift(k / 30), 9)] for k in range(31)],
    )
    assert by_lifts.center == approx(design_of(rise_law="cycloidal").center, abs=2e-6)
    unbalanced = design_of(
        rise_law="acceleration-table",
        rise_table=[[0, 1], [30, 1], [30, -1], [90, -1]],
        fall_law="acceleration-table",
        fall_table=[[0, -1], [80, -1], [80, 2], [120, 2]],
    )
    assert unbalanced.center == approx(
        design_of(rise_law="constant-acceleration", rise_ratio=2).center
    )
    (notice,) = unbalanced.notices
    assert "cam.rise_table were multiplied by 0.5" in notice.text("en")


FOLLOWERS = [
    {},
    {"offset": -0.012, "closure": "force"},
    {"follower": "knife-edge", "offset": 0.01},
    {"follower": "flat"},
    ROCKER,
    {**ROCKER, "center_distance": 0.16, "closure": "form"},
]


@pytest.mark.parametrize("rotation", ["clockwise", "counter-clockwise"])
@pytest.mark.parametrize("number", range(len(FOLLOWERS)))
def test_the_follower_on_the_turned_profile_gives_back_the_law(number, rotation):
    rise, fall = FORMULA_LAWS[number % 5], FORMULA_LAWS[(number + 2) % 5]
    keys = {**FOLLOWERS[number], "rise_law": rise, "fall_law": fall, "rotation": rotation}
    design = design_of(**keys)
    profile, stroke = design.working(design.programme.fine[::8]), design.cam.stroke
    assert outline(profile).is_simple
    for angle in range(5, 360, 17):
        rising, falling = min(angle / 90, 1), min(max((250 - angle) / 120, 0), 1)
        share = TEXTBOOK_LAWS[rise][0](rising) * TEXTBOOK_LAWS[fall][0](falling)
        assert resting_lift(design, profile, angle) == approx(stroke * share, abs=1e-4 * stroke)


def test_a_groove_is_as_wide_as_its_roller():
    design = design_of(closure="form", rise_law="cycloidal", rise=50, pressure_angle=45)
    fine = design.programme.fine
    centres = design.pitch(fine[::200])
    for side in (-1, 1):
        wall = outline(design.working(fine[::4], side))
        gaps = shapely.distance(wall, shapely.points(centres.real, centres.imag))
        assert gaps == approx(design.roller_radius, rel=1e-4)


@pytest.mark.parametrize("rotation", ["clockwise", "counter-clockwise"])
@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"offset": 0.01},
        {"closure": "force"},
        {"pressure_angle": [40, 15]},
        ROCKER,
        {**ROCKER, "closure": "force", "pressure_angle": 30},
        {**ROCKER, "center_distance": 0.15},
    ],
)
def test_the_cam_keeps_its_limit_and_no_smaller_one_does(keys, rotation):
    design = design_of(**keys, rotation=rotation)

    def load(design):
        phases = zip(design.programme.moving, design.cam.pressure_angles, strict=True)
        return max(
            measured_pressure_angles(design, p).max() / limit for p, limit in phases if limit
        )

    assert load(design) == approx(1, abs=5e-3) and not [
        n for n in design.notices if "steep" in n.key
    ]
    smaller = design_of(**keys, rotation=rotation, base_radius=0.97 * design.base_radius)
    assert load(smaller) > 1.003 and "steep" in smaller.notices[0].key
    assert smaller.least_radius == approx(design.base_radius)


def test_the_best_offset_beats_every_other_and_mirrors_with_the_rotation():
    best = design_of()
    others = [design_of(offset=float(e)).base_radius for e in np.linspace(0, 0.008, 33)]
    assert best.base_radius <= min(others) < 1.01 * best.base_radius
    assert best.offset > 0 and design_of(rotation="clockwise").offset == approx(-best.offset)
    assert design_of(fall=90).offset == 0


@pytest.mark.parametrize("keys", [{}, {"rotation": "clockwise", **ROCKER}, ROCKER])
def test_curvature_is_that_of_circles_through_three_points(keys):
    design = design_of(**{**keys, "rise_law": "cycloidal", "rise": 60})
    points = design.pitch(design.programme.moving[0].at(np.linspace(0, 1, 500)))
    a, b = np.diff(points)[:-1], np.diff(points)[1:]
    bends = -design.cam.sense * 2 * np.sin(np.angle(b / a)) / np.abs(a + b)
    assert design.min_curvature_radius == approx(1 / bends.max(), rel=1e-3)


def test_a_flat_follower_gets_a_convex_cam():
    design = design_of(follower="flat", rise=60, min_curvature_radius="5 mm")
    # A harmonic rise is sharpest at its end, where s = h and s″ = −(h/2)·(180°/60°)².
    assert design.base_radius == approx(0.005 - 0.03 + 0.015 * 9)
    assert design.min_curvature_radius == approx(0.005)
    assert design.face_reach == approx(0.015 * 3)
    body = shapely.Polygon(outline(design.working(design.programme.fine[::8])))
    assert body.area == approx(body.convex_hull.area)
    assert design_of(follower="flat", rise=180, dwell=0, fall=180).base_radius == approx(0.01)


def test_an_undercut_is_refused_with_the_largest_roller_that_works():
    with pytest.raises(InputError) as refusal:
        design_of(PRINTED, roller_radius=0.18)
    assert refusal.value.key == "cam.roller_radius"
    largest = float(re.search(r"works is ([\d.]+) mm", str(refusal.value))[1])
    assert largest == approx(167, abs=0.5)
    design = design_of(PRINTED, roller_radius=f"{largest} mm")
    fine = design.programme.fine[::8]
    assert outline(design.working(fine)).is_simple and design.notices[0].key == "cam.large_roller"
    assert not outline(design.pitch(fine) - 0.18 * design.normal(fine)).is_simple


UP, DOWN = {"rise": 90, "law": "harmonic"}, {"fall": 90}
LISTED = dict.fromkeys(("rise", "dwell", "fall", "rise_law"))
LIFTS, RATES = {"rise_law": "lift-table"}, {"rise_law": "acceleration-table"}


@pytest.mark.parametrize(
    ("keys", "key", "cause"),
    [
        ({"dwell": 200}, "fall", "410°"),
        ({"phases": [UP, DOWN]}, "rise", "list of phases"),
        ({**LISTED, "phases": [UP]}, "phases", "still 30 mm up"),
        ({**LISTED, "phases": []}, "phases", "a rise and a fall"),
        ({**LISTED, "phases": [{**DOWN, "law": "harmonic"}, UP]}, "phases[1].fall", "lowest"),
        ({**LISTED, "phases": [UP, UP, DOWN]}, "phases[2].rise", "its own lift"),
        ({**LISTED, "phases": [UP, {**DOWN, "lift": 0.04}]}, "phases[2].fall", "only 30 mm"),
        ({**LISTED, "phases": [{**UP, "lift": 0.02}, DOWN]}, "stroke", "by 20 mm"),
        ({**LISTED, "phases": [{"rise": 90}, DOWN]}, "phases[1].law", "required"),
        ({**LISTED, "phases": [UP, {"dwell": 200}, DOWN]}, "phases", "380°"),
        ({"blend": 10}, "blend", "only to the law"),
        ({"rise_law": "uniform-velocity", "blend": 50}, "blend", "45"),
        ({"rise_law": "uniform-velocity", "follower": "flat"}, "blend", "convex"),
        (
            {**LIFTS, "rise_table": [[0, 0], [30, 0.5], [60, 0.5], [90, 1]]},
            "rise_table",
            "turns back",
        ),
        ({"rise": 0}, "rise", "from 1°"),
        ({"stroke": -1}, "stroke", "greater than zero"),
        ({"pressure_angle": 0}, "pressure_angle", "no cam can be sized"),
        ({"pressure_angle": [30, 90]}, "pressure_angle", "no cam can be sized"),
        ({"rise_law": "sine"}, "rise_law", "cycloidal"),
        ({"rise_ratio": 0}, "rise_ratio", "from 0.05"),
        ({"ofset": 0}, "ofset", "offset"),
        ({"arm": 0.1}, "arm", "only to: rocker"),
        ({"follower": "flat", "closure": "form"}, "closure", "needs a roller"),
        ({"follower": "flat", "base_radius": 0.02}, "base_radius", "convex"),
        ({"offset": 0.05, "base_radius": 0.05}, "offset", "misses the prime circle"),
        ({**ROCKER, "swing": 100, "pressure_angle": 20}, "pressure_angle", "swing of 100°"),
        ({**ROCKER, "stroke": 0.04}, "stroke", "only one"),
        ({**ROCKER, "swing": None, "stroke": 30}, "stroke", "metres"),
        ({**ROCKER, "center_distance": 0.03}, "center_distance", "The smallest cam has"),
        ({**ROCKER, "center_distance": 0.15, "base_radius": 0.02}, "base_radius", "30 and 270"),
        ({**ROCKER, "center_distance": 0.15, "base_radius": 0.269}, "base_radius", "jams"),
        ({"rise_table": [[0, 0], [1, 1]]}, "rise_table", "takes no table"),
        (LIFTS, "rise_table", "required"),
        ({**LIFTS, "rise_table": [0, 1]}, "rise_table", "rows of the form"),
        ({**LIFTS, "rise_table": [[0, 0], [80, 1]]}, "rise_table", "from 0 to 90"),
        ({**LIFTS, "rise_table": [[0, 0], [90, 30]]}, "rise_table", "up to 0.03"),
        ({**LIFTS, "rise_table": [[0, 0], [50, 0.5], [40, 0.6], [90, 1]]}, "rise_table", "grow"),
        ({**LIFTS, "rise_table": [[0, 0], [20, 0.95], [90, 1]]}, "rise_table", "leaves the stroke"),
        ({**RATES, "rise_table": [[0, 1], [90, 1]]}, "rise_table", "then negative"),
        ({**RATES, "rise_table": [[0, -1], [90, 1]]}, "rise_table", "then negative"),
    ],
)
def test_impossible_data_is_refused_with_its_cause(run, tmp_path, keys, key, cause):
    path = tmp_path / "cam.toml"
    path.write_text(cam_text({**PLAIN, **keys}))
    outcome = run("solve", path)
    assert outcome.status == 2 and f"cam.toml: cam.{key}: " in outcome.err and cause in outcome.err
    path.write_text(cam_text({**PLAIN, **keys}, language="ru"))
    assert re.search("[а-я]{4}", run("solve", path).err.partition(f"cam.{key}: ")[2])


def test_the_feeder_gets_its_printed_radius_and_takes_the_next_of_the_series():
    given = {"stroke": 0.01, "rise": 165, "fall": 165, "pressure_angle": 16, "round_to": "Ra40"}
    design = design_of(given, rise_law="constant-acceleration", rise_ratio=2)
    assert design.least_radius == approx(0.0209, abs=5e-5)
    assert (design.base_radius, design.offset, design.roller_radius) == approx((0.021, 0, 0.008))


@pytest.mark.parametrize(
    ("typed", "down", "up"), [(41.97, 40, 42), (112, 110, 120), (11.2, 11, 11.5), (97, 95, 100)]
)
def test_sizes_of_the_series(typed, down, up):
    assert [1000 * rounded(typed / 1000, way) for way in (-1, 1)] == approx([down, up])
    assert rounded(up / 1000, 1) == rounded(up / 1000, -1) == approx(up / 1000)


@pytest.mark.parametrize("keys", [*FOLLOWERS, {**ROCKER, "rotation": "clockwise"}])
def test_rounded_sizes_keep_the_limits(keys):
    design = design_of(**keys, round_to="Ra40")
    sizes = [design.base_radius, design.roller_radius, design.cam.arm and abs(design.pivot)]
    assert all(size == approx(rounded(size, 1)) for size in sizes if size)
    assert design.least_radius <= design.base_radius * (1 + 1e-9) < 1.3 * design.least_radius
    assert design.cam.arm or design.offset == keys.get("offset", 0)
    assert design.roller_radius <= 0.4 * design.base_radius * (1 + 1e-9) and not design.notices
    if not design.cam.is_flat:
        steepest = measured_pressure_angles(design, design.programme.moving[0]).max()
        assert steepest < design.cam.pressure_angles[0] + 0.01


def test_a_cam_of_a_given_radius_gets_a_usual_roller():
    design = design_of(cam_radius="45 mm", offset=0)
    assert np.abs(design.outline()).min() == approx(0.045)
    # 30 mm is 0.4 of 45 + 30.
    assert design.roller_radius == approx(0.03) and not design.notices


def test_real_rates_are_those_of_simple_harmonic_motion(run, tmp_path):
    (tmp_path / "cam.toml").write_text(cam_text({**PLAIN, "rpm": 240}))
    cam = json.loads(run("solve", tmp_path / "cam.toml", "--json").out)["cam"]
    # Half a period takes 1/16 s on the rise, and 1/12 s on the fall.
    rates = np.array([16, 12]) * math.pi
    assert cam["largest_velocity"] == approx(0.015 * rates)
    assert cam["largest_acceleration"] == approx(0.015 * rates**2)
    assert cam["positions"][6]["velocity"] == approx(0.015 * rates[0])
    (tmp_path / "cam.toml").write_text(
        cam_text({**PLAIN, "rpm": 240, "fall_law": "uniform-velocity"})
    )
    cam = json.loads(run("solve", tmp_path / "cam.toml", "--json").out)["cam"]
    assert (
        cam["largest_velocity"][1] == approx(0.03 * 12) and cam["largest_acceleration"][1] is None
    )


@pytest.mark.parametrize("follower", ["roller", "knife-edge"])
def test_a_sequence_of_phases_is_followed(follower):
    design = design_of({"phases": SEQUENCE}, follower=follower)
    profile = design.outline()[:: 1 if design.roller_radius else 8]
    assert outline(profile).is_simple
    lifts = {15: 0, 60: 10, 105: 20, 135: 23.75, 165: 31.25, 200: 35, 250: 30, 315: 12.5}
    for angle, lift in lifts.items():
        assert 1000 * resting_lift(design, profile, angle) == approx(lift, abs=0.01)
    steepest = max(measured_pressure_angles(design, p).max() for p in design.programme.moving)
    assert steepest == approx(30, abs=0.1)
    if design.roller_radius:
        lost = 35 - 1000 * resting_lift(design, profile, 180)
        assert design.notices[1].arguments["lost"] == approx(lost, abs=0.015) and lost > 0.03


def test_a_list_of_one_rise_and_fall_is_the_plain_cam():
    listed = design_of(**LISTED, phases=[UP, {"dwell": 40}, {"fall": 120}])
    assert listed.center == approx(design_of().center)


def test_a_blended_uniform_velocity_has_no_impacts():
    design = design_of(rise_law="uniform-velocity", blend=15)
    speed = 0.03 / math.radians(90 - 15)
    rise = design.programme.moving[0]
    assert [design.peak(rise, 1), design.peak(rise, 2)] == approx([speed, speed / math.radians(15)])
    assert not design.notices


def test_millimetres_typed_bare_are_pointed_out():
    assert "Bare numbers are metres" in design_of(stroke=20).notices[0].text("en")
