"""The manual's links lead somewhere, and its examples are read as written."""

import re
import tomllib
from dataclasses import fields, replace
from pathlib import Path

import pytest

from hullwatch.config import Config, read_config
from hullwatch.corrosion.forecast import constants

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_has_its_file_and_heading():
    broken = []
    for page in PAGES:
        for link in re.findall(r"]\(([^)]+)\)", page.read_text(encoding="utf-8")):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {link}")
    assert broken == []


def test_every_source_file_that_the_manual_names_is_there():
    named = {
        path
        for page in PAGES
        for path in re.findall(r"[\w/]+\.py\b|(?<=`)[\w/]+/(?=`)", page.read_text(encoding="utf-8"))
        if page.name == "architecture.md" or path.endswith(".py")
    }
    roots = (ROOT, ROOT / "service/hullwatch")
    assert len(named) > 20
    assert {path for path in named if not any((root / path).exists() for root in roots)} == set()


def settings_examples():
    tables = {field.name for field in fields(Config)}
    examples = (block for page in PAGES for block in blocks(page, "toml"))
    return [text for text in examples if tomllib.loads(text).keys() <= tables]


@pytest.mark.parametrize("text", settings_examples(), ids=lambda text: text.split()[0])
def test_the_settings_shown_are_accepted_and_are_the_defaults(text, tmp_path):
    path = tmp_path / "hullwatch.toml"
    path.write_text(text, encoding="utf-8")
    assert replace(read_config(path), inbox=None, notify=None, firms={}) == Config()


def test_the_example_ship_takes_the_example_surveys(cli, tmp_path):
    ship = tmp_path / "ship.toml"
    ship.write_text(blocks(ROOT / "docs/ship-file.md", "toml")[0], encoding="utf-8")
    cli.text("ship", "add", ship)
    _, *for_a_ship_without_members = blocks(ROOT / "docs/survey-files.md", "csv")
    for number, text in enumerate(for_a_ship_without_members):
        path = tmp_path / f"{number}.csv"
        path.write_text(text, encoding="utf-8")
        cli.text("survey", "add", "Example Trader", path, "--date", "2026-05-01")
    readings = cli.json("survey", "export", "Example Trader")["readings"]
    assert [(r["member"], r["compartment"], r["gauged_mm"]) for r in readings] == [
        ("WF1", "WBT4P", 11.2),
        ("WF1", "WBT4P", 11.4),
        ("1-P", "WBT4P", 13.1),
    ]
    alerts = cli.json("alerts", "list")["alerts"]
    found = {alert["location"]: alert["severity"] for alert in alerts if alert["rule"] == "coating"}
    assert found == {"WBT4P": "warning", "WBT4S": "critical"}


def test_the_theory_page_lists_every_constant_of_the_forecast_in_order_with_its_value():
    page = (ROOT / "docs/theory.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| ([A-Z_0-9]+) \| ([\d.]+) \|", page, re.MULTILINE)
    assert [(name, float(value)) for name, value in listed] == [
        (name, value) for name, value in vars(constants).items() if isinstance(value, int | float)
    ]
