"""Both reports in headless Chromium, with names that look like markup."""

import os
import re
import shutil
from datetime import date
from statistics import median

import pytest
from playwright.sync_api import sync_playwright

from hullwatch.demo.files import demo_ship
from hullwatch.demo.fleet import CAPESIZE
from hullwatch.report.ship_report import ship_page
from tests.report import awkward_ship as names
from tests.report.pages import report_of
from tests.support.box_ship import IMO
from tests.support.cli import Cli

PRINTED_WIDTH_PX = round(180 / 25.4 * 96)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]

OVERFLOWING = """() => {
  const found = [], range = document.createRange();
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const node = walker.currentNode;
    const room = node.parentElement.closest("svg, td, th, dd, dt, figure, section, body");
    range.selectNodeContents(node);
    const text = range.getBoundingClientRect(), box = room.getBoundingClientRect();
    const outside = text.left < box.left - 1 || text.right > box.right + 1;
    if (node.data.trim() && text.width && outside) found.push(node.data);
  }
  if (document.documentElement.scrollWidth > innerWidth) found.push("the page");
  return found;
}"""

MIDDLE = """member => {
  const path = member.querySelector("path");
  const [x1, y1, x2, y2] = path.getAttribute("d").match(/[\\d.]+/g).map(Number);
  const { x, y } = new DOMPoint((x1 + x2) / 2, (y1 + y2) / 2).matrixTransform(path.getScreenCTM());
  return [x, y];
}"""
PICKED = f"""members => members.map(member => {{
  const [x, y] = ({MIDDLE})(member), steps = [-9, -6, -3, 0, 3, 6, 9];
  const picks = (dx, dy) => document.elementFromPoint(x + dx, y + dy).closest(".member") === member;
  return [picks(0, 0), 9 * steps.flatMap(dx => steps.filter(dy => picks(dx, dy))).length];
}})"""


@pytest.fixture(scope="module")
def browser():
    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    if (executable := next(found, None)) is None:
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up("Chromium is not on PATH.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable, args=QUIET)


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    folder, cli = tmp_path_factory.mktemp("reports"), Cli()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HULLWATCH_DATABASE_URL", f"sqlite:///{folder / 'fleet.db'}")
        patch.delenv("HULLWATCH_BROKER_URL", raising=False)
        patch.delenv("HULLWATCH_CONFIG", raising=False)
        names.add_awkward_ship(cli, folder)
        cli.text("report", IMO, "--output", folder / "ship.html")
        cli.text("report", "--output", folder / "fleet.html")
    return folder


@pytest.fixture
def page(browser):
    """With the report's content policy off, which would hide a failure to escape."""
    with browser.new_context(bypass_csp=True, offline=True) as context:
        yield context.new_page()


@pytest.mark.parametrize("report", ["ship.html", "fleet.html"])
def test_nothing_runs_and_nothing_is_requested(page, reports, report):
    requested, url = [], (reports / report).as_uri()
    page.on("request", lambda request: requested.append(request.url))
    page.goto(url)
    assert page.evaluate("window.ran") is None
    assert requested == [url]
    foreign = "script, img, iframe, object, video, marquee, body link, body style, [onload]"
    assert page.locator(foreign).count() == 0


def test_every_name_reads_as_it_was_written(page, reports):
    page.goto((reports / "ship.html").as_uri())
    assert page.title().startswith(names.SHIP)
    for place, shown in {
        "h1": [names.SHIP],
        "#actions": [names.TANK, names.DECK, f"Acknowledged by {names.AUTHOR}"],
        "#sections": [names.SECTION, names.DECK, names.TANK[:13], names.POSITION],
        "#defects": [names.DECK, names.POSITION, names.DEFECT],
        "#compartments": [names.TANK, names.LONG_TANK, names.SIDE, "外板"],
        "#gaugings": [names.DECK, names.SIDE, names.POSITION],
        "#plan": [names.TANK, names.DECK],
        "#equipment": [names.SIDE, names.BERTH, names.PART],
        "#inputs": [names.FILE, names.REASON.replace("\u202e", "\ufffd")],
    }.items():
        text = page.text_content(place)
        assert [name for name in shown if name not in text] == [], place
    page.goto((reports / "fleet.html").as_uri())
    text = page.text_content("#alerts")
    assert all(name in text for name in (names.SHIP, names.TANK, names.AUTHOR, names.BERTH))


@pytest.mark.parametrize("report", ["ship.html", "fleet.html"])
@pytest.mark.parametrize(("media", "width"), [("screen", 820), ("print", PRINTED_WIDTH_PX)])
def test_nothing_overflows(page, reports, report, media, width):
    page.set_viewport_size({"width": width, "height": 1000})
    page.emulate_media(media=media)
    page.goto((reports / report).as_uri())
    assert page.evaluate(OVERFLOWING) == []


def shown_cards(page):
    return [" ".join(text.split()) for text in page.locator(".card:visible").all_inner_texts()]


@pytest.mark.parametrize("way", ["mouse", "touch", "keyboard"])
def test_pointing_at_a_member_shows_its_readings_and_limit_without_script(browser, reports, way):
    with browser.new_context(java_script_enabled=False, has_touch=way == "touch") as context:
        page = context.new_page()
        page.goto((reports / "ship.html").as_uri() + "#sections")
        assert shown_cards(page) == []
        deck = page.get_by_role("group", name=names.DECK).first
        if way == "keyboard":
            page.keyboard.press("Tab")  # The link that skips the drawings.
            page.keyboard.press("Tab")
        else:
            point_at = page.touchscreen.tap if way == "touch" else page.mouse.move
            point_at(*deck.evaluate(MIDDLE))
        [card] = shown_cards(page)
        assert card.startswith(names.DECK)
        for said in ("Limit 16.00 mm", "17.90", "15.80, governs; past limit", "Open crack"):
            assert said in card
        assert page.evaluate(OVERFLOWING) == []
        page.emulate_media(media="print")
        assert shown_cards(page) == []


def test_every_stiffener_of_a_large_ship_is_easy_to_hit(page):
    """Each is drawn about 1 by 6 pixels."""
    ship = demo_ship(CAPESIZE, date(2024, 1, 1))
    page.set_content(ship_page(report_of(ship, ship.delivered)))
    page.evaluate("document.querySelector('#sections').scrollIntoView()")
    picked = page.locator(".sheet").first.locator(".member").evaluate_all(PICKED)
    assert len(picked) == len(ship.members) > 300
    assert all(is_picked for is_picked, _ in picked)
    assert median(area_px for _, area_px in picked) >= 100


def test_it_prints_on_a4(page, reports):
    page.goto((reports / "ship.html").as_uri())
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", page.pdf(prefer_css_page_size=True))
    assert 3 <= len(sizes) <= 12
    assert {tuple(round(float(pt) / 72 * 25.4) for pt in size) for size in sizes} == {(210, 297)}
