from hullwatch.assessment.screening import screen
from hullwatch.fleet.history import assemble_history
from hullwatch.settings import ScreeningSettings
from tests.support.records import at_age, gauged, tanker


def test_the_fit_is_given_the_worst_trusted_place_of_each_campaign():
    ship = tanker()
    surveys = [
        gauged(ship, at_age(10), {"A0": [19.0], "A1": [18.5]}, frame="60"),
        gauged(ship, at_age(10), {"A0": [18.0]}, frame="75"),
        # A1 is now far thicker than its 20 mm as built.
        gauged(ship, at_age(15), {"A0": [17.0], "A1": [24.0]}, frame="60"),
    ]
    fitted = screen(assemble_history(ship, surveys), ScreeningSettings()).fitted_gaugings
    assert [(ship.parts[each.part_index].member.id, each.mean_mm) for each in fitted] == [
        ("A0", 18.0),
        ("A0", 17.0),
        ("A1", 18.5),
    ]
