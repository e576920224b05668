from pathlib import Path

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests" / "cases"
SAMPLES = ROOT / "samples"
CASE_NAMES = sorted(path.name.split(".")[0] for path in CASES.glob("*.expected.json"))
