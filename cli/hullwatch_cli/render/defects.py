"""Defects."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING

from rich.text import Text

from hullwatch.fleet.locations import general_name
from hullwatch.text import counted, some_of
from hullwatch_cli.render.terminal import print_table, say, styled

if TYPE_CHECKING:
    from hullwatch.app.defects import DefectChange
    from hullwatch.fleet.defect import Closing, Defect, DefectSite
    from hullwatch.store.changes import LoggedChange


def added_text(change: DefectChange, today: date) -> str:
    defect = change.defect
    outcome = "added" if change.is_new else "was on record already"
    lines = [f"Defect {defect.id} {outcome}. {defect.account_on(today)}", *defect.recurrences]
    if defect.closing:
        lines.append(f"It was {_closed(defect.closing)}")
    if defect.attachments:
        lines.append(f"Attached: {some_of(defect.attachment_names)}.")
    return "\n".join(lines)


def attached_text(change: DefectChange) -> str:
    defect = change.defect
    start = "" if change.is_new else "That was attached already. "
    files = counted(len(defect.attachments), "file")
    return f"{start}Defect {defect.id} has {files}: {some_of(defect.attachment_names)}."


def amended_text(change: DefectChange) -> str:
    defect = change.defect
    due = f", due by {defect.due}" if defect.due else ""
    state = "is now" if change.is_new else "was already"
    return "\n".join(
        [f"Defect {defect.id} {state} {defect.severity}{due}: {defect.where}.", *defect.recurrences]
    )


def closed_text(change: DefectChange) -> str:
    defect = change.defect
    assert defect.closing
    return (
        f"Defect {defect.id} {'is' if change.is_new else 'was already'} {_closed(defect.closing)}"
    )


def reopened_text(change: DefectChange) -> str:
    return f"Defect {change.defect.id} {'is open again' if change.is_new else 'was not closed'}."


def print_defects(ship: str, defects: Sequence[Defect], closed_left_out: int, today: date) -> None:
    say(ship, "bold")
    if defects:
        print_table(
            [">ID", "Found", "Defect", "Severity", "State"],
            (
                [
                    str(each.id),
                    str(each.found),
                    _what(each),
                    each.severity_on(today),
                    _state(each, today),
                ]
                for each in defects
            ),
        )
    else:
        say("No defect is open." if closed_left_out else "No defects are on record.")
    for each in defects:
        if each.recurrences:
            say(f"\nDefect {each.id}: {' '.join(each.recurrences)}", "yellow")
    if closed_left_out:
        say(f"\n{closed_left_out} closed: add --all.", "dim")


def print_defect(defect: Defect, changes: Sequence[LoggedChange], today: date) -> None:
    say(styled(f"Defect {defect.id}: ", "bold") + _state(defect, today))
    say(defect.account_on(today), indent=2)
    for sentence in defect.recurrences:
        say(sentence, "yellow", indent=2)
    if defect.amendments:
        first = _terms(defect.first_severity, defect.first_due, defect.first_site)
        say(f"It was entered as {first}.", indent=2)
    for each in defect.amendments:
        terms = _terms(each.severity, each.due, each.site)
        say(f"Amended on {each.entered}: {terms}. {each.note}", indent=2)
    if defect.closing:
        say(f"It was {_closed(defect.closing)}", indent=2)
    if defect.attachments:
        say()
        print_table(
            ["File", ">Bytes", "SHA-256 begins"],
            ([a.name, f"{a.size_bytes:,}", a.sha256[:12]] for a in defect.attachments),
        )
    say()
    print_table(
        ["When (UTC)", "Who", "Change", "Note"],
        ([f"{c.at:%Y-%m-%d %H:%M}", c.author or "", c.action, c.note or ""] for c in changes),
    )


def print_exported(defect_id: int, paths: Sequence[str]) -> None:
    for path in paths:
        say(f"Wrote {path}.")
    if not paths:
        say(f"Defect {defect_id} has no files.")


def _what(defect: Defect) -> str:
    files = f"{counted(len(defect.attachments), 'file')} attached" * bool(defect.attachments)
    return "\n".join(filter(None, (defect.title, defect.description, files)))


def _state(defect: Defect, today: date) -> Text:
    if defect.closing:
        return styled(f"closed {defect.closing.date}", "dim")
    if defect.is_overdue(today):
        return styled(f"overdue since {defect.due}", "bold red")
    return styled(f"due {defect.due}" if defect.due else "open")


def _terms(severity: str | None, due: date | None, site: DefectSite | None) -> str:
    terms = [severity, f"due by {due}" if due else None]
    if site:
        terms += [site.member, site.structure or general_name(site.compartment or "whole ship")]
    return ", ".join(filter(None, terms))


def _closed(closing: Closing) -> str:
    by = f" by repair {closing.repair}" if closing.repair else ""
    return f"closed on {closing.date}{by}. {closing.note}".rstrip()
