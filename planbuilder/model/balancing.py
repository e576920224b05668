"""The ``[balancing]`` section: counterweights."""

from collections.abc import Mapping
from dataclasses import dataclass

from planbuilder.model.links import Link
from planbuilder.model.section import Section


@dataclass(frozen=True)
class Balancing:
    pass


def read_balancing(section: Section, links: Mapping[str, Link]) -> Balancing:
    section.allow()
    return Balancing()
