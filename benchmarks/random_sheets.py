"""Every sheet of seeded random mechanisms on A1 and A4, judged by geometry.

python -m benchmarks.random_sheets [--count 200] [--first 0] [--pictures DIR]
"""

import argparse
import sys
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from planbuilder import InputError
from planbuilder.chapters.common.study import Study
from planbuilder.drawing.export.pdf import to_png
from planbuilder.drawing.export.svg import to_svg
from planbuilder.drawing.shapes import Page
from planbuilder.project.sheets import make_sheet, sheet_names
from tests.support import page_rules as rules
from tests.support.random_chains import random_chain
from tests.support.svg import Svg

FAULTS = ("crashes", "refusals", "overlapping", "outside", "stray", "shared names", "hidden arrows")
EMPTIEST = 0.15
LEAST_ON_A1 = {"mechanism": 150, "velocity": 50, "acceleration": 50}
"""Millimetres across the largest view of each kind on a kinematics sheet."""


def _broken_rules(page: Page, is_measured: bool) -> Counter[str]:
    spans = {kind: rules.view_spans(page, kind) for kind in LEAST_ON_A1 if is_measured}
    found = {
        "stray": len(rules.stray_labels(page)),
        "shared names": len(rules.shared_names(page)),
        "hidden arrows": rules.hidden_arrows(page),
        "too empty": int(rules.empty_share(page) > EMPTIEST),
        "too small": sum(0 < max(own, default=0) < LEAST_ON_A1[k] for k, own in spans.items()),
    }
    return +Counter(found)


def judge(pictures: Path | None, seed: int) -> tuple[Counter[str], list[str]]:
    """Every fourth mechanism goes through its cycle, and every eighth has a flywheel too."""
    extra = "[cycle]\n" * (seed % 4 == 0) + "[flywheel]\ndelta = 0.05\n" * (seed % 8 == 0)
    chain = random_chain(seed, full_turn=bool(extra))
    study = Study(chain.model(extra, "ru" if seed % 3 else "en"))
    counts: Counter[str] = Counter()
    notes = []
    for name in sheet_names(study):
        for paper in ("A1", "A4"):
            where = f"{seed}-{name}-{paper}"
            try:
                pages = make_sheet(study, name, paper).pages
            except InputError as error:
                counts["refusals"] += 1
                notes.append(f"{where}: {error}")
                continue
            except Exception:
                counts["crashes"] += 1
                notes.append(f"{where}: {traceback.format_exc(limit=-3)}")
                continue
            counts.update({f"{paper} sheets": 1, f"{paper} pages": len(pages)})
            for number, page in enumerate(pages, 1):
                faults = Svg(to_svg(page, searchable=False)).faults()
                counts.update(texts=faults.texts, crossed=len(faults.crossed))
                counts.update(overlapping=len(faults.overlapping), outside=len(faults.outside))
                notes += [f"{where} page {number}: {faults}"] if faults else []
                broken = _broken_rules(page, name == "kinematics" and paper == "A1")
                counts.update(rules.label_counts(page) + broken)
                notes += [f"{where} page {number}: {dict(broken)}"] if broken else []
                if pictures and paper == "A1":
                    (pictures / f"{where}-{number}.png").write_bytes(to_png(page, 110))
    return counts, notes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--pictures", type=Path, help="a folder for PNGs of the A1 sheets")
    options = parser.parse_args()
    if options.pictures:
        options.pictures.mkdir(parents=True, exist_ok=True)
    total: Counter[str] = Counter()
    with ProcessPoolExecutor(options.jobs) as pool:
        seeds = range(options.first, options.first + options.count)
        for counts, notes in pool.map(partial(judge, options.pictures), seeds):
            total.update(counts)
            print(*notes, sep="\n", end="\n" * bool(notes), flush=True)
    sizes = ("A1 sheets", "A1 pages", "A4 sheets", "A4 pages", "texts", "labels", "on_leaders")
    for key in (*sizes, "parted_lines", *FAULTS, "crossed", "too empty", "too small"):
        print(f"{key:14} {total[key]}")
    return any(total[key] for key in FAULTS) or total["crossed"] > 0.01 * total["texts"]


if __name__ == "__main__":
    sys.exit(main())
