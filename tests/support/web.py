"""Calling the page's routes, and simulating a photo of a sheet."""

import io
import json
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageDraw, ImageFilter

from planbuilder.chapters.common.study import Study
from planbuilder.drawing.export.pdf import to_png
from planbuilder.drawing.export.svg import to_svg
from planbuilder.project.reader import parse_project
from planbuilder.project.sheets import make_sheet
from tests.support.svg import Svg

_DPI = 100
_CORNER = 20 + 5j
"""GOST 2.301: the frame lies 20 mm from the left edge and 5 mm from the others."""
_EXIF_ORIENTATION, _TURNED_CLOCKWISE = 0x0112, 6


def post(client, route, **body):
    return client.post(f"/api/{route}?language=en", json=body)


def uploaded(client, route, files, **body):
    """`files` gives each part's bytes, or a list of them."""
    parts = {
        part: [
            (io.BytesIO(each), f"{part}{number}")
            for number, each in enumerate(data if isinstance(data, list) else [data])
        ]
        for part, data in {**files, "body": json.dumps(body).encode()}.items()
    }
    return client.post(f"/api/{route}?language=en", data=parts)


@dataclass
class Photo:
    """`corners` are the frame's, as shares of the upright photo. `plans` gives each plan's μ and
    its points in millimetres from the frame's top left corner, with y down."""

    jpeg: bytes
    corners: list
    plans: dict


def photograph(text, paper, dotted=(), tilt=(0.35, -0.25, 0.08), pixels=(2400, 1800), blur=1.3):
    """The kinematics sheet through a tilted pinhole camera that stores its picture sideways."""
    pages = make_sheet(Study(parse_project(text)), "kinematics", paper).pages
    page = next(each for each in pages if Svg(to_svg(each)).views("velocity"))
    sheet = Image.open(io.BytesIO(to_png(page, _DPI))).convert("RGB")
    svg, plans = Svg(to_svg(page)), {}
    for kind in ("mechanism", "velocity", "acceleration"):
        for view in svg.views(kind)[:1]:
            points = {name: at.conjugate() for name, at in Svg.points(view).items()}
            plans[kind] = float(view.get("data-mu")), {n: at - _CORNER for n, at in points.items()}
    # A red dot on a point of the velocity plan can be found again in the photo.
    for name in dotted:
        at, radius = (plans["velocity"][1][name] + _CORNER) * _DPI / 25.4, 1.2 * _DPI / 25.4
        box = [at.real - radius, at.imag - radius, at.real + radius, at.imag + radius]
        ImageDraw.Draw(sheet).ellipse(box, "red")
    camera = _camera(page.width, page.height, tilt, pixels)
    to_sheet = np.diag([_DPI / 25.4, _DPI / 25.4, 1]) @ np.linalg.inv(camera)
    coefficients = (to_sheet / to_sheet[2, 2]).ravel()[:8].tolist()
    image = sheet.transform(
        pixels, Image.PERSPECTIVE, coefficients, Image.BILINEAR, fillcolor="gray"
    )
    light = np.linspace(0.75, 0.95, pixels[0])[:, None] * np.asarray(
        image.filter(ImageFilter.GaussianBlur(blur))
    )
    noisy = light + np.random.default_rng(1).normal(0, 3, (*light.shape[:2], 1))
    stream, exif = io.BytesIO(), Image.Exif()
    exif[_EXIF_ORIENTATION] = _TURNED_CLOCKWISE
    Image.fromarray(np.rot90(noisy.clip(0, 255).astype(np.uint8))).save(stream, "JPEG", exif=exif)
    frame = [[x, y, 1] for x in (20, page.width - 5) for y in (5, page.height - 5)] @ camera.T
    return Photo(stream.getvalue(), (frame[:, :2] / frame[:, 2:] / pixels).tolist(), plans)


def _camera(width, height, tilt, pixels):
    """From the sheet's millimetres to the photo's pixels."""
    turn = np.eye(3)
    for (i, j), angle in zip(((1, 2), (0, 2), (0, 1)), tilt, strict=True):
        step = np.eye(3)
        step[[i, i, j, j], [i, j, i, j]] = (
            np.cos(angle),
            -np.sin(angle),
            np.sin(angle),
            np.cos(angle),
        )
        turn = step @ turn
    distance = 1.5 * max(width, height)
    shift = [0, 0, distance] - turn @ [width / 2, height / 2, 0]
    focus = 0.76 * distance * min(pixels[0] / width, pixels[1] / height)
    lens = np.array([[focus, 0, pixels[0] / 2], [0, focus, pixels[1] / 2], [0, 0, 1]])
    return lens @ np.c_[turn[:, :2], shift]


def red_dot(image, near, reach):
    """The middle of the red within `reach` pixels of `near`: where a user would click."""
    left, top = round(near.real - reach), round(near.imag - reach)
    patch = np.asarray(
        image.crop((left, top, round(near.real + reach), round(near.imag + reach))), float
    )
    rows, columns = np.nonzero(patch[..., 0] - patch[..., 1] > 60)
    return complex(left + columns.mean() + 0.5, top + rows.mean() + 0.5)
