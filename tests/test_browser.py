"""The pages in real Chromium."""

import re
import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from books import FACT, Book
from playwright.sync_api import expect, sync_playwright
from test_directives import showcase

import trmdoc

pytestmark = pytest.mark.needs("chromium")
THEMES = ["alabaster", "furo", "sphinx_book_theme"]
MORE = """
.. trm-problem:: A title that is long enough to be wrapped on a phone
   :points: 10

   .. trm-trace::
      :blank: 1

      (* 2 (+ 1 2))

   .. trm-solution::

      Six.

.. trm-trace::
   :practice:
   :follow: tree
   :name: self-test

   (define n 1)
   ((lambda (n) (if (< n 3) "a b" n)) (+ n 1))

.. list-table::

   * - .. trm-trace::

          ((lambda (x) (* x x)) (+ 1 2))
     - .. trm-trace::
          :style: plain

          ((lambda (x) (* x x)) (+ 1 2))
"""


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    pages = showcase("rst")
    pages["page.rst"] += ":math:`x^2 < 1`\n\n" + MORE
    conf = 'html_context = {"default_mode": "auto"}'  # or sphinx-book-theme logs an error
    book, built = Book(tmp_path_factory.mktemp("book"), pages, conf), {}

    def page_in(theme):
        if theme not in built:
            options = ("-D", f"html_theme={theme}", "-D", "trm_cache=../figures")
            options += ("-D", "trm_edition=solutions") * (theme == "furo")
            built[theme] = book.build("html", *options, out=theme)
        return (built[theme] / "page.html").as_uri()

    return page_in


@pytest.fixture
def visit(browser, site):
    """Opens the page, and afterwards checks for errors and for requests to the network."""
    faults, contexts = [], []

    def open_page(theme="furo", **settings):
        contexts.append(browser.new_context(permissions=["clipboard-read"], **settings))
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.route("http*://**", lambda route: (faults.append(route.request.url), route.abort()))
        page.goto(site(theme))
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


def test_stepping_with_the_keyboard(visit):
    page = visit()
    table = page.locator("#fact")
    current, rows = table.locator(".trm-current th"), table.locator("tbody tr:visible")
    table.get_by_role("button", name="Step through").press("Enter")
    expect(rows).to_have_count(1)
    for key, step in [("ArrowRight", 1), ("ArrowRight", 2), ("ArrowLeft", 1), ("End", 23)]:
        expect(table.locator("tfoot")).to_be_hidden()
        page.keyboard.press(key)
        expect(current).to_have_text(str(step))
    expect(table.locator("tfoot")).to_be_visible()
    expect(table.locator("output")).to_have_text("Step 23 of 23")
    page.keyboard.press("Escape")
    expect(rows).to_have_count(24)


