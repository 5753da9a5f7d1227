"""Making reports from records in memory, and reading them as text."""

import html
import re

from hullwatch.assessment.assess import assess, outlook_of
from hullwatch.assessment.settings import AssessmentSettings
from hullwatch.fleet.history import assemble_history
from hullwatch.monitoring.planning import plan_for
from hullwatch.report.ship_report import ShipReport


def report_of(ship, today, surveys=(), repairs=(), settings=None):
    settings = settings or AssessmentSettings()
    outlook = outlook_of(assemble_history(ship, surveys, repairs), today, settings)
    return ShipReport(outlook, assess(outlook, settings), plan_for(outlook, settings), settings)


def text_of(page, section=None):
    """What a reader sees, on one line: of the whole page, or of the section with this id."""
    page = page[page.index("<body>") :]
    if section:
        page = re.search(rf'<section id="{section}">.*?(?=<section id=|</main>)', page, re.S)[0]
    page = re.sub(r"</?(span|code|b|a)\b[^>]*>", "", page)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page)).split())
