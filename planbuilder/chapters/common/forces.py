"""The force analysis as a project asks for it."""

from planbuilder.chapters.common.study import Study
from planbuilder.linkage.forces.analysis import Forces, analyse_forces
from planbuilder.linkage.forces.load_notices import load_notices
from planbuilder.linkage.kinematics.motion import Motion


def forces_of(study: Study, motion: Motion) -> Forces:
    """At the positions of `motion`, with the drive's own speed or with a chapter's law."""
    for notice in load_notices(study.cycle):
        study.notify(notice)
    if study.model.motion_law is None:
        return analyse_forces(study.cycle, motion)
    law = study.model.motion_law(study.cycle, motion.drive)
    true_motion = study.mechanism.motion(
        motion.drive, speed=law.omega, acceleration=law.epsilon, hand=motion.scene.hand
    )
    return analyse_forces(study.cycle, true_motion, law.added_inertia)
