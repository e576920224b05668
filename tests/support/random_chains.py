"""Seeded random mechanisms: a crank and dyads of all five kinds, attached to any earlier links.

Each is laid out in one position first, and its dimensions are read off that layout.
"""

import cmath
import math
import random
from dataclasses import dataclass

import numpy as np
import tomlkit

from planbuilder import InputError
from planbuilder.linkage.kinematics.mechanism import Mechanism
from planbuilder.project.reader import parse_project

KINDS = ("RRR", "RRP", "RPR", "PRP", "RPP")


@dataclass
class RandomChain:
    text: str
    poses: dict
    """Each moving link's origin and angle in radians, at the drive's position."""

    def model(self, extra="", language="en"):
        return parse_project(self.text + extra, language=language)


def _pair(z, digits=4):
    return [round(z.real, digits), round(z.imag, digits)]


class _Builder:
    def __init__(self, rng):
        self.rng = rng
        self.names = iter(
            [*"ABCDEFGHKLMNQTUVW", *(f"{c}{n}" for n in range(1, 99) for c in "ABCDE")]
        )
        self.poses = {"0": (0j, 0.0)}
        self.tables = {"0": {"points": {"O": [0, 0]}}}
        self.places = {"O": 0j}
        self.owners = {"O": "0"}
        pin = cmath.rect(rng.uniform(0.06, 0.12), self.angle())
        self.link("O", self.name(pin))

    def angle(self):
        return self.rng.uniform(-math.pi, math.pi)

    def offset(self, least, most):
        return cmath.rect(self.rng.uniform(least, most), self.angle())

    def name(self, place):
        name = next(self.names)
        self.places[name] = place
        return name

    def local(self, link, place):
        origin, angle = self.poses[link]
        return (place - origin) * cmath.rect(1, -angle)

    def link(self, first, second=None, angle=None):
        link, origin = str(len(self.poses)), self.places[first]
        self.tables[link] = {"axis": [first]}
        if second:
            length, angle = cmath.polar(self.places[second] - origin)
            self.tables[link] = {"axis": [first, second], "length": round(length, 4)}
        self.poses[link] = (origin, angle)
        for name in self.tables[link]["axis"]:
            self.owners.setdefault(name, link)
        return link

    def attach(self, link, place):
        name = self.name(place)
        self.tables[link].setdefault("points", {})[name] = _pair(self.local(link, place))
        self.owners[name] = link
        return name

    def pin_on(self, link):
        """A point of `link`: one that it has, or a new one."""
        own = [name for name, owner in self.owners.items() if owner == link]
        if link == "0":
            return self.attach(link, self.last + self.offset(0.25, 0.45))
        if own and (link == "1" or self.rng.random() < 0.3):
            return own[-1]
        if "length" in self.tables[link] and self.rng.random() < 0.5:
            origin, angle = self.poses[link]
            share = self.rng.choice((0.6, 0.7, 1.3, 1.4))
            return self.attach(
                link, origin + cmath.rect(self.tables[link]["length"] * share, angle)
            )
        return self.attach(link, self.poses[link][0] + self.offset(0.1, 0.25))

    def slide(self, slider, carrier, origin_shift=0.0):
        origin, angle = self.poses[slider]
        through = self.local(carrier, origin + cmath.rect(origin_shift, angle))
        name = f"g{slider}"
        degrees = round(math.degrees(angle - self.poses[carrier][1]), 1)
        self.tables[carrier].setdefault("guides", {})[name] = {
            "through": _pair(through),
            "angle": degrees,
        }
        self.tables[slider]["slides_on"] = name

    def across(self, angle):
        return angle + self.rng.choice((-1, 1)) * self.rng.uniform(0.9, 2.2)

    def dyad(self, kind):
        rng, links = self.rng, list(self.poses)
        moving = rng.choice(links[1:][-2:] if rng.random() < 0.8 else links[1:])
        other = (
            "0" if rng.random() < 0.7 else rng.choice([each for each in links if each != moving])
        )
        if kind == "PRP":
            origin, angle = self.poses[moving]
            joint = self.name(
                origin + cmath.rect(rng.uniform(0.15, 0.3), angle) + self.offset(0, 0.04)
            )
            angle += rng.choice((0, 0, rng.uniform(-1, 1)))
            self.slide(self.link(joint, angle=angle), moving, -0.1)
            self.slide(self.link(joint, angle=self.across(angle)), other)
            return
        first = self.pin_on(moving)
        self.last = start = self.places[first]
        if kind == "RRR":
            second = self.pin_on(other)
            ratio = complex(rng.uniform(0.2, 0.8), rng.choice((-1, 1)) * rng.uniform(0.45, 0.8))
            joint = self.name(start + (self.places[second] - start) * ratio)
            self.link(first, joint)
            self.link(second, joint)
        elif kind == "RRP":
            joint = self.name(start + (rod := self.offset(0.28, 0.5)))
            self.link(first, joint)
            self.slide(self.link(joint, angle=cmath.phase(rod) + rng.uniform(-0.5, 0.5)), other)
        elif kind == "RPR":
            second = self.pin_on(other)
            if rng.random() < 0.3:
                first, second = second, first
            pivot, pin = self.places[second], self.places[first]
            angle = cmath.phase(pin - pivot) + rng.choice((0, 0, rng.uniform(-0.25, 0.25)))
            block = self.link(first, angle=angle)
            end = self.name(pivot + cmath.rect(abs(pin - pivot) * rng.choice((0.55, 1.5)), angle))
            self.slide(block, self.link(second, end), -0.1)
        else:
            angle = self.angle()
            block = self.link(first, angle=angle)
            way = self.across(angle)
            yoke = self.link(
                self.name(start + cmath.rect(0.1, angle) + cmath.rect(0.22, way)), angle=way
            )
            self.slide(block, yoke)
            self.slide(yoke, other)

    def document(self):
        rng, links = self.rng, {k: v for k, v in self.tables.items() if k != "0"}
        for table in links.values():
            if rng.random() < 0.8:
                table["mass"] = round(rng.uniform(1, 20), 1)
                table["inertia"] = round(table["mass"] * table.get("length", 0.1) ** 2 / 10, 4)
        last = list(links)[-1]
        drive = {"link": 1, "angle": round(math.degrees(self.poses["1"][1]), 1)}
        drive |= {
            "omega": rng.choice((-1, 1)) * rng.randint(5, 30),
            "epsilon": rng.choice((0, 0, rng.randint(-90, 90))),
        }
        loads = [
            {
                "link": int(last),
                "point": links[last]["axis"][-1],
                "force": _pair(self.offset(200, 3000), 0),
            }
        ]
        if rng.random() < 0.4:
            loads.append({"link": int(rng.choice(list(links))), "moment": rng.randint(-60, 60)})
        hints = {
            name: _pair(place, 3) for name, place in self.places.items() if self.owners[name] != "0"
        }
        return {
            "format": 1,
            "title": "Random chain",
            "frame": self.tables["0"],
            "links": links,
            "drive": drive,
            "assembly": hints,
            "loads": loads,
        }


def random_chain(seed, dyads=None, kinds=None, full_turn=False):
    """A well-conditioned mechanism. With `full_turn`, its crank turns all the way round."""
    rng = random.Random(seed)
    count = dyads or rng.choice((1, 2, 2, 2, 3))
    for _ in range(2000):
        builder = _Builder(rng)
        for kind in kinds or rng.choices(KINDS, k=count):
            builder.dyad(kind)
        chain = RandomChain(
            tomlkit.dumps(builder.document()), {k: v for k, v in builder.poses.items() if k != "0"}
        )
        try:
            mechanism = Mechanism(chain.model())
            scene = mechanism.scene(mechanism.steps(72) if full_turn else None)
        except InputError:
            continue
        if min(np.min(margin) for margin in scene.margins) > 0.08:
            return chain
    raise AssertionError(f"no mechanism for seed {seed}")
