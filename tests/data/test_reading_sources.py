"""Workbooks, paths and streams, the limits, and the table that the explorer shows."""

import gzip
import struct
import zipfile
from datetime import date, timedelta
from importlib.resources import files
from io import BytesIO, StringIO

import openpyxl
import pandas as pd
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from survwidgets import data
from survwidgets.data import MAX_FILE_BYTES, MAX_ROWS, DataError, read_lifetimes, read_table

ROWS = [["time", "event"], [1.5, True], [4, False]]


def workbook(epoch=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    book.epoch = epoch or book.epoch
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save(file := BytesIO())
    return BytesIO(file.getvalue())


def archive(members):
    with zipfile.ZipFile(file := BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    return file.getvalue()


def edited(book, old, new):
    with zipfile.ZipFile(book) as packed:
        members = {name: packed.read(name) for name in packed.namelist()}
    name = "xl/worksheets/sheet1.xml"
    # lxml and the standard library close an empty element differently.
    members[name] = members[name].replace(b" />", b"/>").replace(b"<v></v>", b"<v/>")
    assert old in members[name]
    return BytesIO(archive(members | {name: members[name].replace(old, new)}))


def test_a_sheet_with_a_title_a_margin_and_numbers_as_text():
    rows = [["Pumps"], [], [None, "Time", "Event"], [None, 1.234, 1], [], [None, "2,5", "0"]]
    found = read_lifetimes(workbook(Data=[*rows, ["Total", 3.734, 1]]))
    assert (found.time.tolist(), found.event.tolist()) == ([1.234, 2.5], [True, False])
    with pytest.raises(DataError, match=r"row 7 \(counting from the top of the sheet"):
        read_lifetimes(workbook(Data=[*rows, [None, date(2024, 5, 1), 1]]))


@pytest.mark.parametrize(("epoch", "serial"), [(None, 43862), (CALENDAR_MAC_1904, 42400)])
def test_excel_dates_under_either_epoch(epoch, serial):
    end = date(2020, 3, 15)
    rows = [["start", "time"], [date(2020, 2, 1), end], [serial, end], ["2020-02-01", end]]
    found = read_lifetimes(workbook(epoch, Data=rows), start="start", all_failed=True)
    assert (found.time.tolist(), found.unit) == ([43] * 3, "days")


def test_excel_durations():
    book = workbook(Data=[["time"], [timedelta(hours=36)], [timedelta(hours=6)]])
    assert read_lifetimes(book, all_failed=True, unit="hours").time.tolist() == [36, 6]


def test_dates_that_excel_has_half_converted_are_refused():
    rows = [["start", "time"], [date(2020, 3, 4), date(2021, 1, 1)], ["25/04/2020", "2021-01-01"]]
    with pytest.raises(DataError, match=r"row 3 .*swapped day and month"):
        read_lifetimes(workbook(Data=rows), start="start", all_failed=True)


def test_a_formula_gives_its_stored_result_or_is_refused():
    rows = [*ROWS, ["=A2*2", 1]]
    with pytest.raises(DataError, match=r"formula with no stored result.* row 4 "):
        read_lifetimes(workbook(Data=rows))
    saved = edited(workbook(Data=rows), b"</f><v/>", b"</f><v>3</v>")
    assert read_lifetimes(saved).time.tolist() == [1.5, 4, 3]


def test_a_false_extent_cuts_no_rows_off():
    assert len(read_lifetimes(edited(workbook(Data=ROWS), b'"A1:B3"', b'"A1:B2"'))) == 2


def test_csv_lines_in_the_first_column_of_a_sheet():
    book = workbook(Data=[["time,event"], ["1.5,1"], ["4,0"]])
    assert read_lifetimes(book).time.tolist() == [1.5, 4]


def test_the_sheet_is_the_one_with_the_columns_or_must_be_named():
    sheets = {"About": [["Read me"]], "Costs": [["part", "price"], ["seal", 3]], "A": ROWS}
    assert len(read_lifetimes(workbook(**sheets))) == 2
    sheets["B"] = [*ROWS, [9, 1]]
    for wrong in (None, "C"):
        with pytest.raises(DataError, match=r"sheet= .*'A', 'B'"):
            read_lifetimes(workbook(**sheets), sheet=wrong)
    assert len(read_lifetimes(workbook(**sheets), sheet="b")) == 3
    table = read_table(workbook(**sheets))
    assert (table.sheet, table.sheets) == ("Costs", ("About", "Costs", "A", "B"))


NOT_TABLES = {
    "old Excel": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(50),
    "OpenDocument": archive({"content.xml": ""}),
    "Word": archive({"word/document.xml": ""}),
    "zip archive": archive({"data.csv": "time\n1"}),
    "damaged": workbook(Data=ROWS).getvalue()[:900],
    "compressed": gzip.compress(b"time\n1"),
    "PDF": b"%PDF-1.7\n1 0 obj",
    "picture": b"\x89PNG\r\n",
    "web page": b"\n<!DOCTYPE html><table>",
    "JSON": b'[{"time": 1, "event": 0}]',
    "binary": bytes(range(256)),
    "empty": b"",
    "no rows with numbers": b"Dear Ann,\nhere are the data.",
}


@pytest.mark.parametrize("words", NOT_TABLES)
def test_what_is_not_a_table_is_named(words):
    with pytest.raises(DataError, match=words):
        read_table(BytesIO(NOT_TABLES[words]))


def test_paths_and_open_files(tmp_path):
    path = tmp_path / "pumps.xlsx"
    path.write_text("time,event,site\n3,0,Köln\n", encoding="cp1252")
    with path.open("rb") as binary, path.open(encoding="cp1252") as text:
        for source in (path, str(path), binary, text):
            table = read_table(source)
            assert (table.name, table.distinct("site")) == ("pumps.xlsx", ("Köln",))
    with path.open(encoding="utf-8") as text, pytest.raises(DataError, match="'rb'"):
        read_table(text)
    with pytest.raises(FileNotFoundError, match="starts from"):
        read_table(tmp_path / "absent.csv")
    wrong = {"folder": tmp_path, "Download": "https://a.invalid/a.csv", "StringIO": "time\n1"}
    for words, source in (wrong | {"BytesIO": b"time", "cannot be read": binary}).items():
        with pytest.raises(DataError, match=words):
            read_table(source)


def test_a_file_or_an_endless_stream_past_the_limit(tmp_path):
    class Endless:
        def read(self, size):
            return b"1" * size

    with (path := tmp_path / "large.csv").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    for source in (path, Endless()):
        with pytest.raises(DataError, match="limit of 50 MB"):
            read_table(source)


def test_a_workbook_that_unpacks_past_the_limit_whatever_size_it_declares():
    honest = archive({"[Content_Types].xml": bytes(MAX_FILE_BYTES + 1)})
    lying = honest.replace(struct.pack("<I", MAX_FILE_BYTES + 1), struct.pack("<I", 100))
    assert lying != honest
    for content in (honest, lying):
        with pytest.raises(DataError, match=r"Unpacked.*limit of 50 MB"):
            read_table(BytesIO(content))


def test_too_many_rows_or_cells():
    frame = pd.DataFrame({"time": range(MAX_ROWS + 1)})
    for source in (StringIO("time\n" + "1\n" * (MAX_ROWS + 1000)), frame):
        with pytest.raises(DataError, match="limit of 2,000,000 rows"):
            read_table(source)
    with pytest.raises(DataError, match=r"limit of .* cells"):
        read_table(StringIO("a," * 10_000 + "\n" + "1,1\n" * 10_000), separator=",")


def test_a_table_shows_its_cells_and_can_be_read_many_times():
    text = "Trial\ntime;status\n1,5;Dead\n\n4;alive\n5;dead\n6;NA"
    table = read_table(StringIO(text))
    assert table.to_frame(2).to_dict("index") == {
        3: {"time": "1,5", "status": "Dead"},
        5: {"time": "4", "status": "alive"},
    }
    assert (len(table), table.separator, table.distinct("status")) == (4, ";", ("alive", "Dead"))
    for value, expected in zip(table.distinct("status"), [[0, 1, 0], [1, 0, 1]], strict=True):
        found = read_lifetimes(table, event_value=value, drop_bad_rows=True)
        assert (found.time.tolist(), found.event.tolist()) == ([1.5, 4, 5], expected)
    assert len({table, table, read_table(StringIO(text))}) == 2
    with pytest.raises(AttributeError):
        table.name = "other"


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        (
            ",inst,time,status,age,sex\n1,3,306,2,74,1\n2,3,455,1,68,2",
            "lifetimes",
            "time=time event=status group=sex",
        ),
        ("Nr;Laufzeit;Kaputt\n1;3,5;ja\n2;8;nein", "lifetimes", "time=Laufzeit event=Kaputt"),
        ("id,in,out,died\n1,2020-01-01,2020-02-01,1", "lifetimes", "time=out start=in event=died"),
        (
            "end date,start date\n,2020-01-01\n2021-01-01,2020-01-01",
            "lifetimes",
            "time=end_date start=start_date",
        ),
        ("start,stop,cens\n0,4,1\n2,5,0", "lifetimes", "time=stop event=cens entry=start"),
        ("weight,days,arm\n70,4+,1\n81,5,0", "lifetimes", "time=days group=arm"),
        (
            "km,failure mode,count\n9,wear,2\n7,none,1",
            "competing_risks",
            "time=km cause=failure_mode weight=count",
        ),
        (
            "death,os,relapse,pfs\n1,9,1,4\n0,7,0,7",
            "semi_competing_risks",
            "time1=pfs event1=relapse time2=os event2=death",
        ),
    ],
)
def test_guesses(text, kind, expected):
    guess = read_table(StringIO(text)).guess(kind)
    assert " ".join(f"{role}={name.replace(' ', '_')}" for role, name in guess.items()) == expected


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("aml", "lifetimes"),
        ("channing", "lifetimes"),
        ("light_bulbs", "lifetimes"),
        ("vhf", "competing_risks"),
        ("bmt", "semi_competing_risks"),
    ],
)
def test_the_bundled_files_read_by_their_guesses_as_pandas_reads_them(name, kind):
    content = (files(data) / "files" / f"{name}.csv").read_bytes()
    table = read_table(BytesIO(content))
    found = getattr(data, f"read_{kind}")(table, **table.guess(kind))
    rows = found.to_frame()
    assert rows.to_dict("list") == pd.read_csv(BytesIO(content))[rows.columns].to_dict("list")
