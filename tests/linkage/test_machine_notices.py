"""Machines that are probably not the ones meant. Each notice's advice is followed."""

import json
import math
import re

import numpy as np
import pytest

from planbuilder.web.workspace import view


def project(frame, links, drive, rest=""):
    text = f'language = "en"\n[frame]\n{frame}\n'
    for number, link in enumerate(links, 1):
        if isinstance(link, tuple):
            axis, length, *more = link
            link = "\n".join([f"axis = {list(axis)}", f"length = {length}", *more])
        text += f"[links.{number}]\n{link}\n"
    return f"{text}[drive]\nlink = 1\n{drive}\n{rest}\n"


def block(point, guide):
    return f'axis = ["{point}"]\nslides_on = "{guide}"'


def load(link, point, direction, first, last, *marks):
    table = f'over = "stroke"\ntable = [["0 %", {first}], ["100 %", {last}]]'
    flags = "".join(f"{mark} = true\n" for mark in marks)
    return f'[[loads]]\nlink = {link}\npoint = "{point}"\ndirection = {direction}\n{table}\n{flags}'


def slider_crank(rest, rod=0.4, offset=0):
    frame = f"points.O = [0, 0]\nguides.x = {{ through = [0, {offset}], angle = 0 }}"
    links = [("OA", 0.1, "inertia = 0.01"), ("AB", rod), block("B", "x")]
    return project(frame, links, "angle = 0\nrpm = 100", f"[assembly]\nB = [0.5, 0]\n{rest}")


def four_bar(frame, crank, coupler, rocker, hint, rest="[cycle]"):
    return project(
        f"points = {{ O = [0, 0], Q = [{frame}, 0] }}",
        [("OA", crank), ("AB", coupler), ("QB", rocker)],
        "angle = 60\nomega = 1",
        f"[assembly]\nB = {hint}\n{rest}",
    )


FLYWHEEL = "[cycle]\n[flywheel]\ndelta = 0.1\n"
KITE = four_bar(0.1, 0.1, 0.2, 0.2, [0.25, 0.13])


@pytest.fixture
def solve(run, tmp_path):
    def solve(text, *options):
        (tmp_path / "machine.toml").write_text(text, encoding="utf-8")
        outcome = run("solve", tmp_path / "machine.toml", "--json", *options)
        assert outcome.status == 0, outcome.err
        report = json.loads(outcome.out)
        return report, " ".join(report.get("notices", []))

    return solve


def test_a_crank_that_jams_turns_with_the_advised_length(solve):
    _, told = solve(slider_crank("[cycle]", rod=0.08))
    assert f"{math.degrees(math.asin(0.8)):.2f}°" in told
    rod = float(re.search(r"length = ([\d.]+) for link 2", told)[1])
    report, told = solve(slider_crank("[cycle]", rod=rod))
    assert report["cycle"]["stroke"] == pytest.approx(0.2) and not told


def test_a_crank_that_is_meant_to_swing_takes_the_advised_range(solve):
    _, told = solve(slider_crank("[cycle]", rod=0.08))
    start, end = re.search(r"(start = \S+) and (end = \S+)", told).groups()
    report, told = solve(slider_crank(f"[cycle]\n{start}\n{end}", rod=0.08), "--cycle")
    assert not told and not any(position["singular"] for position in report["positions"])


def test_cutting_in_the_quick_stroke_is_mended_by_the_advised_speed(solve):
    overlap = math.degrees(math.asin(0.15 / 0.3) - math.asin(0.15 / 0.5))
    text = slider_crank(load(3, "B", 180, 100, 100, "working_only") + "[cycle]", offset=0.15)
    report, told = solve(text)
    assert report["cycle"]["working_angle"] == pytest.approx(180 - overlap)
    report, told = solve(text.replace("rpm = 100", re.search(r"rpm = \S+", told)[0]))
    assert report["cycle"]["working_angle"] == pytest.approx(180 + overlap) and not told


def test_a_load_that_drives_is_told_and_resists_when_reversed(solve):
    def moment(size):
        return slider_crank(f"[[loads]]\nlink = 1\nmoment = {size}\n{FLYWHEEL}")

    assert "engine" in solve(moment(10))[1]
    report, told = solve(moment(-10))
    assert report["flywheel"]["driving_moment"] == pytest.approx(10) and "engine" not in told


def test_the_working_stroke_goes_with_the_marked_load(solve):
    push = load(3, "B", 180, 100, 100, "working_only", "driving")
    report, told = solve(slider_crank(push + load(3, "B", 180, 1000, 0, "idle_only") + FLYWHEEL))
    absorbed = (500 - 100) * 0.2 / math.tau
    assert report["flywheel"]["driving_moment"] == pytest.approx(absorbed, rel=1e-4)
    assert report["cycle"]["extremes"][0] % 360 == pytest.approx(0, abs=1e-5)
    assert "engine" not in told


def test_a_kite_runs_until_it_closes(solve, run, tmp_path):
    report, told = solve(KITE, "--cycle")
    assert abs(report["cycle"]["end"] - report["cycle"]["start"]) == pytest.approx(720)
    assert "720°" in told
    assert "0.00000" not in run("solve", tmp_path / "machine.toml", "--cycle").out
    _, told = solve(KITE + "turns = 1")
    assert not solve(KITE + re.search(r"Write (turns = \d)", told)[1])[1]


