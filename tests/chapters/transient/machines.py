"""Machines whose motion can be found without the program."""

import re

from planbuilder.chapters.common.study import Study
from planbuilder.project.reader import parse_project
from planbuilder.project.report import asked_motion, json_document
from planbuilder.project.starters import starter_text

PRESS = starter_text("hot-press", "en")
MANIPULATOR = re.sub(r"(?s)\[gears\].*(?=\[sheet\])", "", starter_text("manipulator", "en"))


def rotor(transient, omega=0, more="", angle=0):
    """A balanced wheel of 2 kg·m²."""
    return f"""
        language = "en"
        frame.points.O = [0, 0]
        links.1 = {{ axis = ["O", "A"], length = 0.5, center = "O", inertia = 2 }}
        drive = {{ link = 1, angle = {angle}, omega = {omega} }}
        {more}
        [transient]
        {transient}
    """


def pendulum(transient, angle=0, omega=0, more=""):
    """A point of 3 kg on an arm of 0.5 m."""
    wheel = rotor(transient, omega, more, angle)
    return wheel.replace('center = "O", inertia = 2', 'center = "A", mass = 3')


def ladder(transient, more=""):
    """A piston of 4 kg pushes the foot of a light rod of 1 m, and so lifts a slider of 10 kg."""
    return f"""
        language = "en"
        {more}
        [frame]
        points.O = [0, 0]
        guides = {{ x = {{ through = "O", angle = 0 }}, y = {{ through = "O", angle = 90 }} }}
        [links]
        1 = {{ axis = ["A"], slides_on = "x", mass = 4 }}
        2 = {{ axis = ["A", "B"], length = 1 }}
        3 = {{ axis = ["B"], slides_on = "y", mass = 10 }}
        [drive]
        link = 1
        travel = 0.8
        velocity = 0
        [assembly]
        B = [0, 0.6]
        [transient]
        {transient}
    """


def changed(text, *pairs):
    for old, new in pairs:
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    return text


def solved(text, cycle=False):
    study = Study(parse_project(text, language="en"))
    return json_document(study, asked_motion(study, cycle=cycle))


def run(text):
    return solved(text)["transient"]
