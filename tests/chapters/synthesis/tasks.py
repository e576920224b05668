"""Tasks of synthesis as they are given: first guesses, and no size that is asked for."""


def slider_crank(parameters, synthesis, rod="l", offset=0, drive="angle = 40\nrpm = 60", more=""):
    return f"""
parameters = {{ {parameters} }}
frame = {{ points = {{ O = [0, 0] }}, guides.x = {{ through = [0, "{offset}"], angle = 0 }} }}
links.1 = {{ axis = ["O", "A"], length = "r" }}
links.2 = {{ axis = ["A", "B"], length = "{rod}" }}
links.3 = {{ axis = ["B"], slides_on = "x" }}
assembly.B = [1, 0]
{more}
[drive]
link = 1
{drive}
[synthesis]
{synthesis}
"""


def four_bar(parameters, synthesis, pivot='"x", "y"', hint="1, 1", speed="rpm = 60", more=""):
    return f"""
parameters = {{ {parameters} }}
frame.points = {{ O = [0, 0], C = [{pivot}] }}
links.1 = {{ axis = ["O", "A"], length = "r" }}
links.2 = {{ axis = ["A", "B"], length = "l" }}
links.3 = {{ axis = ["C", "B"], length = "c" }}
assembly.B = [{hint}]
{more}
[drive]
link = 1
angle = 60
{speed}
[synthesis]
{synthesis}
"""


def shaper(r=0.08, l=0.3, beta=-40, n=50):  # noqa: E741
    return f"""
parameters = {{ r = {r}, l = {l}, beta = {beta}, n = {n} }}
frame.points = {{ O = [0, 0], C = ["0.3*cos(beta)", "0.3*sin(beta)"] }}
frame.guides.x = {{ through = [0, 0.4677], angle = 0 }}
links.1 = {{ axis = ["O", "A"], length = "r" }}
links.2 = {{ axis = ["A", "B"], length = "l" }}
links.3 = {{ axis = ["C", "D"], length = 0.7, points.B = [0.5, 0] }}
links.4 = {{ axis = ["D"], slides_on = "slot" }}
links.5 = {{ axis = ["E"], slides_on = "x", guides.slot = {{ through = "E", angle = 90 }} }}
drive = {{ link = 1, angle = 160, rpm = "-n" }}
assembly.B = [0.17, 0.27]
[synthesis]
find = ["r", "l", "beta", "n"]
stroke = 0.3
time_ratio = 1.4
even_swing = {{ link = 3, about = 90 }}
working_speed = 0.5
"""


def slotted_link(parameters, synthesis):
    return f"""
parameters = {{ {parameters} }}
frame = {{ points = {{ O = [0, 0], C = [0, "-d"] }}, guides.x = {{ through = [0, "h"] }} }}
links.1 = {{ axis = ["O", "A"], length = "r" }}
links.2 = {{ axis = ["A"], slides_on = "slot" }}
links.3 = {{ axis = ["C", "D"], length = "c", guides.slot = {{ through = "C" }} }}
links.4 = {{ axis = ["D", "E"], length = "l" }}
links.5 = {{ axis = ["E"], slides_on = "x" }}
drive = {{ link = 1, angle = 40, rpm = -72 }}
assembly = {{ D = [0.1, 0.3], E = [2, 0.3] }}
[synthesis]
{synthesis}
"""


def cylinder(parameters, synthesis, drive="link = 2, travel = 0.7, velocity = 0.1"):
    return f"""
parameters = {{ {parameters} }}
frame.points = {{ C = [0, 0], A = ["x", "y"] }}
links.1 = {{ axis = ["C", "B"], length = "r" }}
links.2 = {{ axis = ["B"], slides_on = "bore" }}
links.3 = {{ axis = ["A"], guides.bore = {{ through = "A", angle = 0 }} }}
drive = {{ {drive} }}
assembly.B = [0.2, 0.3]
[synthesis]
{synthesis}
"""


def positions(drives, places, link=3):
    pairs = zip(drives, places, strict=True)
    rows = (f'{{ drive = "{drive}", link = {link}, at = "{at}" }}' for drive, at in pairs)
    return f"positions = [{', '.join(rows)}]"


FEEDER = slider_crank(
    'r = "50 mm"', 'find = ["r"]\nmean_speed = 0.14', "5.8*r", drive="angle = 180\nrpm = -32"
)
HOT_PRESS = slider_crank("r = 0.1", 'find = ["r"]\nstroke = 0.4', "4.7*r")
ENGINE = slider_crank(
    "r = 0.1", 'find = ["r"]\nmean_speed = 5', "3.8*r", drive="angle = 180\nrpm = -1300"
)
MANIPULATOR = """
parameters.r = 0.5
frame.points = { C = [0, 0], K = [3, 0], A = ["1.529*cos(45.42)", "1.529*sin(45.42)"] }
links.2 = { axis = ["B"], slides_on = "bore" }
links.3 = { axis = ["A"], guides.bore = { through = "A", angle = 0 } }
links.4 = { axis = ["D", "E"], length = 0.961 }
links.5 = { axis = ["K", "E"], length = 2.35 }
drive = { link = 1, angle = -10.884, omega = 0, actuator = 2 }
assembly.E = [0.8, -0.8]
synthesis = { find = ["r"], cylinder = { stroke = 0.6, swing = 90 } }
[links.1]
axis = ["C", "D"]
length = 0.386
points.B = { from = "C", distance = "r", angle = 90 }
"""
TWO_POSITIONS = slider_crank(
    "r = 0.1, s = 0.3",
    'find = ["r", "s"]\n' + positions((60, 150), ("s", "s - 0.15")),
    "2.5*r",
    "0.4*r",
)


def rocker_exercise(r=0.2, l=1, x=0.7):  # noqa: E741
    conditions = "time_ratio = 1.2\nextremes = { link = 3, at = [50, 110] }"
    given = f"r = {r}, l = {l}, x = {x}, y = -0.1, c = 0.5"
    return four_bar(given, f'find = ["r", "l", "x"]\n{conditions}')