def test_buttons_slider_and_copying(visit):
    page = visit()
    table = page.locator("#fact")
    programs = [row.program for row in trmdoc.trace(f"{FACT} (fact 2)").rows]
    table.get_by_role("button", name="Step through").click()
    table.get_by_role("slider").fill("5")
    table.get_by_role("button", name="Next").click()
    table.get_by_role("button", name="Next").click()
    table.get_by_role("button", name="Previous").click()
    table.get_by_role("button", name="Copy program").click()
    expect(table.get_by_role("button", name="Copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == programs[6]
    table.get_by_role("button", name="Full table").click()
    row = table.locator("tbody tr").nth(3)
    row.hover()
    row.get_by_role("button", name="Copy").click()
    expect(row.get_by_role("button", name="Copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == programs[3]


def test_a_picture_follows_the_stepper(visit):
    page = visit()
    shown = page.locator("#follow + * img:visible")
    expect(shown).to_have_attribute("alt", re.compile("at step 3"))
    page.locator("#follow").get_by_role("button", name="Step through").press("Enter")
    page.keyboard.press("ArrowRight")
    expect(shown).to_have_attribute("alt", re.compile("at step 1.*x = 2"))


def test_without_javascript_the_table_is_whole(visit):
    table = visit(java_script_enabled=False).locator("#fact")
    expect(table.get_by_role("rowheader")).to_have_count(24)
    expect(table.get_by_role("button")).to_have_count(0)


@pytest.mark.parametrize("theme", THEMES)
def test_nothing_overflows_a_phone(visit, theme):
    page = visit(theme, viewport={"width": 375, "height": 700})
    too_wide = "boxes => boxes.filter(box => box.scrollWidth > box.clientWidth + 1).length"
    assert page.eval_on_selector_all("html, .trm-table, .trm-term", too_wide) == 0


LIGHTNESS = """node => {
  const context = document.createElement("canvas").getContext("2d");
  context.fillStyle = getComputedStyle(node).color;
  context.fillRect(0, 0, 1, 1);
  const [r, g, b] = context.getImageData(0, 0, 1, 1).data;
  return (0.3 * r + 0.6 * g + 0.1 * b) / 255;
}"""


@pytest.mark.parametrize("theme", THEMES)
@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_code_and_figures_follow_the_theme(visit, theme, scheme):
    page = visit(theme, color_scheme=scheme)
    is_dark = scheme == "dark" and theme != "alabaster"  # which has no dark mode
    assert (page.locator("#fact .trm-keyword").first.evaluate(LIGHTNESS) > 0.5) == is_dark
    effect = page.locator(".trm-picture").first.evaluate("node => getComputedStyle(node).filter")
    assert ("invert" in effect) == is_dark


@pytest.mark.parametrize("theme", THEMES)
@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_violation(visit, theme, scheme):
    page = visit(theme, color_scheme=scheme)
    page.locator("#fact").get_by_role("button", name="Step through").press("Enter")
    page.keyboard.press("ArrowRight")
    ours = ".trm-table, .trm-figure, .trm-problem > .rubric, .trm-solution, .trm-banner, .trm-total"
    found = Axe().run(page, context=ours, options={"preload": False}).response["violations"]
    assert [
        (each["id"], each["nodes"][0]["failureSummary"], each["nodes"][0]["html"]) for each in found
    ] == []


def test_a_screen_reader_hears_marks_and_problems(visit):
    page = visit()
    assert "[rewritten next: fact ]" in page.locator("#fact tbody tr").first.aria_snapshot()
    expect(page.get_by_role("heading", level=2, name="Problem 1")).to_be_visible()


@pytest.mark.parametrize(
    "screen", [{}, {"viewport": {"width": 375, "height": 700}, "has_touch": True}]
)
def test_practice_by_keyboard(visit, screen):
    page = visit(**screen)
    table = page.locator("#self-test")
    rows, news = table.locator("tbody tr:visible"), table.get_by_role("status")

    def answer(text):
        table.get_by_role("textbox").fill(text)
        page.keyboard.press("Enter")

    expect(rows).to_have_count(1)
    answer('((lambda (n) (if (< n 3) "a b" n)) (+ 2 1))')
    expect(news).to_contain_text("it first differs at “2”.")
    expect(news.locator("mark")).to_have_text("2")
    answer('((lambda (n) (if (< n 3) "a b" n)) (+ 1 1)')
    expect(news).to_contain_text("it ends too soon")
    answer("[(λ [n]\n (if(< n 3) “a b” n))  (+ 1 1)] ; looked up")
    expect(news).to_have_text("Right.")
    expect(page.locator("#self-test + * img:visible")).to_have_attribute(
        "alt", re.compile("step 1")
    )
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(news).to_have_text("The rule is primitive.")
    answer('((lambda (n) (if (< n 3) "a  b" n)) 2)')
    expect(rows).to_have_count(2)
    for _ in range(4):
        table.get_by_role("button", name="Show the answer").click()
    answer('(if true "a b" n)')
    expect(rows).to_have_count(6)
    table.get_by_role("button", name="Show the answer").click()
    expect(news).to_have_text("Found without help: 1 of 6.")
    expect(table.locator("tfoot")).to_contain_text("Value after 6 steps")
    page.keyboard.press("Enter")
    expect(rows).to_have_count(1)
    page.emulate_media(media="print")
    expect(rows).to_have_count(7)


def test_without_javascript_practice_is_a_table(visit):
    expect(visit(java_script_enabled=False).locator("#self-test tbody tr:visible")).to_have_count(7)
