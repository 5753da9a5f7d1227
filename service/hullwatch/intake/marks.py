"""Name what a spreadsheet hides, strikes out or says in comments, beside its readings."""

from collections.abc import Iterable

from hullwatch.errors import some_of
from hullwatch.intake.findings import Findings
from hullwatch.intake.forms.cells import mentions_thickness, says_holed
from hullwatch.intake.forms.columns import FormColumn
from hullwatch.intake.ledger import Ledger
from hullwatch.intake.sheet import Address, Sheet, column_letters, text_of


def tell_of_marks(ledger: Ledger, findings: Findings) -> None:
    sheet = ledger.sheet
    for address, text in sheet.struck_text.items():
        findings.warn_first(
            sheet.place(address[0]),
            f"'{text[:40]}' in cell {_named(address)} is struck through. Only the rest, "
            f"'{text_of(sheet.own(*address))[:40]}', was read.",
            "cells are partly struck through",
        )
    for address in sorted(sheet.struck):
        if ledger.describes_reading(*address):
            findings.warn_first(
                sheet.place(address[0]),
                f"'{text_of(sheet.own(*address))[:40]}' in cell {_named(address)} is struck "
                "through, but its row's readings are not, so it was used. Check the row.",
                "struck-through cells were used",
            )
    for address, text in sheet.comments.items():
        if says_holed(text) or mentions_thickness(text):
            findings.warn_first(
                sheet.place(address[0]),
                f"the comment on cell {_named(address)}, '{text[:80]}', was not read. If it is a "
                "finding, write it in the cell.",
                "comments may hold findings",
            )


def tell_of_hidden_columns(
    sheet: Sheet, header: int, columns: Iterable[FormColumn], findings: Findings
) -> None:
    """`columns` are those that say what a reading is of, or what it is judged by."""
    if hidden := [str(column) for column in columns if column.index in sheet.hidden_columns]:
        findings.warn(
            sheet.place(header),
            f"has hidden columns, which were used: {some_of(hidden)}. Leave out one that does not "
            "hold with --skip-column.",
            "hidden columns were used",
        )


def _named(address: Address) -> str:
    return f"{column_letters(address[1])}{address[0] + 1}"
