"""What `check` and `form` read and write."""

import contextlib
import json
import re
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf import PdfReader

from planbuilder import InputError
from planbuilder.checking.cells import read_cell
from planbuilder.checking.judging import judge
from planbuilder.checking.printing import overlay_pages, report_pages
from planbuilder.checking.spelling import read_mu
from planbuilder.checking.submissions import parse_submission, variant_of
from planbuilder.core.spreadsheets import Grid, to_xlsx
from planbuilder.drawing.export.svg import to_svg
from planbuilder.drawing.shapes import RED
from planbuilder.project.variants import parse_variants
from tests.support.answers import Slotted, study_of
from tests.support.paths import CASES, SAMPLES
from tests.support.svg import Svg

SLOTTED = CASES / "slotted.toml"
TABLE = "plan,quantity,unit,245°\nvelocity,mu,m/(s*mm),0.01\nvelocity,pb,mm,120\n"
RIGHT = TABLE + "velocity,omega3,1/s,2.36\n"
WRONG = TABLE + "velocity,omega3,1/s,236\n"
RUSSIAN = (
    "Результаты измерений;;;;\r\n;;;;\r\n№;План;Величина;Ед. изм.;Положение 245°\r\n"
    "1;План скоростей;Масштаб;мм/(м/с);100\r\n2;;рв;мм;120,0\r\n3;;pd;мм;—\r\n"
    "4;;w3;1/с;2,36\r\nПодпись;;;;\r\n"
)


@pytest.fixture(scope="module")
def study():
    return study_of("slotted")


@pytest.mark.parametrize(
    "data",
    [
        RIGHT.encode(),
        RUSSIAN.encode("cp1251"),
        RUSSIAN.replace(";", "\t").replace("w3", "ω₃").encode("utf-16"),
        to_xlsx(
            {"Title": [["Ivanov"]], "Data": [line.split(";") for line in RUSSIAN.split("\r\n")]}
        ),
        b"plan;quantity;245 deg\nv;mu;100\nv;pb;120\nv;omega3, rad/s;2.36\n",
    ],
    ids=["plain", "cp1251", "utf-16", "xlsx", "no-units"],
)
def test_tables_as_people_save_them(study, data):
    results = judge(study, parse_submission(study, data).readings).results
    assert [(each.given, each.verdict) for each in results] == [(120, "ok"), (2.36, "ok")]
    assert [each.expected for each in results] == pytest.approx([120, 2.35651], rel=1e-5)


@pytest.mark.parametrize(
    ("plan", "number", "units"),
    [
        ("velocity", 0.04, "m/(s*mm) (м/с)/мм м/с/мм м·с⁻¹/мм м/(мм·с) м/с·мм m*s^-1*mm^-1"),
        ("velocity", 25, "mm/(m/s) мм/(м·с⁻¹) мм/м/с мм·с/м"),
        ("acceleration", 0.04, "m/(s^2*mm) (м/с²)/мм м/(с2·мм) мс-2/мм"),
        ("forces", 4e-5, "kN/mm кН/мм"),
        ("mechanism", 25, "мм/м"),
        ("mechanism", 40, "mm/mm"),
    ],
)
def test_mu_in_either_convention(plan, number, units):
    for unit in units.split():
        assert read_mu(number, unit, plan).value == pytest.approx(0.04), unit


