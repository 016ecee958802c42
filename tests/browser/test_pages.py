"""The pages in real headless Chromium. Screenshots go to .reports/screenshots, to be looked at."""

import itertools
import json
import os
import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from proofs_check import audit, audit_page, lesson_page
from proofs_check.lesson.course.chapter import Play, chapters
from proofs_check.lesson.course.source import VALUE
from reference import Cut, Problem, Uniform, example

SCREENSHOTS = Path(__file__).parents[2] / ".reports/screenshots"
HOSTILE = [
    "</script><script>document.title='owned'</script>",
    "<img src=x onerror=document.title='owned'>",
    "$x_1$ & <b>",
    "w" * 200,
]
LOOKS = {"desktop": (1280, "light"), "phone-dark": (360, "dark")}
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
READ_FIGURE = """([name, positions]) => positions.map((position) => {
  const section = byId(name), form = section.querySelector("form"), all = (what) => [...section.querySelectorAll(what)];
  position.forEach((option, k) => (form.elements[`${name}-${k}`].value = option));
  form.dispatchEvent(new Event("input"));
  const width = (rect) => Number(rect.getAttribute("width"));
  const bars = all(".track[height='16']");
  return {
    values: all("[data-when]:not([hidden]) [data-value]").map((place) => place.textContent),
    notes: all(".note").map((note) => note.textContent),
    lengths: bars.map((track) => width(track.nextSibling) / width(track)),
    sound: !/NaN|undefined|Infinity/.test(section.innerHTML),
  };
})"""


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    hostile = Problem(HOSTILE, Cut(list(itertools.pairwise(HOSTILE))), Uniform(2))
    report = audit(example("continuous-wins"), "1/3")
    for claim in report.document["claims"]:  # what only the whole audit reports, which is too slow to run here
        forms = [(line, form) for line in claim["lines"] if line["concludes"] for form in line.get("stronger", ())]
        claim["may_be_loose"] = [f"{line['formula']}, {form['change']}" for line, form in forms]
        claim["evidence"] += ["formal"] * (claim["id"] == "lemma-24")
    texts = {
        "course": lesson_page(),
        "matroid": lesson_page(example("continuous-wins")),
        "knapsack": lesson_page(example("packing")),
        "hostile": lesson_page(hostile, "1/2"),
        "audit": audit_page(report),
        "knapsack-audit": audit_page(audit(example("packing"), max_prefix=1)),
        "hostile-audit": audit_page(audit(hostile, "1/2")),
    }
    folder = tmp_path_factory.mktemp("pages")
    for name, text in texts.items():
        (folder / f"{name}.html").write_text(text, encoding="utf-8")
    return {name: folder / f"{name}.html" for name in texts}


