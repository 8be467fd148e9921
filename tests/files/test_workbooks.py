"""XLSX lists read as a spreadsheet program shows them."""

import re
import zipfile

import openpyxl
import pytest

from WaveguideRouter.files.lists import ConnectionRow, ListError, read_connections, read_ports

PORTS = ["A1", "A2", "A3", "B1", "B2", "B3"]
HEADER = ["name", "from", "to", "gauge", "group", "length", "tolerance", "notes"]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "list.xlsx"


def save(path, rows, merged=(), formats=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for span in merged:
        book.active.merge_cells(span)
    for cell, code in (formats or {}).items():
        book.active[cell].number_format = code
    book.save(path)


def rewrite(path, *changes):
    """Edits the XML, to store what other programs do and openpyxl does not."""
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    for old, new in changes:
        assert any(re.search(old, text) for text in parts.values())
        parts = {name: re.sub(old, new, text) for name, text in parts.items()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)


def errors(path):
    with pytest.raises(ListError) as caught:
        read_connections(path, PORTS)
    return caught.value.errors


def test_a_merged_cell_holds_for_each_of_its_rows(path):
    rows = [["W1", "A1", "B1", "WR90", "Beam", None, 0.5], ["W2", "A2", "B2"], ["W3", "A3", "B3"]]
    save(path, [["Harness"], HEADER, *rows], ["A1:H1", "D3:D5", "E3:E9", "G3:G4"])
    assert read_connections(path, PORTS) == [
        ConnectionRow("W1", "A1", "B1", "WR90", "Beam", None, 0.5),
        ConnectionRow("W2", "A2", "B2", "WR90", "Beam", None, 0.5),
        ConnectionRow("W3", "A3", "B3", "WR90", "Beam"),
    ]


def test_a_connection_may_take_two_rows_and_a_column_two_columns(path):
    rows = [
        ["name", None, "from", "to", "notes"],
        ["W1", None, "A1", "B1", "a"],
        [*[None] * 4, "b"],
    ]
    save(path, rows, ["A1:B1", "A2:B3", "C2:C3", "D2:D3"])
    assert read_connections(path, PORTS) == [ConnectionRow("W1", "A1", "B1")]


def test_a_header_of_two_rows(path):
    rows = [
        ["name", "position", None, None, "direction", None, None, "broad"],
        [None, "x", "y", "z", "dx", "dy", "dz", "bx", "by", "bz"],
        ["P1", 1, 2, 30, 0, 0, 1, 1, 0, 0],
        ["P2", 4, 5, None, 0, 0, 1, 1, 0, 0],
    ]
    save(path, rows, ["A1:A2", "B1:D1", "E1:G1", "H1:J1", "D3:D4"])
    assert [port.point for port in read_ports(path)] == [(1, 2, 30), (4, 5, 30)]


def test_a_value_across_two_columns_is_refused(path):
    save(path, [HEADER, ["W1", "A1", "B1", None, None, 400]], ["F2:G2"])
    ((row, text),) = errors(path)
    assert row == 2 and text.startswith("tolerance: the cells F2:G2 are merged across columns")


NO_VALUE = r"<v ?/>|<v></v>"


@pytest.mark.parametrize("stored", ["", "<v></v>", "<v>0</v>"])
def test_a_formula_that_was_never_calculated_is_named(path, stored):
    save(path, [HEADER, ["W1", "A1", "B1", None, None, 400, "=F2/100", "=1+1"]])
    rewrite(path, (NO_VALUE, stored))
    ((row, text),) = errors(path)
    assert row == 2 and text.startswith("tolerance: the formula in cell G2 has no stored value")


def test_such_a_formula_is_named_in_a_heading_and_under_a_merged_cell(path):
    rows = [["W1", "A1", "B1", None, '="Be"&"am"'], ["W2", "A2", "B2"]]
    save(path, [[*HEADER[:5], '="length"'], *rows], ["E2:E3"])
    cells = [(row, re.search(r"cell (\w+)", text)[1]) for row, text in errors(path)]
    assert cells == [(1, "F1"), (2, "E2"), (3, "E2")]


def test_stored_values_count_even_if_empty_or_zero(path):
    save(path, [HEADER, ["W1", "A1", "B1", None, '=""', "=2*200", "=1-1"]])
    rewrite(
        path,
        ('<c r="E2"', '<c r="E2" t="str"'),
        (f"200</f>(?:{NO_VALUE})", "200</f><v>400</v>"),
        (f"1-1</f>(?:{NO_VALUE})", "1-1</f><v>0</v>"),
        ('fullCalcOnLoad="1"', ""),
    )
    assert read_connections(path, PORTS) == [ConnectionRow("W1", "A1", "B1", None, None, 400, 0)]


def test_a_unit_in_the_number_format_counts(path):
    rows = [HEADER, ["W1", "A1", "B1", None, None, 12.125, 0.5]]
    save(path, rows, formats={"F2": '0.000\\ "in"', "G2": '0.0" mm"'})
    (row,) = read_connections(path, PORTS)
    assert (row.length, row.tolerance) == pytest.approx((12.125 * 25.4, 0.5))
