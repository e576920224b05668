"""How soon an edit shows on the web page: from the keystroke to the painted picture.

Needs the extra "browser" and chromium on PATH. Run: python benchmarks/web_edit.py [TEMPLATE ...]
"""

import shutil
import statistics
import sys
import tempfile
import threading
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from planbuilder.project.starters import starter_text
from planbuilder.web.app import create_app
from planbuilder.web.server import address, listen

EDITS = 21
TEMPLATES = ("slider-crank", "shaper", "press", "triad", "class-four")
FLAGS = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
TIMED_EDIT = """(text) => new Promise((resolve) => {
  const input = document.querySelector('[data-key="drive.angle"] input');
  const painted = () => setTimeout(() => resolve(performance.now() - start));
  const watcher = new MutationObserver(() => {
    watcher.disconnect();
    requestAnimationFrame(painted);
  });
  watcher.observe(document.querySelector(".scheme svg"), { childList: true });
  const start = performance.now();
  input.value = text;
  input.dispatchEvent(new Event("input"));
})"""


def measure(page: Page, file: Path) -> tuple[list[float], float]:
    """Milliseconds that each edit took, and the processor time of one on the server."""
    server = listen(create_app(file, "en"), 0)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    page.goto(address(server))
    angle = page.locator('[data-key="drive.angle"] input').input_value()
    started = time.process_time()
    # Each text is new, so that no answer comes from a cache.
    times = [page.evaluate(TIMED_EDIT, f"{angle} + {edit / 100}") for edit in range(EDITS)]
    spent = 1000 * (time.process_time() - started) / EDITS
    server.shutdown()
    return times, spent


def main() -> None:
    print(f"{'template':16}{'median, ms':>12}{'slowest, ms':>13}{'server CPU, ms':>16}")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        for name in sys.argv[1:] or TEMPLATES:
            file = Path(folder) / f"{name}.toml"
            file.write_text(starter_text(name, "en"), encoding="utf-8")
            times, spent = measure(browser.new_page(), file)
            print(f"{name:16}{statistics.median(times):12.0f}{max(times):13.0f}{spent:16.0f}")


if __name__ == "__main__":
    main()
