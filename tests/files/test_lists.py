import datetime
import random
import sys
from contextlib import suppress

import openpyxl
import pytest

from WaveguideRouter.files import limits
from WaveguideRouter.files.lists import (
    ConnectionRow,
    ListError,
    PortRow,
    read_connections,
    read_ports,
    write_connections,
    write_ports,
)
from WaveguideRouter.model.errors import InputError

PORTS = ["Amp.Out", "Mux.In1", "Mux.In2", "Verstärker"]
LIST = "name,from port,to port,gauge,group\nW1,Amp.Out,Mux.In1,WR75,Beam\nW2,Verstärker,Mux.In2,,\n"
ROWS = [
    ConnectionRow("W1", "Amp.Out", "Mux.In1", "WR75", "Beam"),
    ConnectionRow("W2", "Verstärker", "Mux.In2"),
]
PORT_HEADER = "name;x;y;z;dx;dy;dz;bx;by;bz\n"
AWKWARD = [
    "007",
    "1-2",
    "=1+1",
    "@x",
    "-5",
    "+a",
    "1e5",
    "TRUE",
    "MAR1",
    "'007",
    "'a",
    'a;"b",c',
    "#N/A",
    "波",
]


@pytest.fixture
def saved(tmp_path):
    def save(content, encoding="utf-8"):
        path = tmp_path / "list"
        if isinstance(content, list):
            book = openpyxl.Workbook()
            book.active.append(["A cover sheet"])
            sheet = book.create_sheet()
            for row in content:
                sheet.append(row)
            book.save(path)
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


def errors(read, *arguments, **keywords):
    with pytest.raises(ListError) as caught:
        read(*arguments, **keywords)
    return caught.value.errors


@pytest.mark.parametrize(
    "code", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac_roman", "cp850"]
)
def test_encodings(saved, code):
    assert read_connections(saved(LIST, code), PORTS) == ROWS


def test_a_code_page_without_a_clue_is_refused_not_misread(saved):
    path = saved("from port,to port,group\nAmp.Out,Mux.In1,Антенна\n", "cp1251")
    with pytest.raises(InputError, match="line 2: the code page"):
        read_connections(path, PORTS)
    assert read_connections(path, PORTS, encoding="cp1251")[0].group == "Антенна"


@pytest.mark.parametrize(
    "text",
    [
        LIST.replace(",", ";").replace("\n", "\r\n"),
        LIST.replace(",", "\t").replace("\n", "\r"),
        LIST.replace(",", " ,\u00a0"),
        "Payload 7, issue B\n\n" + LIST.replace("\n", "\n,,,,\n\n"),
        "sep=;\n" + LIST.replace(",", ";"),
        LIST.upper().replace("BEAM", "Beam").replace("WR75", "wr-75"),
        "To,Notes,Group,From_Port,Gauge\nMux.In1,x,Beam,Amp.Out,WR75\nMux.In2,,,Verstärker\n",
    ],
)
def test_as_people_save_them(saved, text):
    assert read_connections(saved(text), PORTS) == ROWS


def test_a_workbook(saved):
    rows = [["Title"], [], [None, "Name", "From", "To"], [None, 7, " amp.out", "Mux.In1"]]
    (row,) = read_connections(saved(rows), PORTS)
    assert (row, row.row) == (ConnectionRow("7", "Amp.Out", "Mux.In1"), 4)
    rows[3][1] = datetime.date(2024, 1, 2)
    assert "format the cell as text" in errors(read_connections, saved(rows), PORTS)[0][1]


