"""A record may ease the forecast alerts of the places that it covers, and of no other."""

from dataclasses import replace

import pytest

from hullwatch.fleet.compartment import Compartment, CompartmentKind
from hullwatch.fleet.repair import Repair
from tests.support.box_girder import BOX
from tests.support.known_forecast import assessed_at
from tests.support.records import TANKS, at_age, gauged, graded, tanker

TODAY = at_age(15)
SHIP = replace(
    BOX,
    members=(*BOX.members, tanker().member_by_id["B0"]),
    compartments=(*TANKS, Compartment("VOID", CompartmentKind.VOID)),
)


@pytest.mark.parametrize(
    ("work", "places"),
    [
        ({"renewed": ("deck",)}, {"WBT1", "midship"}),
        ({"renewed": ("B0",)}, {"WBT2"}),
        ({"recoated": ("WBT1",)}, {"WBT1", "midship"}),
        ({"recoated": ("VOID",)}, {"VOID"}),
    ],
)
def test_a_repair_covers_only_where_the_work_was_done(work, places):
    evaluation = assessed_at(SHIP, TODAY, {}, (), [Repair(at_age(14), **work, id=1)])
    assert evaluation.evidence == {"repair 1": places}


def test_a_survey_covers_only_what_it_gauged_or_graded():
    surveys = [
        gauged(SHIP, at_age(12), {"deck": 19.0}),
        gauged(SHIP, at_age(13), {"B0": 19.0}),
        graded(at_age(14), "WBT1", breakdown_pct=1),
    ]
    evidence = assessed_at(SHIP, TODAY, {}, surveys).evidence
    places = [evidence[f"survey {survey.id}"] for survey in surveys]
    assert places == [{"WBT1", "midship"}, {"WBT2"}, {"WBT1"}]
