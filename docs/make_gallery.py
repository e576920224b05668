"""Redraw the pictures of the README and the gallery: ``make gallery``."""

import io
from pathlib import Path

from PIL import Image

import planbuilder
from planbuilder.chapters.common.study import Study
from planbuilder.core.files import write_file
from planbuilder.drawing.export.pdf import to_png
from planbuilder.project.sheets import make_sheet

DOCS = Path(__file__).parent
SAMPLES = DOCS.parent / "samples"
DPI = 72
PICTURES = (
    ("press", "kinematics", "A press through its cycle"),
    ("press", "structure", "Its structure"),
    ("press", "forces", "Its forces and Zhukovsky's lever"),
    ("shaper", "kinematics", "A shaper, with the Coriolis acceleration"),
    ("triad", "kinematics", "One position of a class III mechanism"),
    ("rocker-shaper", "synthesis", "A shaper's sizes from its stroke and time ratio"),
    ("manipulator", "transient", "Starting and stopping"),
    ("forging-machine", "flywheel", "A flywheel"),
    ("cam", "cam", "A cam"),
    ("gears", "gears", "A pair of gears"),
    ("truss", "truss", "A truss"),
    ("balancing", "balancing", "Static balancing"),
)


def small_png(data: bytes) -> bytes:
    """Line art needs few greys, and then takes a fraction of the space."""
    stream = io.BytesIO()
    Image.open(io.BytesIO(data)).convert("L").quantize(8).save(stream, "PNG", optimize=True)
    return stream.getvalue()


def main() -> None:
    lines = [
        "# Gallery",
        "",
        "A1 sheets of the files in `samples/`. `make gallery` redraws this page.",
    ]
    for sample, sheet, caption in PICTURES:
        study = Study(planbuilder.load(SAMPLES / f"{sample}.toml"))
        name = f"images/{sample}-{sheet}.png"
        write_file(DOCS / name, small_png(to_png(make_sheet(study, sheet, "A1").pages[0], DPI)))
        command = f"planbuilder draw samples/{sample}.toml --sheet {sheet}"
        lines += ["", f"## {caption}", "", f"`{command}`", "", f"![{caption}]({name})"]
    write_file(DOCS / "gallery.md", "\n".join([*lines, ""]).encode())


if __name__ == "__main__":
    main()
