"""The `alerts` commands that hold messages back."""

import getpass
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

import click

from hullwatch.assessment.finding import Rule
from hullwatch.monitoring import silences as use_cases
from hullwatch.monitoring.silences import LONGEST_DAYS, Terms
from hullwatch.store.silences import Silence
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.alerts import silence_list_json
from hullwatch_cli.output import json_option, print_json, print_table, say
from hullwatch_cli.owed_work import send_owed_messages

_LONGEST_REMARK = 2_000


class Remark(click.ParamType[str]):
    name = "TEXT"

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> str:
        if len(str(value)) > _LONGEST_REMARK:
            self.fail(f"It is over the limit of {_LONGEST_REMARK} characters.", param, ctx)
        return click.format_filename(str(value))  # Mends bytes that are not text.


class Moment(click.ParamType[datetime]):
    name = "YYYY-MM-DD[THH:MM]"

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> datetime:
        try:
            moment = datetime.fromisoformat(str(value))
            return moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC)
        except (ValueError, OverflowError):
            self.fail(f"'{value}' is not a time. Write 2027-03-31 or 2027-03-31T18:00.", param, ctx)


def _login_name() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        raise click.UsageError("This user has no login name. Give --author.") from None


REMARK = Remark()

author_option = click.option(
    "--author", type=REMARK, default=_login_name, help="Default: your login name."
)


@click.command()
@click.argument("ids", metavar="[ID]...", nargs=-1, type=int)
@click.option("--ship", help="In place of ids: her alerts, also those yet to open.")
@click.option(
    "--rule",
    type=click.Choice([rule.value for rule in Rule]),
    metavar="RULE",
    help="With --ship: only this rule.",
)
@click.option("--location", help="With --ship: only this compartment or section.")
@click.option("--until", type=Moment(), help="When it ends; in UTC unless a zone is given.")
@click.option("--days", type=click.IntRange(1, LONGEST_DAYS), help="In place of --until.")
@click.option("--reason", type=REMARK, required=True)
@author_option
@json_option
def silence(
    ids: tuple[int, ...],
    ship: str | None,
    rule: str | None,
    location: str | None,
    until: datetime | None,
    days: int | None,
    reason: str,
    author: str,
    as_json: bool,
) -> None:
    """Hold back messages for a time. Alerts stay listed; what changed is sent afterwards."""
    if bool(ids) == bool(ship) or (ids and (rule or location)):
        raise click.UsageError("Give either alert ids, or --ship with any --rule and --location.")
    if bool(until) == bool(days):
        raise click.UsageError("Say when it ends, with either --until or --days.")
    service = open_service()
    terms = Terms(author, reason, until or service.now() + timedelta(days=days or 0))
    if ship:
        made = [use_cases.silence_ship(service, ship, rule, location, terms)]
    else:
        made = use_cases.silence_alerts(service, ids, terms)
    _show(made, as_json)


@click.command()
@json_option
def silences(as_json: bool) -> None:
    """List the silences in force."""
    _show(use_cases.silences_in_force(open_service()), as_json)


@click.command()
@click.argument("silence_id", metavar="SILENCE", type=int)
@json_option
def unsilence(silence_id: int, as_json: bool) -> None:
    """End a silence now."""
    service = open_service()
    ended = use_cases.end_silence(service, silence_id)
    if not service.broker_url:
        send_owed_messages(service)
    if as_json:
        print_json(silence_list_json([ended]))
    else:
        say(f"Silence {ended.id} has ended.")


COMMANDS = (silence, silences, unsilence)


def print_silences(listed: Sequence[Silence]) -> None:
    print_table(
        [">Silence", "Ship", "Rule", "Location", "Ends (UTC)", "By whom, and why"],
        (
            [
                str(each.id),
                each.ship,
                each.rule or "any",
                each.location or "any",
                f"{each.ends_at:%Y-%m-%d %H:%M}",
                f"{each.author}: {each.reason}",
            ]
            for each in listed
        ),
    )


def _show(listed: Sequence[Silence], as_json: bool) -> None:
    if as_json:
        print_json(silence_list_json(listed))
    elif listed:
        print_silences(listed)
    else:
        say("No silence is in force.")