@pytest.fixture(scope="module")
def browser():
    executable = os.environ.get("EME_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    assert executable, "install Chromium, or set EME_CHROMIUM"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable, args=OFFLINE)


@pytest.fixture
def visit(browser, pages):
    problems, opened = [], []

    def visit(name, look="desktop"):
        width, scheme = LOOKS[look]
        page = browser.new_page(viewport={"width": width, "height": 900}, color_scheme=scheme, offline=True)
        page.on("pageerror", problems.append)
        page.on("console", lambda message: problems.append(message.text))
        page.on("request", lambda request: request.is_navigation_request() or problems.append(request.url))
        page.goto(pages[name].as_uri())
        opened.append(page)
        return page

    yield visit
    for page in opened:
        page.close()
    assert problems == []


def frames(path):
    return json.loads(re.search(r'id="data">(.*?)</script>', path.read_text("utf-8"), re.DOTALL)[1])["frames"]


def open_chapter(page, number):
    page.click(f'nav [href="#chapter-{number}"]')
    (article := page.locator(f"#chapter-{number}")).wait_for()
    return article


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_thousand_steps_stay_under_five_megabytes(pages):
    assert sum(frame["code"] == "greedy/update" for frame in frames(pages["matroid"])) == 1000
    assert pages["matroid"].stat().st_size < 5_000_000


def test_buttons_keys_and_slider_move_through_the_run(visit):
    page = visit("matroid")
    title = page.locator("#title")
    page.click("#forward")
    assert title.inner_text() == "The extension F"
    page.keyboard.press("ArrowRight")
    assert "TwinGreedy" in page.locator("#code [aria-current]").inner_text()
    page.keyboard.press("ArrowLeft")
    page.click("#back")
    assert title.inner_text() == "The problem"
    page.locator("#slider").fill("100")
    assert title.inner_text().endswith("of 1,000")
    page.keyboard.press("Shift+ArrowRight")
    assert title.inner_text() == "Step 372: pick 1"
    page.get_by_role("button", name="Answer").press("Enter")
    assert "0.3856 at 0.372" in page.locator("#pictures").inner_text()


@pytest.mark.parametrize("look", LOOKS)
@pytest.mark.parametrize("name", ["matroid", "knapsack", "hostile"])
def test_every_view_is_drawn_and_fits(visit, pages, name, look):
    page = visit(name, look)
    views = {(frame["code"], frame["routine"]): k for k, frame in enumerate(frames(pages[name]))}
    for (code, routine), k in views.items():
        page.locator("#slider").fill(str(k))
        page.evaluate("document.querySelectorAll('#proofs details').forEach((card) => card.open = true)")
        assert fits(page) and page.locator("#code [aria-current]").count() == 1, code
        assert not re.search("NaN|undefined|Infinity", page.locator("main").inner_html()), code
        if name != "hostile" and not routine:
            page.screenshot(path=SCREENSHOTS / f"{name}-{look}-{code.replace('/', '-')}.jpg")


def test_the_instance_is_drawn_and_idle_lines_are_folded(visit):
    page = visit("matroid")
    assert page.locator(".disc").all_text_contents() == list("abcd") and page.locator(".arrow").count() == 8
    assert page.locator(".disc.chosen").all_text_contents() == list("cd")
    assert page.locator(".vacuous").count() > 0 == page.locator(".vacuous:visible").count()


@pytest.mark.parametrize("look", LOOKS)
def test_every_chapter_is_drawn_and_fits(visit, look):
    page = visit("course", look)
    for number in range(1, 9):
        article = open_chapter(page, number)
        article.evaluate(
            "(article) => article.querySelectorAll('summary, .reveal :last-child').forEach((e) => e.click())"
        )
        assert fits(page) and article.locator(".stage svg").count() and not article.locator("li[hidden]").count()
        assert not re.search(r"NaN|undefined|Infinity|katex-error|class=.math.[ >]", article.inner_html())
        page.screenshot(path=SCREENSHOTS / f"chapter-{number}-{look}.jpg", full_page=True)


def test_every_position_of_every_figure_shows_the_numbers_of_the_python(visit):
    page = visit("course")
    for chapter in chapters():
        open_chapter(page, chapter.number)
        for play in (block for block in chapter.blocks if isinstance(block, Play)):
            positions = list(play.figure.positions())
            for position, seen in zip(positions, page.evaluate(READ_FIGURE, [play.name, positions]), strict=True):
                pictures, values = play.figure.scene(*position)
                said = [" ".join(texts) for when, texts in play.sentences if when == "always" or values[when]]
                assert seen["values"] == [values[name] for name in VALUE.findall(" ".join(said))]
                assert seen["notes"] == [node.note for picture in pictures for node in getattr(picture, "nodes", ())]
                lengths = [bar.share for picture in pictures for bar in getattr(picture, "bars", ())]
                assert seen["lengths"] == pytest.approx(lengths) and seen["sound"]


def test_the_course_works_by_keyboard_and_by_mouse(visit):
    page = visit("course")
    hub, says = page.get_by_role("checkbox").first, page.locator("#speakers .says")
    hub.press("Space")
    assert "{k} is worth 4" in says.inner_text() and "stuck" in says.inner_text() and hub.is_checked()
    page.keyboard.press("Enter")
    for node in page.get_by_role("checkbox").all()[1:]:
        node.locator(".name").click()
    assert "is worth 12" in says.inner_text() and "stuck" not in says.inner_text()
    lines, answer = page.locator("#chapter-1 ol > li:visible"), page.locator("#chapter-1 details").first
    page.get_by_role("button", name="Next line").focus()
    for count in 1, 2, 3:
        assert lines.count() == count
        page.keyboard.press("Enter")
    assert lines.count() == 4 and "Nothing" not in answer.inner_text()
    answer.locator("summary").press("Enter")
    assert "Nothing" in answer.inner_text()
    page.get_by_role("link", name="Next: Coins").press("Enter")
    page.locator("#tossing-2").press("ArrowLeft")
    assert "exactly 6.75" in page.locator("#tossing .says").inner_text()


def test_scripts_are_set_off_the_baseline_in_the_embedded_font(visit):
    page = visit("course")
    t_s = open_chapter(page, 5).locator('[data-tex="t_{s}"] .katex-html').first
    base, script = (letter.bounding_box() for letter in t_s.locator(".mathnormal").all())
    assert script["height"] < base["height"] and script["y"] + script["height"] > base["y"] + base["height"]
    loaded = "document.fonts.ready.then((fonts) => [...fonts].filter((f) => f.status == 'loaded').map((f) => f.family))"
    assert {"KaTeX_Main", "KaTeX_Math"} <= set(page.evaluate(loaded))


@pytest.mark.parametrize("name", ["audit", "knapsack-audit"])
def test_every_formula_of_the_claims_and_errata_is_typeset(visit, name):
    page = visit(name)
    page.evaluate("void setMathematics(document.body)")  # a symbol that KaTeX does not know is a console message
    assert page.locator(".katex").count() > 200 and page.locator(".katex-error").count() == 0


def test_dark_mode_is_dark(visit):
    light, dark = (visit("audit", look).evaluate("getComputedStyle(document.body).backgroundColor") for look in LOOKS)
    assert int(re.search(r"\d+", dark)[0]) < 50 < 200 < int(re.search(r"\d+", light)[0])


@pytest.mark.parametrize("name", ["hostile", "hostile-audit"])
def test_names_stay_text(visit, name):
    page = visit(name)
    assert page.title() != "owned" and page.locator("img").count() == 0
    assert HOSTILE[1] in page.locator("main").text_content()


@pytest.mark.parametrize("look", LOOKS)
def test_each_node_of_the_audit_opens_its_claim_by_keyboard(visit, look):
    page = visit("audit", look)
    nodes = page.locator(".node").all()
    assert len(nodes) >= 33 and {node.locator("text").text_content()[0] for node in nodes} == {"✓", "!", "–"}
    for node in nodes:
        node.focus()
        page.keyboard.press("Enter")
        page.locator(node.get_attribute("href")).wait_for()
        assert fits(page)
    page.click('.node[href="#lemma-24"]')
    page.locator("#lemma-24").wait_for()
    assert all(
        part in page.locator("section:visible").inner_text()
        for part in ("Tightest case", "Erratum", "✗ violated", "May be loose", "formally proved")
    )
    page.screenshot(path=SCREENSHOTS / f"audit-{look}.png", full_page=True)
