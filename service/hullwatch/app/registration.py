"""Deciding which registered ship a ship file describes. A doubt is put to the user."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from sqlalchemy import Connection

from hullwatch.errors import Fault, InputError
from hullwatch.fleet.identity import ShipComparison, is_imo_number, same_name
from hullwatch.fleet.ship import Ship
from hullwatch.store import ships
from hullwatch.store.ships import ShipEntry


class Registration:
    """One file beside the register, archived ships included."""

    def __init__(self, connection: Connection, filed: Ship, path: Path) -> None:
        self._connection, self._filed, self._path = connection, filed, path
        self._fleet = ships.list_ships(connection, archived_too=True)

    def identify(self, *, is_new: bool) -> ShipEntry | None:
        """The ship that the file updates, or None. `is_new` is the user's word that it is none."""
        for holder in (entry for entry in self._fleet if entry.imo == self._filed.imo):
            self._require_same_ship(holder, is_new)
            return holder
        if is_new:
            return None
        if not self._filed.imo:
            return self._identify_by_name()
        self._require_unknown_ship()
        return None

    def _require_same_ship(self, holder: ShipEntry, is_new: bool) -> None:
        compared = self._compare(holder)
        if is_new or compared.is_another_ship:
            how = f" ({compared.differences})" if compared.differences else ""
            raise self._refusal(
                f"{holder.imo} is the number of {holder.name}, but this file describes another "
                f"ship{how}. Give the file her own IMO number, or leave out `imo` if she has none. "
                f"If it does describe {holder.name}, give --corrects {holder.imo}. If "
                f"{holder.name} has the wrong number, first run `hullwatch ship renumber "
                f"{holder.imo} NUMBER`."
            )

    def _require_unknown_ship(self) -> None:
        """The file's number is free, but the ship may be on record under another."""
        for entry in self._fleet:
            if self._had_the_number(entry) and not self._compare(entry).is_another_ship:
                raise self._refusal(
                    f"{self._filed.imo} was the number of {entry.title} until it was corrected. "
                    f"{_how_to_file(entry)} If this is another ship, give --new."
                )
        for entry, _ in self._namesakes():
            if not is_imo_number(entry.imo):
                raise self._refusal(
                    f"{entry.title} is on record without an IMO number. To give her this one, "
                    f"give --corrects {entry.imo}. If this is another ship, give --new."
                )

    def _identify_by_name(self) -> ShipEntry | None:
        namesakes = list(self._namesakes())
        if not namesakes:
            return None
        # Her own file has her build particulars exactly, even if a namesake's are close to them.
        likely = [(e, c) for e, c in namesakes if not (c.changed or c.is_renamed)] or namesakes
        likely = [(e, c) for e, c in likely if not e.archived_at] or likely
        (entry, compared), *others = likely
        if others:
            titles = ", ".join(each.title for each, _ in likely)
            raise self._refusal(
                f"this file could describe any of {titles}. Say which with --corrects, or give "
                "--new if she is another vessel."
            )
        if is_imo_number(entry.imo):
            raise self._refusal(
                f"this file has no IMO number, but it seems to describe {entry.title}. "
                f"{_how_to_file(entry)} If this is another vessel, give --new."
            )
        if compared.is_renamed or not compared.is_slight:
            raise self._refusal(
                f"this file is like that of {entry.title}, but it has {compared.differences}. "
                f"If it describes her, give --corrects {entry.imo}. If it describes another "
                "vessel, give --new."
            )
        return entry

    def warnings_for_new_ship(self, new: Ship) -> Iterator[str]:
        """What a user must know who meant a ship that is on record."""
        for entry in self._fleet:
            if entry.is_called(new.name):
                likeness = "the same name"
            elif not (self._filed.imo or is_imo_number(entry.imo)) and self._is_built_alike(entry):
                likeness = "the same build particulars"
            else:
                continue
            free = f"run `hullwatch ship renumber {new.imo} none`, " if self._filed.imo else ""
            yield (
                f"{entry.title} has {likeness}, and the two share no records. If they are one "
                f"ship, {free}archive this new entry, and add the file again with "
                f"--corrects {entry.imo}."
            )
            break
        yield from taken_over(self._fleet, new.imo, new.name)

    def _namesakes(self) -> Iterator[tuple[ShipEntry, ShipComparison]]:
        """Those that have or had the file's name, unless they are plainly another hull."""
        for entry in self._fleet:
            names = (entry.name, *(alias.text for alias in entry.former("name")))
            if any(same_name(name, self._filed.name) for name in names):
                compared = self._compare(entry)
                if not compared.is_another_hull:
                    yield entry, compared

    def _had_the_number(self, entry: ShipEntry) -> bool:
        return any(alias.text == self._filed.imo for alias in entry.former("number"))

    def _is_built_alike(self, entry: ShipEntry) -> bool:
        return entry.delivered == self._filed.delivered and not self._compare(entry).changed

    def _compare(self, entry: ShipEntry) -> ShipComparison:
        return ShipComparison(ships.latest_revision(self._connection, entry.imo)[1], self._filed)

    def _refusal(self, problem: str) -> InputError:
        return InputError([Fault(str(self._path), "imo" if self._filed.imo else "name", problem)])


def _how_to_file(entry: ShipEntry) -> str:
    if is_imo_number(entry.imo):
        return f'If the file is hers, write imo = "{entry.imo}" in it.'
    return "If the file is hers, leave out `imo`."


def taken_over(others: Sequence[ShipEntry], *labels: str) -> Iterator[str]:
    """Warn that a name or number which led to another ship leads to this one from now on."""
    for entry in others:
        for label in filter(entry.was_called, labels):
            yield (
                f"'{label}' used to mean {entry.title}, and now means this ship. Check the inbox "
                "folders and notify targets that use it."
            )