def test_a_cycle_may_be_given_over_three_turns(solve):
    report, _ = solve(KITE + "start = 60\nend = 1140\npositions = 10", "--cycle")
    heights = [position["points"]["B"]["position"][1] for position in report["positions"]]
    assert heights[6] == pytest.approx(heights[0]) and heights[3] == pytest.approx(heights[9])
    assert heights[3] != pytest.approx(heights[0])


def test_a_moment_balances_the_work_of_two_turns(solve):
    table = 'over = "turn"\ntable = [[0, 0], [360, 0], [360, -40], [540, -40], [540, 0], [720, 0]]'
    rest = f"[[loads]]\nlink = 1\n{table}\n[flywheel]\ndelta = 0.1\n[cycle]\nturns = 2"
    assert solve(slider_crank(rest))[0]["flywheel"]["driving_moment"] == pytest.approx(10)


def test_an_extreme_reached_twice_is_told_and_the_other_can_be_chosen(solve):
    """A toggle whose knee passes through the straight position on its way out and back."""
    text = project(
        'points = { O = [-0.4, -0.3], Q = [0, 0] }\nguides.y = { through = "Q", angle = 90 }',
        [("OA", 0.1), ("AB", 0.37), ("QB", 0.3), ("BC", 0.3), block("C", "y")],
        "angle = 20\nrpm = 60",
        "[assembly]\nB = [0.05, -0.3]\nC = [0, -0.6]\n[cycle]",
    )
    first, told = solve(text)
    second, told = solve(text + re.search(r"extremes = \[.*?\]", told)[0])
    assert not told and second["cycle"]["stroke"] == pytest.approx(first["cycle"]["stroke"])
    assert second["cycle"]["working_angle"] > first["cycle"]["working_angle"] + 10


def test_the_default_assembly_of_peaucelliers_cell_draws_a_straight_line(solve):
    links = [("QA", 0.03), ("OB", 0.09), ("OC", 0.09)]
    links += [(axis, 0.04) for axis in ("AB", "AC", "BP", "CP")]
    frame = "points = { O = [0, 0], Q = [0.03, 0] }"
    text = project(frame, links, "angle = 20\nomega = 1", "[cycle]\nstart = -40\nend = 40")
    path = [each["points"]["P"]["position"] for each in solve(text, "--cycle")[0]["positions"]]
    assert np.array(path)[:, 0] == pytest.approx((0.09**2 - 0.04**2) / 0.06)


def test_a_third_parallel_crank_is_named_on_the_sheet_and_the_rest_goes_on(solve, run, tmp_path):
    def wheels(third):
        return project(
            "points = { O = [0, 0], P = [1, 0], Q = [2, 0] }",
            [("OA", 0.3), ("AC", 2, "points.B = [1, 0]", "mass = 10"), ("QC", 0.3), ("PB", third)],
            "angle = 60\nomega = 2",
            "[assembly]\nC = [2.15, 0.26]",
        )

    report, told = solve(wheels(0.3))
    assert report["structure"]["passive_links"] == ["4"] and "indeterminate" in told
    assert report["positions"][0]["balancing"][0] == pytest.approx(10 * 9.81 * 0.15)
    run("draw", tmp_path / "machine.toml", "-o", tmp_path, "--sheet", "structure")
    assert "passive" in (tmp_path / "structure.svg").read_text(encoding="utf-8")
    (tmp_path / "machine.toml").write_text(wheels(0.31))
    assert run("solve", tmp_path / "machine.toml").status == 2


def test_a_cams_own_radius_gives_the_books_pressure_angles(solve):
    cam = (
        'language = "en"\n[cam]\nstroke = "50 mm"\nrise = 120\ndwell = 30\nfall = 60\nrpm = 100\n'
        'rise_law = "harmonic"\nroller_radius = "10 mm"\noffset = 0\nbase_radius = "25 mm"\n'
    )
    assert "write cam_radius" in solve(cam)[1]
    report, told = solve(cam.replace("base_radius", "cam_radius"))
    assert "34.5" in told and "53.9" in told and "prime circle" not in told
    # Simple harmonic motion: v = πωh/2β, and a = π²ωh/2β².
    rates = [math.pi * (100 * math.pi / 30) / math.radians(phase) for phase in (120, 60)]
    assert report["cam"]["largest_velocity"] == pytest.approx([0.025 * k for k in rates])
    assert report["cam"]["largest_acceleration"] == pytest.approx([0.025 * k**2 for k in rates])


def test_the_page_tells_of_a_crank_that_jams():
    notices = view(slider_crank("", rod=0.08), "en")["project"]["notices"]
    assert any("cannot make a full turn" in notice for notice in notices)


def test_a_planet_rolls_round_a_sun_with_no_ring(solve):
    stage = 'teeth = [24, 30]\nplanets = 1\ninput = "carrier"\nfixed = "first"'
    report, _ = solve(f'language = "en"\n[gears]\nrpm = -100\n[[gears.train]]\n{stage}')
    # The tabular method: the planet makes 1 + 24/30 turns for each of the arm.
    assert report["gears"]["train"]["ratio"] == pytest.approx(1 / (1 + 24 / 30))
