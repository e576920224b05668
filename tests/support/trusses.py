"""Project files of trusses from the places of their joints, and the method of joints."""

from dataclasses import dataclass, field, replace

import numpy as np

from planbuilder.project.reader import parse_project


@dataclass(frozen=True)
class Sketched:
    """`rollers` gives the angle of each roller's guide. Bars are numbered from 1 as listed."""

    joints: dict
    bars: list
    pins: list
    rollers: dict
    loads: dict = field(default_factory=dict)
    mass: float = 0.0
    extra: str = ""
    language: str = "en"

    def but(self, **changes):
        return replace(self, **changes)

    @property
    def text(self):
        def place(name):
            return f"[{complex(self.joints[name]).real!r}, {complex(self.joints[name]).imag!r}]"

        lines = ["format = 1", f'language = "{self.language}"', "[frame]"]
        lines += [f"points.{name} = {place(name)}" for name in self.pins]
        for name, angle in self.rollers.items():
            lines.append(f"guides.g{name} = {{ through = {place(name)}, angle = {angle} }}")
        lines.append("[links]")
        for number, (a, b) in enumerate(self.bars, 1):
            size = f"length = {abs(self.joints[a] - self.joints[b])!r}, mass = {self.mass}"
            lines.append(f'{number} = {{ axis = ["{a}", "{b}"], {size} }}')
        for number, name in enumerate(self.rollers, len(self.bars) + 1):
            lines.append(f'{number} = {{ axis = ["{name}"], slides_on = "g{name}" }}')
        lines += ["[assembly]", *(f"{name} = {place(name)}" for name in self.joints)]
        for name, force in self.loads.items():
            link = next(n for n, ends in enumerate(self.bars, 1) if name in tuple(ends))
            lines += ["[[loads]]", f"link = {link}", f'point = "{name}"']
            lines.append(f"force = [{complex(force).real!r}, {complex(force).imag!r}]")
        return "\n".join([*lines, self.extra])

    @property
    def model(self):
        return parse_project(self.text)

    def by_joints(self):
        """Bar forces in their order, and the reaction of each support."""
        names = list(self.joints)
        columns, loads = [], np.array([self.loads.get(name, 0) for name in names], complex)

        def column(**forces):
            columns.append(np.array([forces.get(name, 0) for name in names], complex).view(float))

        for a, b in self.bars:
            way = (self.joints[b] - self.joints[a]) / abs(self.joints[b] - self.joints[a])
            column(**{a: way, b: -way})
            loads[[names.index(a), names.index(b)]] -= 1j * 9.81 * self.mass / 2
        held = [(name, way) for name in self.pins for way in (1, 1j)]
        held += [(name, 1j * np.exp(1j * np.radians(a))) for name, a in self.rollers.items()]
        for name, way in held:
            column(**{name: way})
        sizes = np.linalg.solve(np.array(columns).T, -loads.view(float))
        reactions = {}
        for (name, way), size in zip(held, sizes[len(self.bars) :], strict=True):
            reactions[name] = reactions.get(name, 0) + way * size
        return sizes[: len(self.bars)], reactions


def warren(panels):
    joints = {f"L{n}": 2.0 * n for n in range(panels + 1)}
    joints |= {f"U{n}": 2 * n + 1 + 1.5j for n in range(panels)}
    bars = [(f"L{n}", f"L{n + 1}") for n in range(panels)]
    bars += [(f"L{n + side}", f"U{n}") for n in range(panels) for side in (0, 1)]
    bars += [(f"U{n}", f"U{n + 1}") for n in range(panels - 1)]
    loads = {f"U{n}": -1000j * (n % 3 + 1) for n in range(panels)}
    return Sketched(joints, bars, ["L0"], {f"L{panels}": 0}, loads)


def random_strip(random):
    """Triangles added one to another between two uneven chords, with loads in any direction."""
    plain = warren(int(random.integers(1, 6)))
    joints = {n: at + complex(*random.uniform(-0.35, 0.35, 2)) for n, at in plain.joints.items()}
    loads = {n: complex(*random.uniform(-900, 900, 2)) for n in joints if random.random() < 0.5}
    rollers = dict.fromkeys(plain.rollers, float(random.choice([0, 30, -20])))
    mass = float(random.choice([0, 12]))
    return plain.but(joints=joints, loads=loads or plain.loads, rollers=rollers, mass=mass)


