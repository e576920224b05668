"""What a program written against planbuilder can rely on, as a flat set of lines.

At a release, ``python -m tests.released.surface VERSION`` stores the samples and these lines.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import re
import shutil
import sys
import tempfile
from pathlib import Path

import planbuilder
from planbuilder.cli.app import main
from planbuilder.web.app import create_app

HERE = Path(__file__).parent
_BY_POSITION = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)
_ASKED = {"sheet": "kinematics", "exhibit": 0, "step": 0}


def printed(*arguments):
    """What a command prints. Status 1 is `check` finding a mistake."""
    with contextlib.redirect_stdout(io.StringIO()) as stream:
        try:
            main([str(each) for each in arguments])
        except SystemExit as stop:
            assert stop.code in (None, 0, 1), arguments
    return stream.getvalue()


def key_paths(value, path=""):
    if isinstance(value, dict):
        return {line for key, each in value.items() for line in key_paths(each, f"{path}.{key}")}
    if isinstance(value, list):
        return {line for each in value for line in key_paths(each, f"{path}[]")} or {path}
    return {path}


def python_names(_):
    for name in planbuilder.__all__:
        thing = getattr(planbuilder, name)
        yield name
        if inspect.isfunction(thing):
            for index, each in enumerate(inspect.signature(thing).parameters.values()):
                place = f" at {index}" if each.kind in _BY_POSITION else ""
                default = "" if each.default is each.empty else f" = {each.default!r}"
                yield f"{name}({each.name}{default}){place}"
        elif dataclasses.is_dataclass(thing):
            fields = {field.name for field in dataclasses.fields(thing)}
            public = fields & {"title", "language"} if name == "Model" else fields
            yield from (f"{name}.{field}" for field in public)


def flags(_):
    for command in re.findall(r"(?m)^  ([a-z]+) ", printed("--help").split("Commands:")[1]):
        options = printed(command, "--help").split("Options:")[1]
        for line in re.findall(r"(?m)^  (-\S+(?: -\S+)?)", options):
            yield from (f"{command} {flag}" for flag in line.split(", "))
    yield from (f"new {line.split()[0]}" for line in printed("new").splitlines())
    yield from (f"handout {line.split()[0]}" for line in printed("handout").splitlines())


def routes(samples):
    app = create_app()
    for rule in app.url_map.iter_rules():
        yield from (f"{method} {rule.rule}" for method in rule.methods & {"GET", "POST"})
    body = {"text": (samples / "slider-crank.toml").read_text(encoding="utf-8"), **_ASKED}
    client = app.test_client()
    answers = {name: client.get(f"/api/{name}") for name in ("start", "blank", "templates/cam")}
    for name in ("view", "sheet", "exhibits", "figure", "tables", "choices"):
        answers[name] = client.post(f"/api/{name}?language=en", json=body)
    for name, answer in answers.items():
        assert answer.status_code == 200, name
        # Deeper down lies styled text, whose tree follows its words.
        yield from {".".join(line.split(".")[:3]) for line in key_paths(answer.json, name)}


def json_keys(samples):
    for file in sorted(samples.glob("*.toml")):
        document = json.loads(printed("solve", file, "--json"))
        del document["notices"]
        names = r"\.(points|links|contacts|omegas)\.[^.\[]+"
        yield from {re.sub(names, r".\1.*", line) for line in key_paths(document, file.stem)}
    answers = samples / "slotted-link-answers.csv"
    report = printed("check", samples / "slotted-link.toml", answers, "--json")
    yield from key_paths(json.loads(report), "check")


def files_and_attributes(samples):
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch)
        printed("draw", samples / "slotted-link.toml", "-o", out, "--format", "svg")
        for file in out.iterdir():
            text = file.read_text(encoding="utf-8")
            yield from {f"{file.name} {name}" for name in re.findall(r"data-[a-z-]+(?==)", text)}
            yield from {f"{file.name} {view}" for view in re.findall(r'data-view="\w+"', text)}
        table = samples / "press-variants.csv"
        options = ("-o", out / "class", "--sheet", "structure", "--jobs", 1)
        printed("variants", samples / "press.toml", table, *options)
        yield from (file.relative_to(out).as_posix() for file in (out / "class").rglob("*.*"))


PARTS = (python_names, flags, routes, json_keys, files_and_attributes)

if __name__ == "__main__":
    folder = HERE / sys.argv[1]
    if not folder.exists():
        shutil.copytree(HERE.parents[1] / "samples", folder)
    surface = {part.__name__: sorted(set(part(folder))) for part in PARTS}
    text = json.dumps(surface, ensure_ascii=False, indent=0)
    (folder / "surface.json").write_text(text + "\n", encoding="utf-8")
