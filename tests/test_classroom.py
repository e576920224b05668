import math

import openpyxl
import pypdf
import pytest

from planbuilder import InputError
from planbuilder.model.variants import read_variants
from planbuilder.starters import starter_text
from tests.support.linkages import saved


@pytest.fixture
def project(tmp_path):
    text = starter_text("slider-crank", "en")
    return saved(tmp_path, text[: text.index("[cycle]")])


def test_a_class_gets_tasks_keys_and_a_summary(run, tmp_path, project):
    table = 'variant,student,"l_OA, mm",n1\n1,../First,100,300\n2,=Second,900,300\n3,Third,80,600\n'
    out = tmp_path / "class"
    outcome = run(
        "variants",
        project,
        saved(tmp_path, table, "v.csv"),
        "-o",
        out,
        "--sheet",
        "kinematics",
        "--jobs",
        2,
    )
    assert outcome.status == 0 and "Variant 2" in outcome.err and "cannot assemble" in outcome.err
    for folder in ("tasks", "keys"):
        assert sorted(path.name for path in (out / folder).iterdir()) == [
            "01-_First.pdf",
            "03-Third.pdf",
        ]
    task = "".join(
        page.extract_text() for page in pypdf.PdfReader(out / "tasks" / "03-Third.pdf").pages
    )
    assert "0.08" in task and "Third" in task and "Velocity plan" not in task
    sheet = openpyxl.load_workbook(out / "summary.xlsx").active
    header, *rows = sheet.values
    speeds = [row[header.index("vA, m/s")] for row in rows]
    assert speeds == [pytest.approx(math.pi), None, pytest.approx(1.6 * math.pi)]
    assert sheet["B3"].data_type == "s"


@pytest.mark.parametrize(
    "table",
    [
        "Таблица 1\nВариант;Студент;l_OA, мм\n1;Первый;90,5\n\n2;Второй;80\n",
        "№\t1\t2\nl_ОА (см)\t9,05\t8\nстудент\tПервый\tВторой\n",
        "№;Студент;L_OA, мм;Примечание\n1;Первый;90,5;заочник\n2;Второй;80;\nСдать до 1 мая\n",
        "student,l_oa\nПервый,90.5 mm\nВторой,0.08 m\n",
    ],
)
def test_tables_as_people_make_them(tmp_path, project, table):
    (tmp_path / "v.csv").write_bytes(table.encode("cp1251"))
    models = [variant.load() for variant in read_variants(project, tmp_path / "v.csv")]
    assert [model.links["1"].points["A"] for model in models] == [0.0905, 0.08]
    assert models[1].sheet.title_block["author"] == "Второй"


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("variant,l_OA\n1,90\n", "Put the unit"),
        ("variant,l_AO\n1,90\n", "unknown column"),
        ("a,b\n1,2\n", "headings"),
        ("variant,n1\n", "no variants"),
        ("variant,n1\n1,2,5\n", "without a heading"),
    ],
)
def test_an_unclear_table_is_refused(tmp_path, project, table, words):
    with pytest.raises(InputError, match=words):
        read_variants(project, saved(tmp_path, table, "v.csv"))
