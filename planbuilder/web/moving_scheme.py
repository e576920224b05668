"""The mechanism for the animation: each link drawn once, and its place in every frame."""

from typing import Any

import numpy as np

from planbuilder.chapters.common.study import Study
from planbuilder.construction.geometry import one
from planbuilder.construction.symbols import PointName
from planbuilder.drawing.shapes import bounds, outline
from planbuilder.drawing.sketch import Sketch
from planbuilder.drawing.views.mechanism import scene_span
from planbuilder.drawing.views.scheme import Scheme
from planbuilder.linkage.kinematics.scene import Scene
from planbuilder.linkage.model.links import FRAME
from planbuilder.web.markup import block_svg, rich
from planbuilder.web.name_sides import name_sides

_EXTENT = 100.0
"""Millimetres that the whole motion spans, which sets the size of hinges and blocks."""


def numbers(values: np.ndarray, decimals: int = 2) -> list[float]:
    return np.round(values, decimals).tolist()


def moving_scheme(study: Study, sweep: Scene, count: int) -> dict[str, Any]:
    """Lengths are the drawing's millimetres, with y down as on a screen."""
    span = scene_span(sweep)
    mu = (max(span.real, span.imag) or study.mechanism.size) / _EXTENT
    scene, zeros = study.mechanism.scene(), np.zeros(count, complex)
    scheme = Scheme(Sketch(is_labelled=False), study.model, study.notation, mu, sweep)
    links = [link for link in study.model.links if link != FRAME]
    # Blocks come last, to cover their guides.
    links.sort(key=lambda link: bool(study.model.links[link].slides_on))
    for link in links:
        with scheme.sketch.view({"link": link}):
            scheme.links(scene, [link])
    with scheme.sketch.view({"link": FRAME}):
        # Given every position, it makes each rail as long as the travel.
        scheme.frame(sweep)
    block = scheme.sketch.finish()
    paths = {name: (at + zeros) / mu for name, at in sweep.points.items()}
    reached = list(paths.values())
    poses, lines = {}, []
    for group in block.groups:
        if (link := group.data.get("link", "")) and group.shapes:
            turn = (sweep.poses[link].axis + zeros) / one(scene.poses[link].axis)
            shift = (sweep.world(link, 0j) - turn * one(scene.world(link, 0j))) / mu
            drawn = np.concatenate([outline(shape) for shape in group.shapes])
            reached.append((shift[::6, None] + turn[::6, None] * drawn).ravel())
            angle = numbers(-np.angle(turn, deg=True))
            poses[link] = {"x": numbers(shift.real), "y": numbers(-shift.imag), "angle": angle}
            lines += _edges(scheme, link, zeros)
    low, high = bounds(np.concatenate(reached))
    sides = name_sides(np.array(list(paths.values())), lines, 5.0)
    return {
        "svg": block_svg(block, 0j, 1 + 0j),
        "box": numbers(np.array([low.real, -high.imag, high.real, -low.imag])),
        "poses": poses,
        "points": [
            _point(scheme, name, path) | {"side": side.tolist()}
            for (name, path), side in zip(paths.items(), sides, strict=True)
        ],
    }


def _edges(scheme: Scheme, link: str, zeros: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    """The lines that names must keep off."""
    sweep, shape = scheme.sweep, scheme.outline(link) if link != FRAME else None
    if shape is None:
        pivots = (
            (sweep.points[name] + zeros) / scheme.mu for name in sweep.chain.links[link].points
        )
        return [(at, at - 7j) for at in pivots]
    ends = [(bar[0], bar[-1]) for bar in shape.bars]
    ends += zip(shape.plate, np.roll(shape.plate, 1), strict=True)
    if sweep.chain.links[link].slides_on:
        ends.append((-7 * scheme.mu, 7 * scheme.mu))
    return [
        ((sweep.world(link, a) + zeros) / scheme.mu, (sweep.world(link, b) + zeros) / scheme.mu)
        for a, b in ends
    ]


def _point(scheme: Scheme, name: str, path: np.ndarray) -> dict[str, Any]:
    links = scheme.chain.links.values()
    is_center = any(link.center_name == name for link in links)
    return {
        "id": name,
        "name": rich(scheme.notation.point(PointName(name))),
        "kind": "hinge" if scheme.is_hinge(name) else "center" if is_center else "plain",
        "inBlock": any(link.slides_on and link.axis[0] == name for link in links),
        "moves": bool(np.abs(path - path[0]).max() > 1e-6),
        "x": numbers(path.real),
        "y": numbers(-path.imag),
    }
