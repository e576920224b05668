"""The one list of chapters, in the order of the course."""

from planbuilder.chapters.balancing import BalancingChapter
from planbuilder.chapters.cam import CamChapter
from planbuilder.chapters.centers import CentersChapter
from planbuilder.chapters.flywheel import FlywheelChapter
from planbuilder.chapters.forces import ForcesChapter
from planbuilder.chapters.gears import GearsChapter
from planbuilder.chapters.interface import Chapter
from planbuilder.chapters.kinematics import KinematicsChapter
from planbuilder.chapters.structure import StructureChapter
from planbuilder.chapters.synthesis import SynthesisChapter
from planbuilder.chapters.transfer import TransferChapter
from planbuilder.chapters.transient import TransientChapter
from planbuilder.chapters.truss import TrussChapter

CHAPTERS: tuple[Chapter, ...] = (
    StructureChapter(),
    SynthesisChapter(),
    KinematicsChapter(),
    CentersChapter(),
    TransferChapter(),
    ForcesChapter(),
    TrussChapter(),
    BalancingChapter(),
    FlywheelChapter(),
    TransientChapter(),
    CamChapter(),
    GearsChapter(),
)
