"""Repairs."""

from collections.abc import Iterator, Sequence

from hullwatch.app.repairs import AddedRepair
from hullwatch.fleet.member import Part
from hullwatch.fleet.repair import Repair
from hullwatch.text import mm, some_of
from hullwatch_cli.render.terminal import print_table, say


def added_repair_text(added: AddedRepair) -> str:
    repair, outcome = added.repair, "was on record already" if added.duplicate else "added"
    other = some_of(_other_work(repair))
    work = f"{repair.summary} ({other})" if other else repair.summary
    return f"Repair {repair.id} of {repair.date} {outcome}: {work}."


def print_repairs(done: Sequence[tuple[Repair, str | None]]) -> None:
    if done:
        print_table(
            [">ID", "Date", "Recoated", "Renewed", "Other work", "By"],
            (
                [
                    *(str(r.id), str(r.date), ", ".join(r.recoated), ", ".join(r.renewed)),
                    *("; ".join(_other_work(r)), author or ""),
                ]
                for r, author in done
            ),
        )
    else:
        say("No repairs are on record.")


def _other_work(repair: Repair) -> Iterator[str]:
    yield from (f"{each.work} in {each}" for each in repair.local_repairs)
    for new in repair.new_thicknesses:
        name = new.member if new.part is Part.PLATE else f"{new.member} {new.part}"
        yield f"{name} is {mm(new.thickness_mm)}"
    yield from (f"new {each.id}" for each in repair.replacements)