@pytest.mark.parametrize(
    ("text", "size", "direction", "sense"),
    [
        ("85 мм", 85, None, 0),
        ("85,5 (30°)", 85.5, 30, 0),
        ("85 120°", 85, 120, 0),
        ("1 200 @ -45", 1200, 315, 0),
        ("85, под углом 30", 85, 30, 0),
        ("←", None, 180, 0),
        ("7.4 CCW", 7.4, None, 1),
        ("7,4 по ч.с.", 7.4, None, -1),
        ("↻ 7.4", 7.4, None, -1),
        ("7,4 против час.", 7.4, None, 1),
    ],
)
def test_a_cell_may_give_a_direction_or_a_sense(text, size, direction, sense):
    entry = read_cell(text, Grid("", ()), "mm")
    assert (entry.size, entry.direction, entry.sense) == (size, direction, sense)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a\n1\n", "no table of answers"),
        (TABLE + "velocity,omega3,1/s,2,36\n", "E4: this number stands in a column without"),
        (TABLE + "velocity,omega3,1/s,02.июл\n", "D4: .* is a date"),
        (TABLE + "velocity,omega3,1/s,2..3\n", "D4: .* is not an answer"),
        (TABLE + "velocity,pd,mm,5 cm\n", "D4: .* is not an answer"),
        (TABLE + "jerk,pd,mm,5\n", 'A4: "jerk" is not a plan'),
        (TABLE.replace("0.01", "0"), "D2: μ must be"),
        (TABLE.replace("m/(s*mm)", "N/mm"), "not a unit of this plan"),
        (TABLE.replace(",120", ","), "no answers"),
        (TABLE + "velocity,pd,mm,5\n" * 300, "more than 300 answers"),
        ("AC1032 drawing", "DWG"),
    ],
)
def test_a_bad_table_is_refused_with_its_cell(run, tmp_path, text, words):
    path = tmp_path / "answers.csv"
    path.write_text(text, encoding="utf-8")
    outcome = run("check", SLOTTED, path)
    assert (outcome.status, outcome.out) == (2, "")
    assert re.search(r"answers\.csv: .*" + words, outcome.err)


WORDS = """plan quantity unit velocity acceleration forces lever mechanism mu pb b2b3 vB aB3n R21
M50 Mb phi3 xD omega3 hG3 mm m/s N 1/s ° deg 245° 0 1e300 1e-300 -5 0,5 1,234 120 cw @
↑ nan ² ٣ " '"""
PIECES = st.sampled_from([*WORDS.split(), ""])
CELLS = st.lists(PIECES | st.text(max_size=3), max_size=3).map("".join) | PIECES


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(st.lists(st.tuples(st.integers(0, 19), CELLS), max_size=3), st.binary(max_size=3))
def test_only_our_error_comes_out_of_a_damaged_table(study, edits, tail):
    cells = (RIGHT + "acceleration,aD,m/s2,10.3").replace("\n", ",").split(",")
    for index, text in edits:
        cells[index] = text
    data = "\n".join(";".join(cells[start : start + 4]) for start in range(0, 20, 4)).encode()
    for each in (data, data + tail)[: 1 + (len(tail) == 3)]:
        try:
            json.dumps(
                judge(study, parse_submission(study, each).readings).json_document(),
                allow_nan=False,
            )
        except InputError as error:
            assert error.cause("ru") and error.cause("en")


