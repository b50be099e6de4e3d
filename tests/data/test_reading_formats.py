"""The files of other programs: read, or refused by their right name."""

import bz2
import gzip
import lzma
import struct
import subprocess
import sys
import zipfile
from datetime import date
from io import BytesIO, StringIO
from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from survwidgets.data import DataError, read_lifetimes, read_table
from survwidgets.data._reading.formats import grid, limits

ITEMS = pd.DataFrame(
    {
        "start": [date(2020, 1, 1), date(2020, 1, 1), date(2020, 2, 1)],
        "stop": [date(2020, 1, 4), date(2020, 1, 9), date(2020, 2, 11)],
        "time": [3.0, 8.0, 10.0],
        "event": [1.0, 0.0, 1.0],
        "arm": ["a", "b", "a"],
    }
)


def ods(rows):
    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(file := BytesIO(), "w") as packed:
        packed.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        packed.writestr("META-INF/manifest.xml", "<manifest/>")
        packed.writestr(
            "content.xml",
            f"<office:document-content {names}><office:body><office:spreadsheet>"
            f'<table:table table:name="Data">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return file.getvalue()


def ods_row(cells, repeated=1):
    kinds = {
        float: '"float" office:value',
        date: '"date" office:date-value',
        str: '"string" office:string-value',
    }
    inside = "".join(f'<table:table-cell office:value-type={kinds[type(c)]}="{c}"/>' for c in cells)
    return f'<table:table-row table:number-rows-repeated="{repeated}">{inside}</table:table-row>'


def saved(kind, path, frame=ITEMS):
    if kind == "xls":
        return (Path(__file__).parent / "files" / "three_items.xls").read_bytes()
    if kind == "ods":
        rows = [frame.columns, *frame.astype(object).itertuples(index=False)]
        return ods("".join(map(ods_row, rows)) + ods_row([], 1_048_000))
    if kind.startswith("dta"):
        dated = frame.astype({"start": "datetime64[s]", "stop": "datetime64[s]"})
        dates = {"start": "td", "stop": "td"}
        dated.to_stata(path, write_index=False, version=int(kind[3:]), convert_dates=dates)
    elif kind == "zsav":
        pyreadstat.write_sav(frame, path, compress=True)
    else:
        getattr(pyreadstat, f"write_{kind}")(frame, path)
    return path.read_bytes()


KINDS = ["xls", "ods", "dta114", "dta118", "sav", "zsav", "por", "xport"]


@pytest.mark.parametrize("kind", KINDS)
def test_numbers_dates_and_labels_of_each_format(kind, tmp_path):
    table = read_table(BytesIO(saved(kind, tmp_path / "items")))
    for columns in {"time": "time"}, {"time": table.columns[1], "start": "start"}:
        found = read_lifetimes(table, **columns, group="arm").to_frame().to_dict("list")
        assert found == {"time": [3, 8, 10], "event": [1, 0, 1], "group": ["a", "b", "a"]}


@pytest.mark.parametrize("kind", KINDS)
def test_each_format_keeps_to_the_limits_and_survives_damage(kind, tmp_path, monkeypatch):
    content = saved(kind, tmp_path / "items")
    with pytest.raises(DataError):
        read_table(BytesIO(content[: len(content) // 3]))
    monkeypatch.setattr(limits, "MAX_CELLS", 12)
    with pytest.raises(DataError, match="limit of 12 cells"):
        read_table(BytesIO(content))


def test_a_small_ods_file_that_describes_a_billion_cells():
    with pytest.raises(DataError, match="past the limit"):
        read_table(BytesIO(ods(ods_row([1.0] * 1000, 1_000_000))))


def test_value_labels_say_what_codes_mean_and_order_the_groups(tmp_path):
    frame = pd.DataFrame({"time": [3, 8, 9], "status": [0, 1, 0], "dose": [2, 1, 2]})
    labels = {"status": {0: "dead", 1: "alive"}, "dose": {1: "low", 2: "high"}}
    pyreadstat.write_sav(frame, tmp_path / "a.sav", variable_value_labels=labels)
    found = read_lifetimes(tmp_path / "a.sav", group="dose")
    assert (found.event.tolist(), found.group_labels) == ([1, 0, 1], ("low", "high"))


ARFF = """% A trial
@RELATION trial
@attribute 'study arm' {'new, oral',old}
@ATTRIBUTE time NUMERIC
@attribute event{0,1}
@data
'new, oral',820,1
% lost
old, 1900, 0
old,?,1
"""


def test_arff_has_its_names_and_its_own_row_numbers():
    found = read_lifetimes(StringIO(ARFF), group="study arm", drop_bad_rows=True)
    assert found.to_frame().values.tolist() == [[820, True, "new, oral"], [1900, False, "old"]]
    assert found.dropped[0].rows == (10,)
    with pytest.raises(DataError, match="sparse ARFF"):
        read_table(StringIO(f"{ARFF}{{1 5}}"))


RDS = b"X\n" + struct.pack(">iii", 3, 262656, 197888)
REFUSED = [
    *((pack(RDS), r"R data file \(.rds\).*write.csv") for pack in (bytes, gzip.compress)),
    *((pack(b"RDX3\n" + RDS), r"\.RData") for pack in (gzip.compress, bz2.compress, lzma.compress)),
    (b"ARROW1\0\0", "Feather"),
    (b"SQLite format 3\0", "SQLite"),
    (b"\x80\x05\x95", "pickle"),
    (b"MATLAB 5.0 MAT-file", "MATLAB"),
    (b"\xd0\xcf\x11\xe0" + "WordDocument\0".encode("utf-16-le"), "Word document"),
    (b"\xd0\xcf\x11\xe0" + "EncryptedPackage\0".encode("utf-16-le"), "password"),
    (bytes(12) + b"\xc2\xea\x81\x60" + bytes(300), "damaged or protected SAS"),
]


@pytest.mark.parametrize(("content", "words"), REFUSED, ids=range(len(REFUSED)))
def test_the_rest_are_refused_by_name(content, words):
    with pytest.raises(DataError, match=words):
        read_table(BytesIO(content))


def test_the_libraries_are_loaded_only_for_their_files():
    script = (
        "import io, sys, survwidgets.data as d; d.read_table(io.BytesIO(b'time\\n1'));"
        "assert not {'openpyxl', 'xlrd', 'python_calamine', 'pyreadstat'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_large_file_is_packed_and_reads_the_same(monkeypatch):
    monkeypatch.setattr(grid, "_MOST_CELLS_UNPACKED", 200)
    rng = np.random.default_rng(1)
    times, events = rng.integers(1, 3000, 2000) / 4, np.arange(2000) > 900
    groups = np.where(np.arange(2000) % 700 == 699, "rare, 稀", "usual")
    frame = pd.DataFrame({"time": times, "event": events, "group": groups})
    table = read_table(StringIO(frame.to_csv() + frame.to_csv()))
    assert not isinstance(table.layout.columns[1].cells, list)
    assert not table.doubts()
    found = read_lifetimes(table, **table.guess()).to_frame()
    assert found.values.tolist() == 2 * frame.values.tolist()
