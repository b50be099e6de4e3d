"""Delimited text: its encoding, its separator, and what lies around the table."""

import csv
from io import BytesIO, StringIO

import numpy as np
import pytest

from survwidgets.data import DataError, read_lifetimes, read_table

CLEAN = "time,event\n1.5,1\n2.25,0\n1200,1\n7,1\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
BODY = CLEAN.removeprefix("time,event\n")
TIMES, EVENTS = [1.5, 2.25, 1200, 7], [True, False, True, True]

SAME_AS_CLEAN = {
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons and decimal commas": SEMICOLONS,
    "tabs and decimal commas": SEMICOLONS.replace(";", "\t"),
    "spaces and decimal commas": SEMICOLONS.replace(";", " "),
    "aligned by spaces": "  time  event\n   1.5      1\n  2.25      0\n  1200      1\n     7  1\n",
    "aligned, with spaces in cells": "time  event  lab\n1.5  1  St Ives\n2.25  0  Rye\n"
    "1200  1  Le Mans\n7     1  Ely\n",
    "comma and space": CLEAN.replace(",", ", "),
    "markdown": "| time | event |\n|---|--:|\n| 1.5 | 1 |\n| 2.25 | 0 |\n| 1200 | 1 |\n| 7 | 1 |",
    "quoted decimal commas": 'time,event\n"1,5",1\n"2,25",0\n1200,1\n7,1\n',
    "comma for thousands": CLEAN.replace("1200", '"1,200"'),
    "point for thousands": SEMICOLONS.replace("1200", "1.200"),
    "space for thousands": SEMICOLONS.replace("1200", "1 200,0"),
    "no-break space for thousands": SEMICOLONS.replace("1200", "1\xa0200"),
    "narrow space for thousands": SEMICOLONS.replace("1200", "1\u202f200"),
    "apostrophe for thousands": CLEAN.replace(",", ";").replace("1200", "1’200.00"),
    "exponent": SEMICOLONS.replace("1200", "1,2E+03"),
    "Excel's hint": "sep=;\n" + SEMICOLONS,
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "CRCRLF": CLEAN.replace("\n", "\r\r\n"),
    "title with commas": "Pump trial, site A, week 12\nBy Ann, Bo\n\n" + SEMICOLONS,
    "title as wide as the table": "Pump trial,north site\n" + CLEAN,
    "title above spaces": "Survival time of 4 pumps\n" + CLEAN.replace(",", " "),
    "facts above the header": "Week,12\nRig,3\n\n" + CLEAN,
    "empty rows and columns": ",,,\n,time,,event\n,1.5,,1\n,,,\n,2.25,,0\n\n,1200,,1\n,7,,1\n,,,",
    "separator at each line's end": "time,event\n" + BODY.replace("\n", ",\n"),
    "names in another case": " TIME ,Event\xa0\n" + BODY,
    "write.csv": '"","time","event"\n"1",1.5,1\n"2",2.25,0\n"3",1200,1\n"4",7,1\n',
    "write.table": '"time" "event"\n"3" 1.5 1\n"9" 2.25 0\n"4" 1200 1\n"7" 7 1\n',
    "printed by R": "  time event\n2 1.5 1\n3 2.25 0\n7 1200 1\n9 7 1\n",
    "savetxt": "# time event\n" + BODY.replace(",", " "),
    "comments": "# made 2024, by Ann\n" + CLEAN.replace("7,1", "# rig 2, 3\n7,1") + "# end",
    "row of units": "time,event\n(days),0/1\n" + BODY,
    "total": CLEAN + "Total,3\n",
    "footnotes": CLEAN + "\nSource: Smith, 2020\nall pumps were new\n",
    "two files joined": CLEAN.replace("1200", "time,event\n1200"),
    "line break in a cell": 'time,event,note\n1.5,1,"a, b\nc"\n2.25,0,\n1200,1,5" pipe\n7,1\n',
    "items named #1": "id,time,event\n#1,1.5,1\n#2,2.25,0\n#3,1200,1\n#4,7,1\n",
}


def read(text, *columns, **options):
    return read_lifetimes(StringIO(text, newline=""), *columns, **options)


def refusal(text, *columns, **options):
    with pytest.raises(DataError) as caught:
        read(text, *columns, **options)
    return caught.value


@pytest.mark.parametrize("text", SAME_AS_CLEAN.values(), ids=SAME_AS_CLEAN)
def test_a_file_as_people_save_it_gives_the_clean_result(text):
    data = read(text, "time", "event")
    assert (data.time.tolist(), data.event.tolist()) == (TIMES, EVENTS)


