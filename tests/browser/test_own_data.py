"""Files on their way from the browser to a curve."""

import pytest
from front_ends import curve, in_view, write_notebook
from playwright.sync_api import expect

both = pytest.mark.parametrize("server", ["lab", "voila"], indirect=True)


def upload(explorer, name, content):
    with explorer.page.expect_file_chooser() as chooser:
        explorer.get_by_role("button", name="Upload").click()
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": content})


@both
def test_a_semicolon_file_with_decimal_commas_shows_its_curve(server, page):
    explorer = server.open(page, "13-your-own-data.ipynb")
    status, steps = explorer.get_by_role("status").first, curve(explorer, "blue")
    before = explorer.locator(".bqplot").inner_html()
    upload(explorer, "<b>$x$.csv", b"Weeks;Status\r\n1,5;dead\r\n2,5;alive\r\n4,25;dead\r\n6;dead")
    expect(status).to_contain_text("4 items: 3 failures, 1 censored, in weeks. Median: 4.25.")
    expect(explorer.locator(".mainheading")).to_have_text("<b>$x$.csv")
    expect(steps).to_be_attached()
    assert explorer.locator(".bqplot").inner_html() != before
    expect(explorer.get_by_label("time", exact=True)).to_have_value("Weeks")

    upload(explorer, "paper.pdf", b"%PDF-1.4")
    expect(explorer.get_by_role("alert")).to_contain_text("a PDF document")
    expect(status).to_contain_text("4 items")

    upload(explorer, "doubt.csv", b"no,age,rfs,fin,gone\n1,49,7,1,0\n2,55,380,1,1\n3,61,90,0,1")
    expect(explorer.get_by_role("alert")).to_contain_text("'age' (49, 55, 61)")
    expect(explorer.get_by_label("time", exact=True)).to_have_value("rfs?")
    expect(status).to_contain_text("still shows")
    before = steps.get_attribute("d")
    explorer.get_by_label("status", exact=True).select_option(label="gone")
    expect(explorer.get_by_role("alert")).not_to_contain_text("“status”")
    explorer.get_by_role("button", name="Confirm").click()
    expect(status).to_contain_text("3 items: 2 failures, 1 censored. Median: 235.")
    expect(steps).not_to_have_attribute("d", before)
    expect(explorer.get_by_role("button", name="Confirm")).to_be_hidden()

    explorer.get_by_label("or paste").fill("time\tstatus\n1\t2\n3\t1\n4\t2")
    explorer.get_by_role("button", name="Read").click()
    expect(explorer.get_by_role("alert")).to_contain_text("not certain")
    explorer.get_by_label("failure is").select_option(label="2")
    expect(status).to_contain_text("3 items: 2 failures")
    explorer.get_by_label("take these data to").select_option(label="04 Steps or slopes")
    below = in_view(explorer.locator(".sw-explorer"))
    expect(below.get_by_role("status")).to_contain_text("2 failures, 1 censored")
    explorer.get_by_role("button", name="Back to the file").click()
    expect(status).to_be_visible()
    expect(below).to_have_count(0)

    upload(explorer, "visits.csv", b"left,right,age,dose\n,3,61,1\n1,3,48,2\n4,6,,1\n7,,55,2")
    expect(status).to_contain_text("4 items: 1 left-censored, 2 interval-censored")
    covariates = explorer.get_by_label("covariates", exact=True)
    for entry, kept in ("− leave out age", "dose"), ("+ add age", "2: dose, age"):
        covariates.select_option(label=entry)
        expect(covariates).to_have_value(kept)
    expect(explorer.locator(".sw-way-on")).to_contain_text("covariates=['dose', 'age']")


@both
def test_an_upload_past_jupyter_s_own_limit_arrives(server, page):
    name = write_notebook(server, "large.ipynb", "import survwidgets as sw\nsw.DataExplorer()")
    explorer = server.open(page, name)
    expect(explorer.get_by_text("up to 50 MB")).to_be_visible()
    note = b"x" * 400
    upload(
        explorer, "large.csv", b"time,status,note\n" + b"1,1,%s\n2,0,%s\n" % (note, note) * 15_000
    )
    expect(explorer.get_by_role("status")).to_contain_text("30,000 items")
