"""What every kind of group provides."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

from planbuilder.construction.geometry import Reals
from planbuilder.linkage.kinematics.plan import Plan
from planbuilder.linkage.kinematics.scene import Scene
from planbuilder.linkage.structure.groups import Group


class Solver(ABC):
    signs_are_assemblies = True
    """False where the group has one assembly, and its sign only tells which way two lines cross."""

    def __init__(self, group: Group) -> None:
        self.group = group

    def assemblies(self, scene: Scene) -> Sequence[Any]:
        """The candidates for `place` at the scene's one position, the usual one first."""
        return (1, -1)

    @abstractmethod
    def place(self, scene: Scene, assembly: Any) -> Reals:
        """Settle the group's links and return the margin by which they assemble."""

    @abstractmethod
    def move(self, plan: Plan) -> None:
        """Find each link's rate and its base points on the plan."""
