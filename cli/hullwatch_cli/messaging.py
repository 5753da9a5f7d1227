"""The `alerts` commands that see to messages."""

from collections.abc import Sequence

import click

from hullwatch.errors import HullwatchError
from hullwatch.monitoring import outbox as use_cases
from hullwatch.store.deliveries import Delivery, State
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.alerts import discarded_json, outbox_json, trials_json
from hullwatch_cli.output import json_option, print_json, say, styled

_STATE_STYLES = {State.OWED: "yellow", State.FAILED: "bold red"}


@click.command()
@click.option("--all", "finished_too", is_flag=True, help="Also those sent or discarded lately.")
@json_option
def outbox(finished_too: bool, as_json: bool) -> None:
    """List the messages that are owed or have failed."""
    _show(use_cases.list_messages(open_service(), finished_too=finished_too), as_json)


@click.command()
@json_option
def resend(as_json: bool) -> None:
    """Try every owed and failed message now."""
    service = open_service()
    before = use_cases.list_messages(service)
    use_cases.resend(service)
    left = use_cases.list_messages(service)
    if before and not as_json:
        say(f"Sent {len({each.id for each in before} - {each.id for each in left})}.")
    _show(left, as_json)
    if left and not service.broker_url:
        raise HullwatchError("Not every message could be sent.")
    if left and not as_json:
        say("The workers go on with those that are owed.")


@click.command()
@click.argument("ids", metavar="[MESSAGE]...", nargs=-1, type=int)
@click.option("--target", help="Every owed and failed message to this target.")
@json_option
def discard(ids: tuple[int, ...], target: str | None, as_json: bool) -> None:
    """Give up messages that are owed or have failed."""
    if not (ids or target):
        raise click.UsageError("Give message numbers from `hullwatch alerts outbox`, or --target.")
    discarded = use_cases.discard(open_service(), ids, target)
    if as_json:
        print_json(discarded_json(discarded))
    else:
        say(f"Messages discarded: {len(discarded)}.")


@click.command("test")
@click.argument("target", required=False)
@json_option
def trial(target: str | None, as_json: bool) -> None:
    """Send a test message to one target, or to all."""
    trials = use_cases.send_trials(open_service(), target)
    if as_json:
        print_json(trials_json(trials))
    else:
        for each in trials:
            say(f"{each.target}: {each.error or 'sent'}.")
    if failed := [each.target for each in trials if each.error]:
        raise HullwatchError(f"The test message did not reach {', '.join(failed)}.")


COMMANDS = (outbox, resend, discard, trial)


def _show(messages: Sequence[Delivery], as_json: bool) -> None:
    if as_json:
        print_json(outbox_json(messages))
        return
    for each in messages:
        say(
            styled(f"{each.id} ")
            + styled(each.state, _STATE_STYLES.get(each.state, "dim"))
            + styled(f" to {each.target}, of {each.created_at:%Y-%m-%d %H:%M} UTC")
        )
        say(each.text, indent=2)
        if each.last_error and each.state in _STATE_STYLES:
            say(f"Try {each.attempts}: {each.last_error}.", indent=2)
    if not messages:
        say("No message is owed or has failed.")
    elif any(each.state in _STATE_STYLES for each in messages):
        say("\n`hullwatch alerts resend` tries them now; `alerts discard` gives them up.", "dim")
