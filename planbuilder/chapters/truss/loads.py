"""Gathering loads and weights at the joints."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from planbuilder.chapters.truss.parts import External, JointLoad
from planbuilder.construction.geometry import one
from planbuilder.construction.symbols import Symbol
from planbuilder.core.tolerances import ROUNDING
from planbuilder.linkage.forces.actions import Action
from planbuilder.linkage.kinematics.scene import Scene


class Loading:
    """`pins` gives each link's joints, and `bars` names the links that have just two."""

    def __init__(
        self, scene: Scene, pins: Mapping[str, list[str]], bars: Sequence[str], size: float
    ) -> None:
        self.scene, self.pins, self.bars, self.size = scene, pins, bars, size
        self.at_ends: dict[tuple[str, str], complex] = defaultdict(complex)
        """By link and joint, the loads that were moved from the one to the other."""
        self.between: dict[str, list[External]] = defaultdict(list)
        """By link, the loads that no joint takes."""
        self._weights: dict[str, list[tuple[str, float, float]]] = defaultdict(list)

    def add(self, action: Action) -> None:
        value = one(action.value)
        if action.role not in ("weight", "load") or not value:
            return
        if action.is_couple:
            center = self.scene.world(action.link, self.scene.chain.links[action.link].center)
            couple = External(action.symbol, None, complex(one(center)), moment=value)
            self.between[action.link].append(couple)
            return
        at = complex(one(action.at))
        shares = self._shares(action, at)
        if not shares:
            self.between[action.link].append(External(action.symbol, action.point, at, value))
        for joint, share in shares.items():
            self.at_ends[action.link, joint] += share * value
            if action.role == "weight":
                self._weights[joint].append((action.link, share, share * abs(value)))

    def _shares(self, action: Action, at: complex) -> dict[str, float]:
        """A bar's weight goes to its ends by the lever rule. Other loads must stand on a joint."""
        places = {name: complex(one(self.scene.points[name])) for name in self.pins[action.link]}
        for name, place in places.items():
            if abs(place - at) < ROUNDING * self.size:
                return {name: 1.0}
        if action.role != "weight" or action.link not in self.bars or action.link in self.between:
            return {}
        (first, start), (second, end) = places.items()
        share = (at - start) / (end - start)
        return {first: 1 - share.real, second: share.real} if abs(share.imag) < ROUNDING else {}

    def joint_loads(self) -> list[JointLoad]:
        loads = []
        for name in sorted({joint for _, joint in self.at_ends}, key=self._from_left):
            parts = [force for (_, joint), force in self.at_ends.items() if joint == name]
            weights = self._weights[name]
            if abs(sum(parts)) > ROUNDING * sum(map(abs, parts)):
                load = JointLoad(
                    Symbol("P", (name,), vector=True),
                    name,
                    complex(one(self.scene.points[name])),
                    sum(parts),
                    weight=sum(weight for _, _, weight in weights),
                    masses=tuple((link, round(share, 9)) for link, share, _ in weights),
                )
                loads.append(load)
        return loads

    def _from_left(self, joint: str) -> tuple[float, float, str]:
        at = complex(one(self.scene.points[joint])) / self.size
        return round(at.real, 6), round(at.imag, 6), joint