@pytest.mark.parametrize(
    ("encoding", "label"),
    [
        *((name, "Zoë 東京") for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        ("utf-16-le", "Москва"),
        ("cp1252", "Gerät für Öl"),
        ("cp1252", "Contrôle à 25 °C"),
        ("cp1250", "Łódź i Gdańsk"),
        ("cp1250", "České Budějovice"),
        ("cp1251", "Контрольная группа"),
    ],
)
def test_labels_survive_their_encoding(encoding, label):
    content = f"time;event;site\n1,5;1;{label}\n2;0;B\n".encode(encoding)
    data = read_lifetimes(BytesIO(content), group="site")
    assert data.group.tolist() == [label, "B"]
    assert ("encoding=" in repr(data)) == encoding.startswith("cp")


def test_a_stated_encoding_outranks_the_guess_but_must_fit():
    content = "time,event,site\n1,1,Győr\n".encode("cp1250")
    assert read_lifetimes(BytesIO(content), group="site", encoding="cp1250").group[0] == "Győr"
    for wrong, words in [("utf-8", "Line 2"), ("klingon", "no encoding")]:
        with pytest.raises(DataError, match=f"{words}.*encoding="):
            read_table(BytesIO(content), encoding=wrong)


def test_one_stray_byte_does_not_spoil_a_utf8_file():
    content = "time,event,site\n1,1,Besançon\n2,1,Genève\n3,0,Nîmes\n".encode() + b"4,1,K\xf6ln"
    groups = read_lifetimes(BytesIO(content), group="site").group
    assert groups.tolist() == ["Besançon", "Genève", "Nîmes", "Köln"]


@pytest.mark.parametrize(
    "text",
    [
        "6, 6, 6+, 7.5, 9+",
        "6,6,6+,7.5,9+\n",
        "6 6 6+ 7,5 9+",
        "6; 6; 6 +; 7,5; 9+",
        "6\t6\t6+\t7.5\t9+",
        "6, 6, 6+,\n7.5, 9+.",
        "Weeks in remission\n6, 6, 6+, 7.5, 9+",
        "[1] 6.0  6.0  6.0+\n[4] 7.5  9.0+",
        "6-MP: 6, 6, 6+, 7.5, 9+",
        "6\n6\n6+\n7.5\n9+",
        "Survival time\n6\n6\n6+\n7,5\n>9",
        "id,time\n1,6\n2,6\n3,6+\n4,7.5\n5,9+",
    ],
)
def test_textbook_notation(text):
    data = read(text)
    assert data.time.tolist() == [6, 6, 6, 7.5, 9]
    assert data.event.tolist() == [True, True, False, True, False]


def test_labelled_lists_are_groups():
    data = read("Drug: 6, 6+,\n 10\nPlacebo: 1, 2", group="group")
    assert data.time.tolist() == [6, 6, 10, 1, 2]
    assert data.group.tolist() == ["Drug"] * 3 + ["Placebo"] * 2


def test_commas_in_a_list_may_be_decimal_marks():
    assert "separator=" in str(refusal("1,5, 2+, 4"))
    assert read("1,5, 2+, 4", separator=" ").time.tolist() == [1.5, 2, 4]
    assert read("1,5, 2+, 4", separator=",").time.tolist() == [1, 5, 2, 4]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("hours\n1,5\n2,25\n3,5+", [1.5, 2.25, 3.5]),
        ("1,5\n2,5+\n3", [1.5, 2.5, 3]),
        ("time\n1 200\n2 400+", [1200, 2400]),
        ("1 200+\n850+\n3 000", [1200, 850, 3000]),
        ("1 200, 3 400+, 850", [1200, 3400, 850]),
    ],
)
def test_the_marks_inside_numbers_are_not_taken_for_separators(text, expected):
    assert read(text).time.tolist() == expected


@pytest.mark.parametrize("third", ["x", "-3", "", "6*"])
def test_a_slip_in_a_list_is_named_by_its_place(third):
    assert "row 3 (counting the listed times" in str(refusal(f"6, 6, {third}, 7+"))


def test_a_row_of_units_gives_the_unit():
    assert read("time,event\n[h],\n3,1\n4,0").unit == "hours"


def test_without_a_header_the_columns_must_be_named_by_position():
    assert "time=" in str(refusal(BODY, all_failed=True))
    data = read(BODY, "column 1", "column 2")
    assert (data.time.tolist(), data.event.tolist()) == (TIMES, EVENTS)


