"""Reading a sheet back from its SVG, and judging its lettering by geometry alone."""

import re
from dataclasses import dataclass
from xml.etree import ElementTree

import numpy as np
import shapely

NS = "{http://www.w3.org/2000/svg}"


def _strokes(element):
    tag, get = element.tag.removeprefix(NS), element.get
    if tag == "line":
        return [np.array([[get("x1"), get("y1")], [get("x2"), get("y2")]], float)]
    if tag == "circle":
        turn = np.linspace(0, 2 * np.pi, 49)
        return [
            np.c_[np.cos(turn), np.sin(turn)] * float(get("r"))
            + [float(get("cx")), float(get("cy"))]
        ]
    strokes = []
    for piece in get("d", "").split("M")[1:]:
        points = np.array(re.findall(r"[-\d.]+", piece), float).reshape(-1, 2)
        strokes.append(
            np.vstack([points, points[:1]]) if "Z" in piece or len(points) == 1 else points
        )
    return strokes


@dataclass
class Faults:
    texts: int
    overlapping: list
    crossed: list
    outside: list

    def __bool__(self):
        return bool(self.overlapping or self.crossed or self.outside)


class Svg:
    def __init__(self, data):
        self.root = ElementTree.fromstring(data)

    def views(self, kind):
        return self.root.findall(f".//{NS}g[@data-view='{kind}']")

    @staticmethod
    def points(view):
        """Each data-point in millimetres, with y up."""
        circles = view.findall(f".//{NS}circle[@data-point]")
        return {
            c.get("data-point"): complex(float(c.get("cx")), -float(c.get("cy"))) for c in circles
        }

    @property
    def texts(self):
        return [group.get("data-text") for group in self.root.iterfind(f".//{NS}g[@data-text]")]

    def faults(self):
        """Lettering that overlaps lettering, has a line through it, or leaves the frame."""
        names, hulls, lines, framed = [], [], [], []
        inside = None
        for group in self.root.find(f"{NS}g"):
            is_frame = group.get("data-frame") is not None
            for element in group:
                if element.get("data-text") is None:
                    strokes = [shapely.linestrings(stroke) for stroke in _strokes(element)]
                    lines += strokes
                    framed += [] if is_frame else [("line", stroke) for stroke in strokes]
                    inside = inside or (
                        shapely.envelope(strokes[0]).buffer(0.01) if is_frame else None
                    )
                elif ink := [stroke for path in element for stroke in _strokes(path)]:
                    names.append(element.get("data-text"))
                    hulls.append(shapely.convex_hull(shapely.multipoints(np.vstack(ink))))
                    framed += [] if is_frame else [(names[-1], hulls[-1])]
        pairs = shapely.STRtree(hulls).query(hulls, predicate="intersects").T
        crossed = np.unique(shapely.STRtree(lines).query(hulls, predicate="intersects")[0])
        return Faults(
            len(names),
            [(names[a], names[b]) for a, b in pairs if a < b],
            [names[index] for index in crossed],
            [name for name, shape in framed if inside and not inside.contains(shape)],
        )


def sheet_svgs(model, name, paper=None):
    """The pages of one sheet."""
    from planbuilder.chapters.common.study import Study
    from planbuilder.project.publishing import sheet_files

    return [Svg(data) for data in sheet_files(Study(model), [name], paper, ["svg"]).values()]
