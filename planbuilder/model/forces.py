"""The ``[forces]`` and ``[friction]`` sections: options of the force analysis."""

from collections.abc import Mapping
from dataclasses import dataclass

from planbuilder.model.drives import read_position_numbers
from planbuilder.model.links import Link
from planbuilder.model.section import Section


@dataclass(frozen=True)
class ForceOptions:
    positions: tuple[str, ...] | None = None


def read_force_options(root: Section, links: Mapping[str, Link]) -> ForceOptions:
    return ForceOptions(read_position_numbers(root.section("forces"), "positions"))
