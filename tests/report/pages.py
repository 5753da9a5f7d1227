"""Making reports from records in memory, and reading them as text."""

import html
import re
from dataclasses import replace

from hullwatch.alerts.evaluation import evaluate
from hullwatch.app.plans import plan_for
from hullwatch.assessment.assessment import assess
from hullwatch.fleet.history import assemble_history
from hullwatch.report.ship_report import ShipReport
from hullwatch.settings import AssessmentSettings


def report_of(ship, today, surveys=(), repairs=(), settings=None, defects=()):
    settings = settings or AssessmentSettings()
    history = replace(assemble_history(ship, surveys, repairs), defects=tuple(defects))
    assessment = assess(history, today, settings)
    return ShipReport(assessment, evaluate(assessment), plan_for(assessment))


def text_of(page, section=None):
    """What a reader sees, on one line: of the whole page, or of the section with this id."""
    page = page[page.index("<body>") :]
    if section:
        page = re.search(rf'<section id="{section}">.*?(?=<section id=|</main>)', page, re.S)[0]
    page = re.sub(r"</?(span|code|b|a)\b[^>]*>", "", page)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page)).split())
