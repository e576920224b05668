"""The file's numbers as they were typed, beside what they were taken to mean."""

from planbuilder.chapters.common.study import Study
from planbuilder.construction.table import Cell, Table
from planbuilder.core.wording import significant

_MOST_ROWS = 40
"""Of one key's table. The rest are read as these are."""


def data_table(study: Study) -> Table:
    notation = study.notation

    def shown(value: float, unit: str) -> str:
        number = significant(value, notation.language, 6)
        return number + unit if unit == "°" else f"{number} {notation.unit(unit)}".strip()

    rows: list[list[Cell]] = []
    for key, reading in study.model.readings.items():
        row = key.rpartition("[")[2].removesuffix("]")
        if not row.isdigit() or int(row) <= _MOST_ROWS:
            read = "; ".join(shown(*each) for each in reading.read)
            rows.append([key, "; ".join(reading.typed), read])
    header = [notation.say(f"results.column_{name}") for name in ("key", "typed", "read")]
    return Table("data", notation.say("results.data"), header, rows)
