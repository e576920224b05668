"""What each link is called, and how it moves."""

from collections.abc import Iterator

import numpy as np

from planbuilder.linkage.kinematics.mechanism import Mechanism
from planbuilder.linkage.model.links import FRAME
from planbuilder.linkage.structure.chain import Chain


def link_roles(mechanism: Mechanism) -> Iterator[tuple[str, str, str]]:
    """Each link with its name and its kind of motion."""
    model, chain = mechanism.model, mechanism.chain
    yield FRAME, "frame", "none"
    links = [link for link in model.links if link != FRAME]
    if not model.drives:
        yield from ((link, _standing_role(chain, link), "none") for link in links)
        return
    translating = mechanism.motion().velocity_plan.translating
    turning = _turning_fully(mechanism)
    powered = [chain.slide_of(drive.piston) for drive in model.drives if drive.piston]
    for link in links:
        is_pivoted = any(FRAME in chain.pins.get(name, ()) for name in chain.links[link].points)
        carries = any(
            p.links[0] == link and p.links[1] not in chain.stand_ins for p in chain.slides
        )
        carrier = chain.slide_of(link).links[0] if chain.links[link].slides_on else None
        if link in chain.rollers:
            yield link, "free_roller", "plane"
            continue
        if any(link in pair.links and FRAME not in pair.links for pair in powered):
            role = "cylinder" if carries else "piston"
        elif carrier == FRAME:
            role = "slider" if chain.slide_of(link).is_straight else "arc_slider"
        elif carrier and is_pivoted:
            role = "turning_block" if link in turning else "swinging_block"
        elif carrier:
            role = "block"
        elif is_pivoted:
            role = "slotted" if carries else "crank" if link in turning else "rocker"
        else:
            role = "coupler"
        motion = "rotation" if is_pivoted or role == "arc_slider" else "plane"
        yield link, role, "translation" if link in translating else motion


def _standing_role(chain: Chain, link: str) -> str:
    joints = sum(name in chain.pins for name in chain.links[link].points)
    if not chain.links[link].slides_on:
        return "bar" if joints <= 2 else "plate"
    return "roller" if joints == 1 and chain.slide_of(link).links[0] == FRAME else "slider"


def _turning_fully(mechanism: Mechanism) -> set[str]:
    if not mechanism.is_rotary or mechanism.motion().singular[0] or not mechanism.turns_fully:
        return set()
    poses = mechanism.scene(mechanism.steps(72)).poses
    swings = {
        link: np.ptp(np.unwrap(np.angle(np.atleast_1d(pose.axis)))) for link, pose in poses.items()
    }
    return {link for link, swing in swings.items() if swing > 1.85 * np.pi}
