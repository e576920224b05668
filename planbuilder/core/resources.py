"""Where the shipped templates and samples live."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).parents[1]
# A wheel carries them inside the package; a checkout keeps them beside it.
_HOME = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent
TEMPLATES, SAMPLES = _HOME / "templates", _HOME / "samples"


def template_names(folder: str) -> list[str]:
    return sorted(path.stem for path in (TEMPLATES / folder).glob("*.toml"))


@cache
def read_template(folder: str, name: str) -> dict[str, Any]:
    return tomllib.loads((TEMPLATES / folder / f"{name}.toml").read_text(encoding="utf-8"))