KING_POST = Sketched(
    {"A": 0, "B": 8, "C": 4, "D": 4 + 3j},
    ["AC", "CB", "AD", "DB", "CD"],
    ["A"],
    {"B": 0},
    {"D": -6000j},
)
CANTILEVER = Sketched(
    {"A": 0, "B": 2j, "C": 2, "D": 2 + 2j, "E": 4, "G": 4 + 1j, "H": 6},
    ["AC", "BD", "AD", "CD", "CE", "DG", "CG", "EG", "EH", "GH"],
    ["A", "B"],
    {},
    {"H": -4000j, "G": -2000j, "C": -3000j},
)
ON_SUPPORT_BARS = Sketched(
    {"A": 0, "B": 6, "C": 3, "D": 3 + 2j, "K": -1j, "L": -1, "M": 6.6 - 0.8j},
    ["AC", "CB", "AD", "DB", "CD", "KA", "LA", "MB"],
    ["K", "L", "M"],
    {},
    {"D": 1000 - 2000j, "C": -1500j},
)
THREE_HINGED = Sketched(
    {"A": 0, "B": 8, "C": 4 + 4j, "D": 3j, "E": 2 + 2.5j, "G": 8 + 3j, "H": 6 + 2.5j},
    ["AD", "AE", "DE", "DC", "EC", "BG", "BH", "GH", "GC", "HC"],
    ["A", "B"],
    {},
    {"D": 2000, "C": -5000j, "G": -3000j},
)
# A Polonceau roof: past its first joints every joint has three unknown bars.
POLONCEAU = Sketched(
    {"A": 0, "B": 16, "T": 8 + 4j, "C": 2 + 1j, "D": 4 + 2j, "E": 6 + 3j, "F": 2.5, "G": 5}
    | {"H": 6.5 + 2j, "K": 14 + 1j, "L": 12 + 2j, "M": 10 + 3j, "N": 13.5, "Q": 11, "U": 9.5 + 2j},
    [
        *("AC", "CD", "DE", "ET", "AF", "FG", "GH", "HT", "CF", "FD", "DG", "DH", "EH", "GQ"),
        *("BK", "KL", "LM", "MT", "BN", "NQ", "QU", "UT", "KN", "NL", "LQ", "LU", "MU"),
    ],
    ["A"],
    {"B": 0},
    {**dict.fromkeys("CDETMLK", -2000j), "A": -1000j, "B": -1000j},
)
# One triangle hung inside another: no joint has fewer than three bars.
NESTED = Sketched(
    {"A": 0, "B": 8, "C": 4 + 7j, "D": 2 + 1.6j, "E": 5.5 + 1j, "F": 4.4 + 4j},
    ["AB", "BC", "CA", "DE", "EF", "FD", "AD", "BE", "CF"],
    ["A"],
    {"B": 0},
    {"C": 1000 - 3000j},
)
BRACKET = Sketched({"A": 0, "B": 3j, "C": 4}, ["AC", "BC"], ["A", "B"], {}, {"C": -300j})
TRUE_TRUSSES = {
    "king-post": KING_POST,
    "cantilever": CANTILEVER,
    "on-support-bars": ON_SUPPORT_BARS,
    "three-hinged": THREE_HINGED,
    "polonceau": POLONCEAU,
    "nested": NESTED,
    "bracket": BRACKET,
    "heavy-warren": warren(4).but(mass=20.0),
    "heavy-on-support-bars": ON_SUPPORT_BARS.but(mass=20.0),
}

CROSSED = Sketched(
    {"A": 0, "B": 4, "C": 4 + 3j, "D": 3j},
    ["AB", "BC", "AC", "BD", "AD"],
    ["A"],
    {"B": 0},
    {"C": 500, "D": -800j},
)
# A crane's jib, hung from a wall by a tie and loaded past it.
JIB = """
format = 1
[frame]
points = { A = [0, 0], B = [0, 3] }
[links]
1 = { axis = ["A", "D"], length = 6, points.C = [4, 0], mass = 50 }
2 = { axis = ["B", "C"], length = 5 }
[assembly]
C = [4, 0]
[[loads]]
link = 1
point = "D"
force = [0, -1000]
[[loads]]
link = 1
moment = 300
"""
PLATE = """
format = 1
[frame]
points = { K = [0, -2], L = [-2, 0], M = [5, -2] }
[links]
1 = { axis = ["A", "B"], length = 4, points.C = [0, 3] }
2 = { axis = ["K", "A"], length = 2 }
3 = { axis = ["L", "C"], length = "sqrt(13)" }
4 = { axis = ["M", "B"], length = "sqrt(5)" }
[assembly]
A = [0, 0]
B = [4, 0]
C = [0, 3]
[[loads]]
link = 1
point = "C"
force = [700, -1000]
"""
CLAMPED_SLIDE = """
format = 1
[frame]
points = { A = [0, 0] }
guides.y = { through = [4, 0], angle = 90 }
[links]
1 = { axis = ["A", "C"], length = 2.5 }
2 = { axis = ["B"], points.C = [0, 2], slides_on = "y" }
[assembly]
C = [2, 1.5]
[[loads]]
link = 1
point = "C"
force = [0, -1000]
"""
