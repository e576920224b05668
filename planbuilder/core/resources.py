"""Where the shipped templates live."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).parents[1]
# A wheel carries the templates inside the package; a checkout keeps them beside it.
TEMPLATES = next(
    path for path in (PACKAGE / "templates", PACKAGE.parent / "templates") if path.is_dir()
)


def template_names(folder: str) -> list[str]:
    return sorted(path.stem for path in (TEMPLATES / folder).glob("*.toml"))


@cache
def read_template(folder: str, name: str) -> dict[str, Any]:
    return tomllib.loads((TEMPLATES / folder / f"{name}.toml").read_text(encoding="utf-8"))
