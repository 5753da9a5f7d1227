"""Allowances that survey reports state."""

from collections.abc import Sequence

from hullwatch.app.allowances import Allowances, LimitChange
from hullwatch.fleet.survey import Acceptance
from hullwatch.text import counted, mm, some_of
from hullwatch_cli.render.terminal import print_table, say


def accepted_text(stored: Acceptance, changed: Sequence[LimitChange]) -> str:
    text = f"Allowance {stored.id}: the figures of survey {stored.survey} are accepted."
    if not changed:
        return f"{text} That changes no renewal thickness."
    each_change = (
        f"{each.part.name} from {mm(each.before.renewal_mm)} to {mm(each.after.renewal_mm)}"
        for each in changed
    )
    return (
        f"{text} The renewal thickness of {counted(len(changed), 'part')} changes: "
        f"{some_of(each_change)}."
    )


def print_allowances(found: Allowances) -> None:
    if found.looser:
        print_table(
            [">Survey", "Date", "Member", "Type", ">Report allows", ">Otherwise", "In force"],
            (
                [
                    *(str(looser.survey_id), str(looser.date), part.name, looser.type),
                    *(mm(looser.reported_mm), mm(looser.otherwise_mm)),
                    "the report's, in place of a default" if looser.applies else "the stricter",
                ]
                for part, looser in found.looser
            ),
        )
    else:
        say(f"No {'other ' * bool(found.accepted)}report allows more than the limits in force.")
    if found.accepted:
        say("Accepted:")
        print_table(
            [">ID", ">Survey", "Members", "By", "Reason"],
            (
                [str(a.id), str(a.survey), some_of(a.members) or "all", author or "", a.reason]
                for a, author in found.accepted
            ),
        )
