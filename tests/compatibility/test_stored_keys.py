"""Every key, column and enum value that a release stored or posted is still read and written.

stored_0001.json was derived from the first release's types, with every optional field filled in.
stored_0002.json holds the entries that differ in schema 0002. Neither is ever regenerated.
A value written as "a|b|c" stands for each of an enum's values in turn.
"""

import json
from dataclasses import fields, replace
from datetime import UTC, date, datetime
from pathlib import Path

import pytest
from sqlalchemy import insert, select

from hullwatch.alerts.finding import Finding, Rule, Severity
from hullwatch.alerts.life_cycle import Alert, Change
from hullwatch.assessment.results import Detail, Summary
from hullwatch.corrosion.calibration.results import CalibratedPriors
from hullwatch.fleet.ship import Ship
from hullwatch.notify.message import (
    REMINDER,
    about_alerts,
    alert_in_body,
    from_body,
    to_body,
    trial_message,
)
from hullwatch.store.assessments import Inputs
from hullwatch.store.documents import from_json, to_json
from hullwatch.store.jobs import Priority
from hullwatch.store.outbox import State, Subscription
from hullwatch.store.surveys import SourceFile, append_survey, load_survey
from hullwatch.store.tables import metadata
from tests.support.service_fixtures import (  # noqa: F401
    clock,
    configure,
    database_url,
    postgresql,
    service,
)
from tests.support.small_fleet import add_young_ship

RELEASES = {
    path.stem: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("stored_*.json"))
}
FIRST = RELEASES["stored_0001"]
DOCUMENTS = {
    "ship": Ship,
    "summary": Summary,
    "detail": Detail,
    "finding": Finding,
    "priors": CalibratedPriors,
    "subscription": Subscription,
    "inputs": Inputs,
}
COLUMN_VALUES = {
    "alert_changes.change": Change,
    "deliveries.state": State,
    "jobs.priority": Priority,
}


def each_released(part):
    entries = [
        pytest.param(name, released, id=f"{release}-{name}")
        for release, parts in RELEASES.items()
        for name, released in parts.get(part, {}).items()
    ]
    assert entries
    return pytest.mark.parametrize(("name", "released"), entries)


def examples(template):
    """As many as it takes to use every enum value."""

    def example(node, turn):
        if isinstance(node, dict):
            return {key: example(value, turn) for key, value in node.items()}
        if isinstance(node, list):
            return [example(value, turn) for value in node]
        if isinstance(node, str):
            values = node.split("|")
            return values[turn % len(values)]
        return node

    turns = 1 + max(text.count("|") for text in json.dumps(template).split('"'))
    return [example(template, turn) for turn in range(turns)]


def without_added_keys(now, then):
    if isinstance(then, dict):
        return {key: without_added_keys(now[key], then[key]) for key in now if key in then}
    if isinstance(then, list):
        return [without_added_keys(*pair) for pair in zip(now, then, strict=True)]
    return now


def assert_same_text(written, then):
    """The order counts too, because some documents are hashed or compared as text."""
    kept = without_added_keys(json.loads(written), then)
    assert json.dumps(kept, indent=1) == json.dumps(then, indent=1)


def noon(day):
    return datetime(2030, 1, day, 12, tzinfo=UTC)


@each_released("documents")
def test_a_document_is_read_and_written_back_the_same(name, released):
    for then in examples(released):
        assert_same_text(to_json(from_json(json.dumps(then), DOCUMENTS[name])), then)


@each_released("columns")
def test_a_table_keeps_its_columns(name, released):
    assert set(released.split()) <= set(metadata.tables[name].c.keys())


@each_released("column_values")
def test_a_column_keeps_its_values(name, released):
    assert set(released) <= {member.value for member in COLUMN_VALUES[name]}


def test_a_surveys_rows_are_read_and_written_back_the_same(service, tmp_path):  # noqa: F811
    imo, tables = add_young_ship(service, tmp_path), metadata.tables
    rows = {name: examples(template) for name, template in FIRST["rows"].items()}
    with service.database.write() as connection:

        def add(name, /, **row):
            return connection.execute(insert(tables[name]).values(row)).inserted_primary_key.id

        old = add("surveys", imo=imo, date=date(2020, 1, 2), added_at=noon(1))
        file_id = add("survey_files", survey_id=old, name="old.csv", sha256="0")
        for name, released in rows.items():
            for row in released:
                add(name, survey_id=old, file_id=file_id, **row)

        survey = load_survey(connection, old)
        new = append_survey(connection, imo, [(SourceFile("new.csv", "1"), survey)], noon(2))

        for name, released in rows.items():
            table = tables[name]
            query = select(*table.c[tuple(released[0])]).filter_by(survey_id=new)
            assert [r._asdict() for r in connection.execute(query.order_by(table.c.id))] == released


@each_released("webhook")
def test_a_webhook_gets_the_same_body(name, released):
    texts, due = ("It is thin.", "Renew it."), date(2030, 2, 1)
    finding = Finding(Rule("renewal"), "WBT1", Severity("critical"), *texts, due, ("A1",))
    alert = Alert(7, "9000003", finding, frozenset(), noon(1), noon(2), "master", noon(3))

    def about(change):
        return about_alerts("9000003", "Simulated", [alert_in_body(alert, change)], noon(4))

    messages = {
        "alerts": about(Change.OPENED),
        "reminder": about(REMINDER),
        "test": trial_message(noon(4)),
    }
    assert_same_text(to_body(replace(messages[name], id="msg_1")), released)


@each_released("webhook")
def test_a_queued_body_is_sent_as_it_was_queued(name, released):
    assert_same_text(to_body(from_body(json.dumps(released))), released)


def test_every_field_of_a_message_is_in_its_body():
    message = trial_message(noon(1))
    assert len(json.loads(to_body(message))) == len(fields(message))
    assert from_body(to_body(message)) == message