def test_a_repeated_name_is_never_chosen_by_accident():
    text = "time,event,time,\n1,1,5,x\n2,0,6,y"
    names = ("time (column 1)", "event", "time (column 3)", "column 4")
    assert read_table(StringIO(text)).columns == names
    assert "Several columns" in str(refusal(text, "time"))
    assert read(text, "time (column 3)").time.tolist() == [5, 6]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("time,event\n3,1\n2,1,0\n4,0\n", (3,)),
        ("time,event\n1,5,1\n7,1,0\n", (2, 3)),
        ("time,event\n1,1,1\n2,1,0\n", (2, 3)),
        ("time,event,note\n3,1,\n2,1,0,\n4,0,x\n", (3,)),
        ("id time event\n1 3 1\n2 1\n3 4 0\n", (3,)),
    ],
)
def test_rows_whose_cells_may_have_shifted_are_refused(text, rows):
    assert [problem.rows for problem in refusal(text).problems] == [rows]


@pytest.mark.parametrize("third", ["5,1,", '5,1,"'])
def test_a_stray_quotation_mark_does_not_swallow_rows(third):
    error = refusal(f'time,event,note\n3,1,"worn\n4,0,\n{third}\n6,1,\n')
    assert "quotation mark in row 2" in str(error)


def test_what_is_passed_over_is_noted_and_a_group_called_total_is_kept():
    text = "Knees\nkind,time,event\nTotal,3,1\nPartial,4,0\nTotal,5,1\nMean,4,\n"
    data = read(text, group="kind")
    assert data.group.tolist() == ["Total", "Partial", "Total"]
    assert "rows 1, 6" in data.notes[0]


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("time\nlost\n4\n5\n", 2),
        ("time\n4\n5\nlost\n", 4),
        ("time\n4\n5\nstill running at the end\n", 4),
        ("id,time\nA,4\nB,5\nC,\n", 4),
        ("id,time\nA,4\nB,5\n\nC,lost\n", 5),
        ("time,id\n#DIV/0!,A\n4,B\n", 2),
    ],
)
def test_a_bad_first_or_last_row_is_no_title_or_footnote(text, row):
    assert refusal(text, all_failed=True).problems[0].rows == (row,)


def test_any_mixture_of_conventions_reads_back():
    rng = np.random.default_rng(6)

    def pick(*options):
        return options[rng.integers(len(options))]

    for _ in range(150):
        size = int(rng.integers(2, 12))
        times = rng.integers(1, 500_000, size) / 100
        events = np.arange(size) % 2 == rng.integers(2)
        groups = [pick("NA", "a, b", 'say "x"', "Müller; Co", "two\nlines", "None") for _ in times]
        groups[0] = "A"
        marks = str.maketrans(pick(*({",": a, ".": b} for a, b in [",.", ".,", " ,", "'."])))
        words = pick(("0", "1"), ("FALSE", "true"), ("No", "YES"), ("alive", "Dead"))
        rows = [["Time", "status ", "group"]] + [
            [format(time, pick(".2f", ",.2f")).translate(marks), words[int(event)], group]
            for time, event, group in zip(times, events, groups, strict=True)
        ]
        order, text = rng.permutation(3), StringIO()
        writer = csv.writer(
            text,
            delimiter=pick(*",;\t|"),
            quoting=pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL),
            lineterminator=pick("\n", "\r\n"),
        )
        writer.writerows(pick([], [["Trial 7, spring"], []]) + [np.take(r, order) for r in rows])
        content = text.getvalue().encode(pick("utf-8", "utf-8-sig", "utf-16", "cp1252"))
        data = read_lifetimes(BytesIO(content), group="group")
        found = data.time.tolist(), data.event.tolist(), data.group.tolist()
        assert found == (times.tolist(), events.tolist(), groups), content


@pytest.mark.slow
def test_a_damaged_file_gives_data_or_a_data_error_and_never_a_crash():
    rng = np.random.default_rng(7)
    samples = [text.encode() for text in SAME_AS_CLEAN.values()]
    outcomes = set()
    for _ in range(400):
        content = bytearray(samples[rng.integers(len(samples))])
        for at in rng.integers(len(content), size=3):
            content[at] = rng.choice(list(b',;\t \n"+-.#0e:/\xff'))
        try:
            read_table(BytesIO(content)).guess()
            outcomes.add(type(read_lifetimes(BytesIO(content), drop_bad_rows=True)).__name__)
        except DataError:
            outcomes.add("refused")
    assert outcomes == {"Lifetimes", "refused"}