def test_the_form_filled_in_is_a_table_of_answers(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run("form", SLOTTED, "--lang", "ru").status == 0
    assert "Бланк" in PdfReader("slotted-answers.pdf").pages[0].extract_text()
    assert run("form", SLOTTED).status == 2, "a filled form is never written over"
    book, right = openpyxl.load_workbook("slotted-answers.xlsx"), Slotted()
    values = {("скорости", "mu"): 0.01, ("скорости", "pb3"): abs(right.vb3) * 100}
    values |= {("ускорения", "ε3"): 40.7, ("силы", "R30"): 4556, ("рычаг", "Mу"): 95.3}
    for plan, quantity, _, cell in book.active.iter_rows(min_row=2):
        cell.value = values.get((plan.value, quantity.value))
    book.save("filled.xlsx")
    outcome = run("check", SLOTTED, "filled.xlsx")
    assert outcome.status == 0 and "Answers checked: 4." in outcome.out


def slipped_report(study):
    rows = [("plan", "quantity", "unit", "245°"), *Slotted(coriolis=-1).rows(mu_a=0.2)]
    text = "\n".join(";".join(map(str, row)) for row in rows)
    return text, judge(study, parse_submission(study, text.encode()).readings)


def test_the_report_shows_the_right_plan_in_red(study, run, tmp_path):
    text, report = slipped_report(study)
    pages = [to_svg(page) for page in report_pages(report)]
    assert not any(Svg(page).faults() for page in pages)
    assert any(RED.encode() in page for page in pages)
    (tmp_path / "a.csv").write_text(text, encoding="utf-8")
    outcome = run("check", SLOTTED, tmp_path / "a.csv", "-o", tmp_path / "r.pdf")
    assert outcome.status == 1 and "Coriolis acceleration of B3 points" in outcome.out
    page = PdfReader(tmp_path / "r.pdf").pages[0]
    assert float(page.mediabox.width) * 25.4 / 72 == pytest.approx(210, abs=0.01)


def test_the_overlay_is_true_to_the_students_scale(study):
    page = overlay_pages(slipped_report(study)[1])[1]
    svg = Svg(to_svg(page))
    points = svg.points(svg.views("acceleration")[0])
    assert abs(points["D"] - points["pole"]) == pytest.approx(abs(Slotted().ad) / 0.2, abs=0.01)
    bar = next(iter(svg.views("control-bar")[0]))
    assert float(bar.get("x2")) - float(bar.get("x1")) == pytest.approx(100)


@pytest.mark.parametrize(
    ("name", "number"),
    [
        ("Ли", "2"),
        ("ДЗ1_вар4", "4"),
        ("hw2 v1", "1"),
        ("ТМ-21 вариант 02", "2"),
        ("ДЗ1 Elkin", None),
    ],
)
def test_a_files_name_tells_its_variant(name, number):
    table = "вариант;студент\n1;Иванов И.\n2;Ли Ю\n4;Ёлкин\n".encode()
    variants = parse_variants(
        SLOTTED.read_text(encoding="utf-8"), None, table, "class.csv"
    ).variants
    with contextlib.nullcontext() if number else pytest.raises(InputError):
        assert variant_of(Path(f"{name}.csv"), variants).number == number


def test_a_folder_is_summed_up_and_a_bad_file_stops_nothing(run, tmp_path):
    for name, text in (("1.csv", RIGHT), ("=2.csv", WRONG), ("3.csv", "?"), ("~$1.xlsx", "")):
        (tmp_path / name).write_text(text, encoding="utf-8")
    assert run("check", SLOTTED, tmp_path).status == 1
    entries = json.loads(run("check", SLOTTED, tmp_path, "--json").out)["submissions"]
    assert [bool(each["error"]) for each in entries] == [False, False, True]
    students, mistakes = openpyxl.load_workbook(tmp_path / "summary.xlsx")
    rows = {row[0]: row[2:] for row in students.iter_rows(min_row=2, values_only=True)}
    assert rows["1.csv"][:3] == ("ok", 2, 2) and "μ is forgotten" in rows["=2.csv"][-1]
    assert rows["3.csv"][0] == "not read" and "no table of answers" in rows["3.csv"][-1]
    assert (mistakes["A2"].data_type, mistakes["D2"].value) == ("s", "omega3")


def test_each_submission_is_checked_against_its_own_variant(run, tmp_path):
    text = SLOTTED.read_text(encoding="utf-8").replace("omega = 12", 'omega = "w"')
    project, table, folder = tmp_path / "task.toml", tmp_path / "class.csv", tmp_path / "in"
    project.write_text(text + "\n[parameters]\nw = 12\n", encoding="utf-8")
    table.write_text("variant,author,w\n1,,12\n11,Первый Ученик,6\n12,,5\n", encoding="utf-8")
    folder.mkdir()
    for name, size in (("вариант_01", "120"), ("первый", "60"), ("v7", "1")):
        (folder / f"{name}.csv").write_text(TABLE.replace("120", size), encoding="utf-8")
    outcome = run("check", project, folder, "--variants", table, "--json")
    stray, *others = json.loads(outcome.out)["submissions"]
    assert "holds no variant" in stray["error"]
    assert [each["results"][0]["verdict"] for each in others] == ["ok", "ok"]
    assert openpyxl.load_workbook(folder / "summary.xlsx").active["C5"].value == "not handed in"


def test_the_sample_answers_show_the_slip_that_the_manual_names(run):
    outcome = run(
        "check", SAMPLES / "slotted-link.toml", SAMPLES / "slotted-link-answers.csv", "--json"
    )
    assert {each["cause"] for each in json.loads(outcome.out)["results"]} == {
        None,
        "coriolis-halved",
    }


def test_a_bare_mu_is_not_inverted_to_excuse_segments_that_fit_neither_way(run, tmp_path):
    table = "plan,quantity,unit,146.59°\nvelocity,mu,,0.02\nvelocity,pa,mm,1\nvelocity,pb,mm,1\n"
    (tmp_path / "a.csv").write_text(table, encoding="utf-8")
    outcome = run("check", CASES / "forging.toml", tmp_path / "a.csv", "--json")
    first = json.loads(outcome.out)["results"][0]
    assert (outcome.status, first["verdict"]) == (1, "wrong")
    assert first["expected"] == pytest.approx(15.683 * 0.1196 / 0.02, abs=0.05)
