"""Cam projects for tests, and followers set against a drawn profile by geometry alone."""

import cmath
import math

import numpy as np
import shapely
import tomlkit

from planbuilder.chapters.cam.design import Design
from planbuilder.project.reader import parse_project

PRINTED = {
    "follower": "roller",
    "stroke": 0.1,
    "offset": 0,
    "rise": 70,
    "dwell": 180,
    "fall": 70,
    "rise_law": "constant-acceleration",
    "fall_law": "constant-acceleration",
    "pressure_angle": 30,
}
"""The worked example of a course manual, whose printed results the tests must meet."""
PLAIN = {"stroke": 0.03, "rise": 90, "dwell": 40, "fall": 120, "rise_law": "harmonic"}
ROCKER = {**PLAIN, "follower": "rocker", "stroke": None, "arm": 0.12, "swing": 20}
SEQUENCE = [
    {"dwell": 30},
    {"rise": 60, "lift": "20 mm", "law": "modified-trapezoid"},
    {"dwell": 30},
    {"rise": 60, "lift": "15 mm", "law": "uniform-velocity"},
    {"dwell": 50},
    {"fall": 40, "lift": "10 mm", "law": "cycloidal"},
    {"fall": 90},
]


def cam_text(keys, **rest):
    cam = {key: value for key, value in keys.items() if value is not None}
    return tomlkit.dumps({"format": 1, **rest, "cam": cam})


def cam_model(keys, **rest):
    return parse_project(cam_text(keys, **rest))


def design_of(base=PLAIN, **keys):
    return Design(cam_model({**base, **keys}).sections["cam"])


def outline(points):
    return shapely.LinearRing(np.c_[points.real, points.imag])


def carried(design, lift):
    """Where a lift puts the follower's point, from the cam's centre and the reported sizes."""
    if arm := design.cam.arm:
        return design.pivot - cmath.rect(arm, -lift / arm)
    return complex(design.offset, math.sqrt(design.base_radius**2 - design.offset**2) + lift)


def resting_lift(design, profile, degrees):
    """The lift of the follower, lowered onto `profile` when the cam has turned by `degrees`."""
    turned = profile * cmath.rect(1, design.cam.sense * math.radians(degrees))
    if design.cam.is_flat:
        return turned.imag.max() - design.base_radius
    body = shapely.Polygon(outline(turned))
    low, high = -0.01 * design.cam.stroke, 1.01 * design.cam.stroke
    for _ in range(20):
        middle = (low + high) / 2
        at = carried(design, middle)
        touches = body.distance(shapely.Point(at.real, at.imag)) <= design.roller_radius
        low, high = (middle, high) if touches else (low, middle)
    return low


def measured_pressure_angles(design, phase):
    """Between the pitch curve's chords and the follower's path, without any derivative."""
    states = phase.fine[5:-5:7]
    chords = np.diff(design.pitch(states))
    angles, lifts = ((each[1:] + each[:-1]) / 2 for each in (states.angle, states.lift))
    ways = np.array([carried(design, s + 1e-7) - carried(design, s - 1e-7) for s in lifts])
    along = chords * np.exp(1j * design.cam.sense * np.radians(angles)) / ways
    return np.degrees(np.arcsin(np.abs(along.real) / np.abs(along)))
