"""Install the built wheel, or this repository by its git URL, and use it as a stranger would.

python .ci/check_install.py [wheel] [git]

The environment is new, lies outside the checkout, has no cairo binding, and prints to a console
that is not UTF-8.
"""

import os
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = {**os.environ, "PYTHONIOENCODING": "cp866", "PYTHONPATH": ""}


def source(kind: str, folder: Path) -> str:
    if kind == "git":
        return f"git+{ROOT.as_uri()}"
    # By way of the source archive, so that a file missing from either is noticed.
    subprocess.run(
        [sys.executable, "-m", "build", "-o", folder, ROOT], check=True, stdout=subprocess.DEVNULL
    )
    return str(next(folder.glob("*.whl")))


def check_page(command: Path, folder: Path) -> None:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    arguments = [command, "serve", "пресс.toml", "--port", str(port), "--no-browser"]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with subprocess.Popen(
        arguments, cwd=folder, env=ENVIRONMENT, stdout=subprocess.DEVNULL
    ) as server:
        try:
            for _ in range(150):
                try:
                    page = direct.open(f"http://127.0.0.1:{port}/", timeout=20).read()
                except OSError:
                    time.sleep(0.2)
                else:
                    assert b"<script" in page
                    return
            raise SystemExit("the page did not start")
        finally:
            server.terminate()


def check(kind: str, folder: Path) -> None:
    venv.create(folder / "env", with_pip=True)
    scripts = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
    subprocess.run(
        [scripts / "python", "-m", "pip", "install", "--quiet", source(kind, folder)], check=True
    )
    for arguments in (
        "new press пресс.toml --lang ru",
        "solve пресс.toml",
        "draw пресс.toml -o листы --sheet kinematics --format svg,pdf,png,dxf",
        "new slotted-link slotted.toml",
        "note slotted.toml -o note.docx",
        "note slotted.toml -o note.pdf",
        "handout slotted.toml -o handout.pdf",
    ):
        command = [scripts / "planbuilder", *arguments.split()]
        subprocess.run(command, cwd=folder, env=ENVIRONMENT, check=True, stdout=subprocess.DEVNULL)
    for name in ("листы/kinematics.pdf", "note.pdf", "handout.pdf"):
        assert (folder / name).read_bytes().startswith(b"%PDF"), name
    assert next((folder / "env").rglob("OFL.txt"), None), "the font's licence is missing"
    check_page(scripts / "planbuilder", folder)
    print(f"installed from {kind}: new, solve, draw, note, handout and serve work")


if __name__ == "__main__":
    for each in sys.argv[1:] or ["wheel"]:
        with tempfile.TemporaryDirectory() as scratch:
            check(each, Path(scratch))
