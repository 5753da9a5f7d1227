"""`survey withdraw` and `repair withdraw`, which differ only in the noun."""

import click

from hullwatch.monitoring import withdrawals
from hullwatch.monitoring.ships import find_ship
from hullwatch.store.withdrawals import RecordKind
from hullwatch_cli.context import open_service
from hullwatch_cli.json_output.ships import withdrawal_json
from hullwatch_cli.output import json_option
from hullwatch_cli.owed_work import conclude, wait_option


def withdraw_command(kind: RecordKind) -> click.Command:
    @click.command(help=f"Stop a wrong {kind} from counting. It stays on record.")
    @click.argument("ship")
    @click.argument("record_id", metavar="ID", type=int)
    @click.option("--reason", help="Why, for the record.")
    @wait_option
    @json_option
    def withdraw(ship: str, record_id: int, reason: str | None, wait: bool, as_json: bool) -> None:
        service = open_service()
        imo = find_ship(service, ship).imo
        is_new = withdrawals.withdraw(service, kind, imo, record_id, reason)
        text = f"{kind.capitalize()} {record_id} {'is' if is_new else 'was already'} withdrawn."
        conclude(service, imo, withdrawal_json(record_id), text, wait, as_json)

    return withdraw
