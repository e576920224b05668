"""Made-up mechanisms that the reference cases do not cover."""

from tests.support.paths import CASES

CRANK = """format = 1
[links.1]
axis = ["A", "B"]
length = 0.04
mass = 2
inertia = 0.01
"""
DRIVE = "[drive]\nlink = 1\nangle = 60\nomega = 15\nepsilon = 20\n"
ECCENTRIC = CRANK + 'touches = { center = "B", radius = 0.06, guide = "face" }\n' + DRIVE
TRIAD_BASE = """[links.2]
axis = ["B", "E"]
length = 0.3
mass = 3
inertia = 0.02
[links.3]
axis = ["E", "F"]
length = 0.18
points.G = { notches = { E = 0.2, F = 0.22 }, side = "left" }
mass = 9
inertia = 0.08
"""
SPECIAL = {
    "triad with sliding leads": CRANK
    + DRIVE
    + TRIAD_BASE
    + """guides.slot = { through = "G", angle = 110 }
[links.4]
axis = ["F"]
slides_on = "rail"
points.S4 = [0.03, 0.02]
mass = 3
[links.5]
axis = ["D"]
slides_on = "slot"
points.S5 = [0.02, 0.01]
mass = 3
inertia = 0.02
[frame]
points = { A = [0, 0], D = [0.52, 0.36] }
guides.rail = { through = [0.46, -0.03], angle = -30 }
[assembly]
E = [0.32, 0.07]
F = [0.46, -0.03]
""",
    "eccentric and rocker": ECCENTRIC
    + """[frame]
points = { A = [0, 0], C = [-0.25, -0.1] }
[links.2]
axis = ["C", "D"]
length = 0.4
guides.face = { through = "C", angle = 0 }
mass = 4
inertia = 0.05
[assembly]
D = [0.13, 0.01]
""",
    "eccentric and tappet": ECCENTRIC
    + """[frame]
points = { A = [0, 0] }
guides.y = { through = [0.01, 0], angle = 90 }
[links.2]
axis = ["D"]
slides_on = "y"
guides.face = { through = [-0.08, 0], angle = 90 }
mass = 4
""",
    "driven slider": """format = 1
[frame]
guides.x = { through = [0, 0], angle = 0 }
guides.y = { through = [0, 0], angle = 90 }
[links.1]
axis = ["A"]
slides_on = "x"
points.S1 = [0.03, 0.02]
mass = 2
[links.2]
axis = ["A", "B"]
length = 0.5
mass = 5
inertia = 0.1
[links.3]
axis = ["B"]
slides_on = "y"
mass = 3
[drive]
link = 1
travel = 0.3
velocity = -0.5
acceleration = 2
[assembly]
B = [0, 0.4]
""",
    "driven coupler": """format = 1
[frame]
points = { A = [0, 0], D = [0.4, 0] }
[links.1]
axis = ["A", "B"]
length = 0.3
mass = 2
[links.2]
axis = ["B", "C"]
length = 0.15
mass = 1
inertia = 0.01
[links.3]
axis = ["D", "C"]
length = 0.32
mass = 2
[drive]
link = 2
angle = 10
omega = 5
[assembly]
B = [0.14, 0.27]
C = [0.29, 0.3]
""",
}


def case_text(name):
    return (CASES / f"{name}.toml").read_text(encoding="utf-8")


def with_actuator(angle, omega=0.0, epsilon=0.0):
    text = case_text("cylinder")
    drive = f"[drive]\nlink = 3\nangle = {angle}\nomega = {omega}\nepsilon = {epsilon}\n"
    head, tail = text[: text.index("[drive]")], text[text.index("[[loads]]") :]
    return f"{head}{drive}actuator = 2\n[assembly]\nP = [0.2, 0.14]\n{tail}"


BARE = """format = 1
[frame]
points = { O = [0, 0] }
guides.x = { through = [0, -2], angle = 0 }
[links.1]
axis = ["O", "A"]
length = 1
[links.2]
axis = ["A", "B"]
length = 3
[links.3]
axis = ["B"]
slides_on = "x"
[drive]
link = 1
angle = 0
omega = 1
[assembly]
B = [3, -2]
"""


EXCAVATOR = """format = 1
[frame]
points = { A = [0, 0], C = [0.5, -0.3] }
[links.1]
axis = ["A", "B"]
length = 3
points = { D = [1.2, 0.1], E = [1.5, 0.5] }
mass = 400
[links.2]
axis = ["B", "K"]
length = 1.8
points.F = [-0.5, 0.1]
mass = 200
inertia = 60
[links.3]
axis = ["C"]
guides.boom = { through = "C", angle = 0 }
[links.4]
axis = ["P", "D"]
length = 0.6
slides_on = "boom"
mass = 20
[links.5]
axis = ["E"]
guides.stick = { through = "E", angle = 0 }
mass = 30
[links.6]
axis = ["Q", "F"]
length = 0.8
slides_on = "stick"
[[drive]]
link = 1
angle = 35
omega = 0.2
actuator = 4
[[drive]]
link = 2
angle = -60
omega = -0.4
actuator = 6
[assembly]
P = [0.7, 0.2]
Q = [1.6, 1.8]
[[loads]]
link = 2
point = "K"
force = [2000, -5000]
"""


# The slider goes from x = 0.5 at 0° to x = 0.3 at 180°; its working stroke is that way.
ENGINE = """format = 1
gravity = 0
[frame]
points = { O = [0, 0] }
guides.x = { through = [0, 0], angle = 0 }
[links.1]
axis = ["O", "A"]
length = 0.1
[links.2]
axis = ["A", "B"]
length = 0.4
[links.3]
axis = ["B"]
slides_on = "x"
[drive]
link = 1
angle = 90
omega = 10
[assembly]
B = [0.4, 0]
[cycle]
start = 0
working = "negative"
"""
PUSH = '[[loads]]\nlink = 3\npoint = "B"\n'
TABLE = PUSH + "direction = 0\n"
WORKING = PUSH + "force = [1000, 0]\nworking_only = true\n"


FRICTION = '[friction]\npins = 0.1\nslides = 0.2\nradius = "10 mm"\nradii.O = "30 mm"\n'
