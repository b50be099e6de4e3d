"""What must work in any installation."""

from contextlib import contextmanager

from environments import PROJECT
from front_ends import Server, drag, handle
from playwright.sync_api import expect

LESSONS = list((PROJECT / "notebooks").glob("*.ipynb"))
LESSON = "04-steps-or-slopes.ipynb"


@contextmanager
def started(environment):
    server = Server("lab", environment.home, environment.python)
    try:
        yield server
    finally:
        server.stop()


def move_a_slider(server, page, lesson=LESSON):
    explorer = server.open(page, lesson)
    before = explorer.locator(".sw-summary").inner_text()
    drag(page, handle(explorer, "number of items"), -40)
    expect(explorer.locator(".sw-summary")).not_to_have_text(before)
    expect(page.locator(".jp-OutputArea-output[data-mime-type$=stderr]")).to_have_count(0)


def take_the_course(environment, page):
    """Copy the lessons, run every one, and work one in the browser, all with no network."""
    environment.go_offline()
    where = environment.run("python", "-c", "import survwidgets; print(survwidgets.__file__)")
    assert where.startswith(str(environment.prefix))
    assert "No problem found" in environment.run("survwidgets", "doctor")
    assert environment.run("survwidgets", "lessons", "lessons").count("added") == len(LESSONS)
    ran = environment.run("survwidgets", "handout", "pages", "--from", "lessons")
    assert ran.count("running") == len(LESSONS)
    assert "No problem found" in environment.run("survwidgets", "check", "--only", "00")
    with started(environment) as server:
        move_a_slider(server, page)
    assert environment.hosts_asked_for == []
