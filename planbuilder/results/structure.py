"""Mobility, groups, and the tables of links and pairs."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from planbuilder import limits
from planbuilder.construction.geometry import one
from planbuilder.construction.symbols import PointName
from planbuilder.kinematics.motion import Motion
from planbuilder.model.links import FRAME
from planbuilder.notation.table import Cell, Table
from planbuilder.notation.text import Rich, Script
from planbuilder.results.study import Study
from planbuilder.structure.aligning import FREEDOMS, self_aligning
from planbuilder.structure.chain import Pair
from planbuilder.structure.groups import Group

_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
NUMERALS = tuple("X" * (n // 10) + _UNITS[n % 10] for n in range(limits.LINKS + 1))
_DYAD_KINDS = ("RRR", "RRP", "RPR", "PRP", "RPP")
_PLANAR_FORMS = {"R": "revolute", "P": "prismatic", "H": "line_contact"}


def applies(study: Study) -> bool:
    return study.model.has_links


def aligning_forms(study: Study) -> dict[Pair, str]:
    scene, structure = study.mechanism.scene(), study.mechanism.structure
    places = {}
    for pair in (each.lower for each in structure.real_pairs()):
        places[pair] = (
            complex(one(scene.points[pair.at])),
            complex(one(scene.poses[pair.links[1]].axis)),
        )
    return self_aligning(structure, places)


def group_name(study: Study, group: Group) -> str:
    links = study.mechanism.structure.real_links(group)
    if group.assur_class == 1:
        links = [group.outer[0].other(group.links[0]), *links]
    return f"{NUMERALS[group.assur_class]}({','.join(map(study.notation.link, links))})"


def group_description(study: Study, group: Group) -> Rich:
    notation = study.notation
    if group.assur_class == 1:
        return notation.say("structure.primary")
    text = notation.say(
        "structure.group", numeral=NUMERALS[group.assur_class], order=len(group.outer)
    )
    if not group.is_dyad:
        return text
    letters = "".join(notation.word(f"structure.letter_{letter}") for letter in group.kind)
    number = _DYAD_KINDS.index(group.kind) + 1 if group.kind in _DYAD_KINDS else None
    return (
        text,
        ", ",
        notation.say("structure.kind", number=number, letters=letters) if number else letters,
    )


def formula(study: Study) -> str:
    return " → ".join(group_name(study, group) for group in study.mechanism.structure.groups)


def summary(study: Study) -> list[Rich]:
    """The counts with their formulas, as lines of text."""
    structure, say = study.mechanism.structure, study.notation.say
    n, lower, higher = structure.moving_links, structure.lower_pairs, structure.higher_pairs
    mobility, p5, p4 = structure.mobility, Script("p", "5"), Script("p", "4")
    forms = list(study.once(aligning_forms).values())
    constraints = [6 - FREEDOMS[form] for form in forms]
    counts = [(size, constraints.count(size)) for size in range(5, 0, -1) if size in constraints]
    terms = " + ".join(f"{size}·{count}" for size, count in counts)
    left = mobility - 6 * n + sum(constraints)
    contacts = (" + 2", Script("p", "2")) if higher else ()
    lines: list[Rich] = [
        say("structure.chebyshev"),
        ("W = 3n − 2", p5, " − ", p4, f" = 3·{n} − 2·{lower} − {higher} = {mobility}"),
        say("structure.formula"),
        formula(study),
        say("structure.class", numeral=NUMERALS[structure.assur_class]),
        say("structure.redundant"),
        (
            "q = W − 6n + 5",
            p5,
            *contacts,
            f" = {mobility} − 6·{n} + 5·{lower}",
            f" + 2·{higher}" if higher else "",
            f" = {structure.redundant_constraints}",
        ),
    ]
    if study.model.drives:
        lines.append(say("structure.aligned" if left == 0 else "structure.partly_aligned"))
        lines.append(f"q = {mobility} − 6·{n} + {terms} = {left}")
    return lines


def _roles(study: Study) -> Iterator[tuple[str, str, str]]:
    """Each link with its name and its kind of motion."""
    model, mechanism, chain = study.model, study.mechanism, study.mechanism.chain
    yield FRAME, "frame", "none"
    translating = mechanism.motion().velocity_plan.translating
    turning = _turning_fully(study)
    powered = [
        chain.slide_of(link)
        for d in model.drives
        if (link := d.link if d.is_linear else d.actuator)
    ]
    for link in (each for each in model.links if each != FRAME):
        is_pivoted = any(FRAME in chain.pins.get(name, ()) for name in chain.links[link].points)
        carries = any(
            p.links[0] == link and p.links[1] not in chain.stand_ins for p in chain.slides
        )
        carrier = chain.slide_of(link).links[0] if chain.links[link].slides_on else None
        if any(link in pair.links and FRAME not in pair.links for pair in powered):
            role = "cylinder" if carries else "piston"
        elif carrier == FRAME:
            role = "slider" if link in translating else "arc_slider"
        elif carrier:
            role = (
                ("turning_block" if link in turning else "swinging_block")
                if is_pivoted
                else "block"
            )
        elif not model.drives:
            role = "bar"
        elif is_pivoted:
            role = "slotted" if carries else "crank" if link in turning else "rocker"
        else:
            role = "coupler"
        motion = "rotation" if is_pivoted or role == "arc_slider" else "plane"
        yield (
            link,
            role,
            "none" if not model.drives else "translation" if link in translating else motion,
        )


def _turning_fully(study: Study) -> set[str]:
    mechanism = study.mechanism
    if not mechanism.is_rotary or mechanism.motion().singular[0] or not mechanism.turns_fully:
        return set()
    poses = mechanism.scene(mechanism.steps(72)).poses
    swings = {
        link: np.ptp(np.unwrap(np.angle(np.atleast_1d(pose.axis)))) for link, pose in poses.items()
    }
    return {link for link, swing in swings.items() if swing > 1.85 * np.pi}


def links_table(study: Study) -> Table:
    say, pairs = study.notation.say, study.mechanism.structure.real_pairs()
    rows: list[list[Cell]] = [
        [
            study.notation.link(link),
            say(f"structure.role_{role}"),
            say(f"structure.motion_{motion}"),
            str(sum(link in pair.links for pair in pairs)),
        ]
        for link, role, motion in _roles(study)
    ]
    header = [say(f"structure.column_{name}") for name in ("link", "role", "motion", "pairs")]
    return Table("links", say("structure.links"), header, rows)


def pairs_table(study: Study) -> Table:
    notation, forms = study.notation, study.once(aligning_forms)
    rows: list[list[Cell]] = []
    pairs = study.mechanism.structure.real_pairs()
    for pair in pairs:
        form = forms[pair.lower]
        is_shared = sum(other.at == pair.at for other in pairs) > 1
        rows.append(
            [
                notation.point(
                    PointName(pair.at), ",".join(map(notation.link, pair.links)) * is_shared
                ),
                "–".join(map(notation.link, pair.links)),
                notation.say(f"structure.form_{_PLANAR_FORMS[pair.kind]}"),
                "4" if pair.kind == "H" else "5",
                (notation.say(f"structure.form_{form}"), f" ({FREEDOMS[form]})"),
            ]
        )
    header = [
        notation.say(f"structure.column_{name}")
        for name in ("pair", "joins", "form", "class", "aligning")
    ]
    # A structure does not move, and has nothing to align.
    shown = slice(None if study.model.drives else -1)
    return Table(
        "pairs", notation.say("structure.pairs"), header[shown], [row[shown] for row in rows]
    )


def tables(study: Study, motion: Motion | None) -> list[Table]:
    structure, say = study.mechanism.structure, study.notation.say
    rows: list[list[Cell]] = [
        [say("structure.mobility_name"), str(structure.mobility)],
        [say("structure.redundant_name"), str(structure.redundant_constraints)],
        [say("structure.class_name"), NUMERALS[structure.assur_class]],
        [say("structure.formula_name"), formula(study)],
    ]
    return [
        Table(
            "structure",
            say("sheets.structure"),
            [say("results.quantity"), say("results.value")],
            rows,
        )
    ]


def add_json(document: dict[str, Any], study: Study, motion: Motion | None) -> None:
    structure, forms = study.mechanism.structure, study.once(aligning_forms)
    document["structure"] = {
        "mobility": structure.mobility,
        "redundant_constraints": structure.redundant_constraints,
        "class": structure.assur_class,
        "groups": [
            {"links": structure.real_links(group), "class": group.assur_class, "kind": group.kind}
            for group in structure.groups
            if group.assur_class > 1
        ],
        "formula": formula(study),
        "pairs": [
            {
                "pair": pair.kind,
                "at": pair.at,
                "links": list(pair.links),
                "self_aligning": forms[pair.lower],
            }
            for pair in structure.real_pairs()
        ],
    }
