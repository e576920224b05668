import datetime
import io
import zipfile

import openpyxl
import pytest

from planbuilder import InputError
from planbuilder.core import limits, spreadsheets
from planbuilder.core.spreadsheets import Row, parse_grids, to_csv, to_xlsx


def numbers(data):
    (grid,) = parse_grids(data)
    return [[grid.number(cell) for cell in row.cells] for row in grid.rows]


def workbook(*rows, formats=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for address, number_format in (formats or {}).items():
        book.active[address].number_format = number_format
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        "Имя,a,b\nx,1.5,-2300.25\n".encode(),
        "Имя;a;b\r\nx;1,5;-2 300,25\r\n;;\r\n".encode("cp1251"),
        "Имя\ta\tb\nx\t1,5\t−2\xa0300,25".encode("utf-16"),
        'sep=,\nИмя, a, b\nx, "1,5", "-2.300,25",,\n'.encode("utf-8-sig"),
        'Имя,a,b\rx,1.5,"-2,300.25"\r'.encode(),
        workbook(["Имя", "a", "b"], [], [" x ", 1.5, "-2300,25"]),
    ],
    ids=["plain", "russian-excel", "unicode-text", "stated", "grouped", "xlsx"],
)
def test_every_way_of_saving_gives_the_same_table(data):
    (grid,) = parse_grids(data)
    assert grid.rows[0].cells == ("Имя", "a", "b")
    assert numbers(data)[1:] == [[None, 1.5, -2300.25]]


def test_other_cells_tell_what_a_comma_before_three_digits_means():
    assert numbers(b"1,234;0,5") == [[1.234, 0.5]]
    assert numbers(b'"1,234",0.5') == [[1234, 0.5]]
    with pytest.raises(InputError, match="1234 or 1,2340"):
        numbers(b"1,234\t7")
    with pytest.raises(InputError, match="whole number or a fraction"):
        numbers(b"1.234;0,5")


def test_what_only_looks_like_a_number_is_none():
    assert numbers(b"nan;inf;1e999;1_0;12 5;1.2.3") == [[None] * 6]


def test_a_workbook_is_read_as_it_is_shown():
    data = workbook([30, 0.05, datetime.date(2024, 7, 3)], formats={"A1": '0"°"', "B1": "0%"})
    assert parse_grids(data)[0].rows[0].cells == ("30°", "5%", "03.07.2024")


def test_rows_keep_their_numbers_and_name_their_cells():
    assert parse_grids(b"a;b\n\n;\nc;d")[0].rows[1].address(1) == "B4"
    assert Row(7, ()).address(26) == "AA7"


def packed(size):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * size)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b";;\n\n", "empty"),
        (lambda: b"\xd0\xcf\x11\xe0 old", ".xls"),
        (lambda: workbook(["a"])[:-40], "damaged"),
        (lambda: workbook(["a", "=1+1"]), "B1: the formula has no saved result"),
        (lambda: packed(spreadsheets.UNPACKED_BYTES + 1), "unpacks"),
        (lambda: b"a;b\n" * (limits.TABLE_ROWS + 1), "past the limit"),
        (lambda: b"a;" * (spreadsheets.COLUMNS + 1), "past the limit"),
        (lambda: b'a;"' + b"b;c\n" * 400, "quotation mark"),
    ],
)
def test_refusals_name_the_cause(make, words):
    with pytest.raises(InputError, match=words):
        parse_grids(make())


def test_written_text_never_becomes_a_formula():
    rows = [["=cmd()", "@x", "-1+2", "-18.05°", "a\x01b", -2.5, None, float("nan")]]
    assert to_csv(rows, "ru").decode("utf-8-sig") == "'=cmd();'@x;'-1+2;-18.05°;a b;-2,5;;\r\n"
    sheet = openpyxl.load_workbook(io.BytesIO(to_xlsx({"a/b": rows}))).active
    assert [cell.value for cell in sheet[1]] == ["=cmd()", "@x", "-1+2", "-18.05°", "a b", -2.5]
    assert {cell.data_type for cell in sheet[1]} == {"s", "n"}
