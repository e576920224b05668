"""The animation as one HTML file that needs neither the server nor a network."""

import html
import json
import re
from pathlib import Path

from planbuilder.chapters.common.study import Study
from planbuilder.web.animation import animation
from planbuilder.web.words import page_words

STATIC = Path(__file__).parent / "static"
_IMPORT = re.compile(r'^import \{([^}]*)\} from "\./([\w-]+)\.js";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:async function|function|class|const) (\w+))", re.MULTILINE)


def _bundle(name: str, done: dict[str, str]) -> dict[str, str]:
    """A module and those it needs, each in a scope of its own: a local file may not import."""
    if name not in done:
        source = (STATIC / "js" / f"{name}.js").read_text(encoding="utf-8")
        for _, needed in _IMPORT.findall(source):
            _bundle(needed, done)
        body = _EXPORT.sub("", _IMPORT.sub(r'const {\1} = modules["\2"];\n', source))
        exported = ", ".join(_EXPORT.findall(source))
        done[name] = f'modules["{name}"] = (() => {{\n{body}return {{ {exported} }};\n}})();\n'
    return done


def lecture_html(study: Study) -> bytes:
    language, title = study.model.language, html.escape(study.model.title)
    data = {"film": animation(study), "language": language, "words": page_words(language)}
    styles = ((STATIC / "css" / f"{name}.css").read_text("utf-8") for name in ("base", "motion"))
    return (
        f'<!doctype html>\n<html lang="{language}">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{title}</title>\n<style>\n{''.join(styles)}</style>\n"
        f'<body class="lecture">\n<h1>{title}</h1>\n'
        '<script type="application/json" id="data">'
        + json.dumps(data, allow_nan=False, separators=(",", ":")).replace("<", "\\u003c")
        + '</script>\n<script type="module">\nconst modules = {};\n'
        + "".join(_bundle("lecture", {}).values())
        + "</script>\n</body>\n</html>\n"
    ).encode()
