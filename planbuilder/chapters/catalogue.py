"""The one list of chapters, in the order of the course."""

from planbuilder.chapters.balancing import BalancingChapter
from planbuilder.chapters.cam import CamChapter
from planbuilder.chapters.flywheel import FlywheelChapter
from planbuilder.chapters.forces import ForcesChapter
from planbuilder.chapters.gears import GearsChapter
from planbuilder.chapters.interface import Chapter
from planbuilder.chapters.kinematics import KinematicsChapter
from planbuilder.chapters.structure import StructureChapter
from planbuilder.chapters.truss import TrussChapter

CHAPTERS: tuple[Chapter, ...] = (
    StructureChapter(),
    KinematicsChapter(),
    ForcesChapter(),
    TrussChapter(),
    BalancingChapter(),
    FlywheelChapter(),
    CamChapter(),
    GearsChapter(),
)
