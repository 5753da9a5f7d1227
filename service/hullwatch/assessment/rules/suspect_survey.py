"""The rule `suspect_survey`."""

from collections import defaultdict
from collections.abc import Iterator

from hullwatch.assessment.finding import Finding, Rule, Severity
from hullwatch.assessment.rules.wording import counted, member_ids, mm, named, part_name
from hullwatch.condition.outlook import Outlook
from hullwatch.condition.screening import Doubt, Suspicion
from hullwatch.errors import some_of

_REASONS = {
    Doubt.GREW: "has grown with no renewal on record",
    Doubt.ABOVE_AS_BUILT: "is thicker than mill tolerance explains",
    Doubt.COPIES_DRAWINGS: "repeats the drawings exactly, like nearly all of that survey",
    Doubt.COPIES_LAST_SURVEY: "repeats the last report exactly, like nearly all of that survey",
    Doubt.NO_LOSS: "shows next to no loss at that age, like the whole of that survey",
    Doubt.NARROW_SPREAD: "is within the same narrow spread of loss as every compartment that was "
    "gauged, which looks made up",
    Doubt.COPIES_OTHER_SHIP: "repeats another ship's report, like nearly all of that survey",
}


def suspect_survey(outlook: Outlook) -> Iterator[Finding]:
    ship = outlook.ship
    by_location: dict[str, list[Suspicion]] = defaultdict(list)
    for suspicion in outlook.screening.standing:
        member = ship.parts[suspicion.gauging.part_index].member
        by_location[ship.location_of(member)].append(suspicion)

    def gain_mm(suspicion: Suspicion) -> float:
        now, earlier = suspicion.gauging, suspicion.earlier
        return now.mean_mm - (
            earlier.mean_mm if earlier else ship.parts[now.part_index].original_mm
        )

    for location, suspicions in by_location.items():
        worst = max(suspicions, key=gain_mm)
        now, earlier = worst.gauging, worst.earlier
        part = ship.parts[now.part_index]
        members = member_ids(outlook, (suspicion.gauging.part_index for suspicion in suspicions))
        before = f"{mm(earlier.mean_mm)} on {earlier.date}, " if earlier else ""
        others = dict.fromkeys(
            f"survey {copy.other_survey} of {copy.other_name} (IMO {copy.other_imo}, "
            f"{copy.other_date})"
            for suspicion in suspicions
            for copy in suspicion.copies
        )
        copied = f" The same readings are in {some_of(others, 3)}; either may be the copy."
        is_copy = worst.doubt is Doubt.COPIES_OTHER_SHIP
        how = "with readings that may not be hers" if is_copy else "implausibly well"
        yield Finding(
            Rule.SUSPECT_SURVEY,
            location,
            Severity.WARNING,
            f"{counted(members)} gauged {how}. {part_name(part)} "
            f"{_REASONS[worst.doubt]}: {mm(now.mean_mm)} on {now.date} ({before}as built "
            f"{mm(part.original_mm)}).{copied * bool(others)} These readings clear no alert.",
            f"Check {named(members, location)} now: record any renewal, withdraw the survey "
            "that is wrong, or gauge again.",
            None,
            members,
        )
