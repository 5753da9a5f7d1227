"""A repair as the user names it, checked against the ship."""

import fnmatch
import glob
from collections.abc import Collection, Iterable
from datetime import date

from hullwatch.errors import Fault, HullwatchError, InputError, near_match
from hullwatch.fleet.repair import Repair
from hullwatch.fleet.ship import Ship


def checked_repair(asked: Repair, ship: Ship, latest: date) -> Repair:
    """The same repair with the ship's own spelling of each id, sorted and once each."""
    if not (asked.recoated or asked.renewed):
        raise HullwatchError("Name the work: --recoat COMPARTMENT or --renew MEMBER.")
    faults = []
    if asked.date < ship.delivered:
        faults.append(
            Fault("--date", "", f"{asked.date} is before her delivery, {ship.delivered}.")
        )
    if asked.date > latest:
        problem = f"{asked.date} is in the future. `hullwatch plan` tries out work not yet done."
        faults.append(Fault("--date", "", problem))
    recoated = _known(asked.recoated, ship.compartment_by_id, "--recoat", "compartment", faults)
    renewed = _known(asked.renewed, ship.member_by_id, "--renew", "member", faults)
    if faults:
        raise InputError(faults)
    return Repair(asked.date, recoated, renewed)


def _known(
    names: Iterable[str], known: Collection[str], option: str, what: str, faults: list[Fault]
) -> tuple[str, ...]:
    by_folded = {name.casefold(): name for name in known}
    found = set()
    for name in names:
        folded = name.strip().casefold()
        if match := name if name in known else by_folded.get(folded):
            found.add(match)
        elif matches := fnmatch.filter(by_folded, "*".join(map(glob.escape, folded.split("*")))):
            found.update(by_folded[each] for each in matches)
        else:
            faults.append(
                Fault(option, "", f"she has no {what} '{name}'.{near_match(name, known)}")
            )
    return tuple(sorted(found))
