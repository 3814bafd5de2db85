"""Fixtures that open a page in Chromium. Tests that use them are skipped if there is none."""

import io
import shutil

import pytest

import drayage

BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)


@pytest.fixture(scope="module")
def browser():
    if BROWSER is None:
        pytest.skip("no Chromium or Chrome is installed")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as driver:
        # With no name resolving, the browser's own services stay off the network too.
        yield driver.chromium.launch(executable_path=BROWSER, args=["--host-resolver-rules=MAP * ~NOTFOUND"])


@pytest.fixture
def visit(browser):
    """Opens a file, and fails the test if the page logs an error or asks for any other file."""
    complaints = []

    def open_page(path, **options):
        page = browser.new_page(offline=True, **options)
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda complaint: complaints.append(complaint))
        page.on("request", lambda request: request.url == path.as_uri() or complaints.append(request.url))
        page.goto(path.as_uri())
        return page

    yield open_page
    for context in browser.contexts:
        context.close()
    assert not complaints


@pytest.fixture
def show(visit, tmp_path):
    def open_plan(problem, plan, **options):
        drayage.write(problem, plan, tmp_path / "plan.html")
        return visit(tmp_path / "plan.html", **options)

    return open_plan


def printed(page, paper="A4"):
    """The text of each printed page."""
    return [leaf.extract_text() for leaf in leaves_of(page, paper)]


def leaves_of(page, paper):
    return pytest.importorskip("pypdf").PdfReader(io.BytesIO(page.pdf(format=paper))).pages