def test_every_error_comes_with_its_row(saved):
    text = LIST + "\nW1,Mux.In3,amp.out,WR76,\nW4,,,,\nW5,a,b,,,c\n"
    found = errors(read_connections, saved(text), PORTS, in_use={"Mux.In2": "Old", "Mux.In1": "W1"})
    expected = [
        (3, "already used by 'Old'"),
        (5, "unknown port 'Mux.In3'; did you mean 'Mux.In2' or 'Mux.In1'"),
        (5, "'Amp.Out' is used twice: in row 2"),
        (5, "unknown gauge 'WR76'"),
        (5, "the name 'W1' is used twice"),
        (6, "from port: the cell is empty"),
        (6, "to port: the cell is empty"),
        (7, "more cells than headings"),
    ]
    assert [row for row, _ in found] == [row for row, _ in expected]
    assert all(part in text for (_, text), (_, part) in zip(found, expected, strict=True))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "no header row"),
        ("name,from\n", "row 1: the header has no column 'to port'"),
        ("from,to,guage\n", "did you mean 'gauge'"),
        ("from,to,TO\n", "given twice"),
        ('from,to,name\nAmp.Out,Mux.In1,"W1\nVerstärker,Mux.In2,W2\n', "not closed"),
        (b"PK\x03\x04cut", "damaged"),
        (b"\xd0\xcf\x11\xe0", "save it as XLSX or CSV"),
    ],
)
def test_refusals(saved, content, message):
    with pytest.raises(InputError, match=message):
        read_connections(saved(content), PORTS)


@pytest.mark.parametrize(
    ("x", "y", "value"),
    [
        ("1,5", "0", 1.5),
        ("1,250", "0", 1.25),
        ("1.234,5", "0", 1234.5),
        ("1 234.5", "0", 1234.5),
        ("−2,5E1 mm", "0", -25),
        ("2 in", "0", 50.8),
        ("1.250", "0,5", "ambiguous"),
        ("1,2,3", "0", "expected a number"),
        ("nan", "0", "expected a number"),
        ("1e9", "0", "expected a number from"),
    ],
)
def test_figures(saved, x, y, value):
    path = saved(f"{PORT_HEADER}P;{x};{y};0;0;0;2;1;0;0\n")
    if isinstance(value, str):
        assert value in errors(read_ports, path)[0][1]
    else:
        assert read_ports(path) == [PortRow("P", (value, 0, 0), (0, 0, 1), (1, 0, 0))]


def test_units_in_headings_and_bad_vectors(saved):
    header = PORT_HEADER.replace(";x;", ";X [m];")
    assert read_ports(saved(header + "P;0,5;1;0;0;0;1;1;0;0"))[0].point == (500, 1, 0)
    found = errors(read_ports, saved(header + "P;0;0;0;0;0;0;1;0;0\nQ;0;0;0;1;0;0;1;0;0"))
    assert "zero" in found[0][1] and "parallel" in found[1][1]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_an_export_reads_back_equal(tmp_path, suffix):
    path = tmp_path / f"list{suffix}"
    ports = [
        PortRow(n, (0.1 + 0.2, -1.234, 1e-7), (0, 0.6, 0.8), (1, 0, 0), "WR75", n) for n in AWKWARD
    ]
    write_ports(ports, path)
    assert read_ports(path) == ports
    rows = [
        ConnectionRow(a, a, b, "WR75", b, 500.125, 0.0)
        for a, b in zip(AWKWARD[::2], AWKWARD[1::2], strict=True)
    ]
    write_connections(rows, path)
    assert read_connections(path, AWKWARD) == rows
    if suffix == ".csv":
        assert "\n'007,'007,'1-2," in path.read_text("utf-8") and "\n'=1+1," in path.read_text(
            "utf-8"
        )
    else:
        assert {cell.data_type for cell in openpyxl.load_workbook(path).active["A"]} == {"s"}


@pytest.mark.parametrize(
    ("limit", "content"),
    [("CONNECTIONS", LIST), ("VALUES", LIST), ("FILE_BYTES", LIST), ("WORKBOOK_BYTES", [["a"]])],
)
def test_limits(saved, monkeypatch, limit, content):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match="limit"):
        read_connections(saved(content), PORTS)


def test_without_openpyxl(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(InputError, match="install it, or use CSV"):
        write_connections(ROWS, tmp_path / "list.xlsx")


def test_damage_is_refused_or_leaves_a_sound_list(saved):
    choice = random.Random(0)
    for _ in range(300):
        data = bytearray(LIST.encode(choice.choice(["utf-8", "utf-16"])))
        data[choice.randrange(len(data))] = choice.choice(b'\0",;\n\xff\x81=')
        with suppress(InputError):
            rows = read_connections(saved(bytes(data)), PORTS)
            assert all(row.name and {row.start, row.end} <= set(PORTS) for row in rows)
