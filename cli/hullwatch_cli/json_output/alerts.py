"""The JSON of `alerts`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import TYPE_CHECKING

from hullwatch.notify.message import alert_json
from hullwatch_cli.json_output.values import JsonObject

if TYPE_CHECKING:
    from hullwatch.alerts.life_cycle import Alert
    from hullwatch.app.outbox import Trial
    from hullwatch.store.alerts import AlertChange
    from hullwatch.store.outbox import Delivery
    from hullwatch.store.silences import Silence


def alert_list_json(alerts: Iterable[Alert], silenced_until: Mapping[int, datetime]) -> JsonObject:
    return {"alerts": [alert_json(each, silenced_until.get(each.id)) for each in alerts]}


def alert_history_json(
    alert: Alert,
    silenced_until: Mapping[int, datetime],
    changes: Iterable[AlertChange],
    silences: Iterable[Silence],
) -> JsonObject:
    return {
        "alert": alert_json(alert, silenced_until.get(alert.id)),
        "changes": [_change(each) for each in changes],
        "silences": [_silence(each) for each in silences],
    }


def _change(change: AlertChange) -> JsonObject:
    return {
        "at": change.at,
        "change": change.change,
        "severity": change.severity,
        "message": change.message,
        "author": change.author,
    }


def silence_list_json(silences: Iterable[Silence]) -> JsonObject:
    return {"silences": [_silence(each) for each in silences]}


def _silence(silence: Silence) -> JsonObject:
    return {
        "id": silence.id,
        "ship": silence.ship,
        "rule": silence.rule,
        "location": silence.location,
        "author": silence.author,
        "reason": silence.reason,
        "starts_at": silence.starts_at,
        "ends_at": silence.ends_at,
    }


def outbox_json(messages: Iterable[Delivery]) -> JsonObject:
    return {"messages": [_message(each) for each in messages]}


def _message(message: Delivery) -> JsonObject:
    return {
        "id": message.id,
        "message_id": message.message_id,
        "target": message.target,
        "ship": message.ship,
        "text": message.text,
        "state": message.state,
        "attempts": message.attempts,
        "last_error": message.last_error,
        "created_at": message.created_at,
        "finished_at": message.finished_at,
    }


def discarded_json(message_ids: Sequence[int]) -> JsonObject:
    return {"discarded": message_ids}


def trials_json(trials: Iterable[Trial]) -> JsonObject:
    return {"targets": [{"target": each.target, "error": each.error} for each in trials]}
