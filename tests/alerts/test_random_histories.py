"""Properties of the measured alerts, over seeded random histories of a simulated tanker.

Her plates are 20 mm. They are renewed below 16 mm, and their pits are repaired below 14 mm.
"""

from dataclasses import replace
from datetime import timedelta

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from hullwatch.alerts.evaluation import MEASURED_RULES, findings_of
from hullwatch.assessment.assessment import Assessment
from hullwatch.assessment.screening import screen
from hullwatch.class_rules.wastage_limits import wastage_limits
from hullwatch.fleet.history import assemble_history
from hullwatch.fleet.repair import LocalWork, Repair
from hullwatch.fleet.survey import ReadingType
from hullwatch.settings import AssessmentSettings
from tests.support.records import at_age, gauged, insert, tanker

SHIP, SETTINGS = tanker(), AssessmentSettings()
RENEWAL_MM, PIT_MM = 16.0, 14.0
GENERAL = ReadingType.GENERAL
MEMBERS = ("A0", "A1", "B0")

members = st.sampled_from(MEMBERS)
frames = st.sampled_from(["60", "75", "90"])
types = st.sampled_from([GENERAL, GENERAL, *ReadingType])
gaps = st.sampled_from([1, 5, 29, 31, 100, 400]).map(lambda days: timedelta(days=days))
allowances_mm = st.sampled_from([None, None, 3.0, 4.0, 9.0])


def readings_mm(least_mm, most_mm):
    """One to three readings that lie as close together as those of one place do."""
    return st.builds(
        lambda top, steps: [(top - step) / 10 for step in steps],
        st.integers(round(10 * least_mm), round(10 * most_mm)),
        st.lists(st.integers(0, 3), min_size=1, max_size=3),
    )


class RandomHistory(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.today = at_age(15)
        self.surveys, self.repairs = [], []

    def gauge(self, day, values_mm, **fields):
        self.surveys.append(gauged(SHIP, day, values_mm, report=f"{len(self.surveys)}", **fields))

    def assessed(self, surveys=None, repairs=None):
        """Without a forecast, which these rules must not need."""
        history = assemble_history(SHIP, surveys or self.surveys, repairs or self.repairs)
        limits = wastage_limits(history, SETTINGS.limits)
        screening = screen(history, SETTINGS.screening, limits)
        return Assessment(history, self.today, SETTINGS, screening, None, limits)

    def findings(self, *records):
        return findings_of(self.assessed(*records), MEASURED_RULES)


class FindingStands(RandomHistory):
    """The model is only a set of what was found, from which only a repair takes anything."""

    def __init__(self):
        super().__init__()
        self.found = set()

    @rule(member=members, frame=frames, type=types, gap=gaps, data=st.data())
    def measure_past_the_limit(self, member, frame, type, gap, data):
        self.today += gap
        limit_mm = RENEWAL_MM if type is GENERAL else PIT_MM
        values_mm = data.draw(readings_mm(5, limit_mm - 0.1))
        self.gauge(self.today, {member: values_mm}, type=type, frame=frame)
        self.found.add((member, frame, type))

    @rule(
        values_mm=st.dictionaries(members, readings_mm(12, 22), min_size=1),
        frame=frames | st.none(),
        type=types,
        gap=gaps,
        is_late=st.booleans(),
        allowable_mm=allowances_mm,
    )
    def survey_elsewhere(self, values_mm, frame, type, gap, is_late, allowable_mm):
        """Even a pit at the same frame is another pit."""
        elsewhere = {m: mm for m, mm in values_mm.items() if (m, frame, GENERAL) not in self.found}
        self.today += gap * (not is_late)
        self.gauge(
            self.today - gap * is_late,
            elsewhere if type is GENERAL else values_mm,
            type=type,
            frame=frame,
            allowable_mm=allowable_mm,
        )

    @rule(frame=frames, gap=gaps)
    def copy_the_drawings(self, frame, gap):
        self.today += gap
        self.gauge(self.today, {member.id: [20.0] * 3 for member in SHIP.members}, frame=frame)

    @rule(member=members, frame=frames, work=st.sampled_from(LocalWork))
    def repair_a_place(self, member, frame, work):
        self.repairs.append(insert(self.today, member, frame, work))
        kinds = [type for type in ReadingType if work is LocalWork.INSERT or type is not GENERAL]
        self.found -= {(member, frame, type) for type in kinds}

    @rule(member=members)
    def renew_and_recoat(self, member):
        self.repairs.append(Repair(self.today, ("WBT1", "WBT2"), (member,)))
        self.found = {each for each in self.found if each[0] != member}

    @invariant()
    def it_is_still_critical(self):
        critical = [each for each in self.findings() if each.severity == "critical"]
        places = {(each.rule, place) for each in critical for place in each.places}
        in_question = {
            m for each in critical if each.rule == "suspect_survey" for m in each.members
        }
        for member, frame, type in self.found:
            rule = "renewal" if type is GENERAL else "local_corrosion"
            assert (rule, f"{member} at frame {frame}") in places or (
                type is GENERAL and member in in_question
            )


class AnyHistory(RandomHistory):
    @rule(
        values_mm=st.dictionaries(members, readings_mm(13, 20), min_size=1),
        frame=frames | st.none(),
        type=types,
        gap=gaps | st.just(timedelta(0)),
        allowable_mm=allowances_mm,
    )
    def survey(self, values_mm, frame, type, gap, allowable_mm):
        self.today += gap
        self.gauge(self.today, values_mm, type=type, frame=frame, allowable_mm=allowable_mm)

    @rule(member=members, frame=frames, work=st.sampled_from([*LocalWork, None]))
    def repair(self, member, frame, work):
        renewal = Repair(self.today, renewed=(member,))
        self.repairs.append(insert(self.today, member, frame, work) if work else renewal)

    def measured(self, *records):
        """By member: the rank of its worst wastage alert, and the allowance used as gauged."""
        assessment = self.assessed(*records)
        rank = dict.fromkeys(MEMBERS, -1)
        for finding in findings_of(assessment, MEASURED_RULES[:3]):
            rank |= {name: max(rank[name], finding.severity.rank) for name in finding.members}
        used_pct = dict.fromkeys(MEMBERS, 0.0)
        for index, gauging in assessment.screening.latest.items():
            share = max(20 - gauging.mean_mm, 0) / assessment.limits[index].allowable_mm
            used_pct[SHIP.parts[index].member.id] = 100 * share
        return rank, used_pct

    @precondition(lambda self: self.surveys)
    @rule(data=st.data(), by_mm=st.sampled_from([0.1, 0.5, 2, 6]))
    def make_a_reading_thinner(self, data, by_mm):
        number = data.draw(st.integers(0, len(self.surveys) - 1))
        survey = self.surveys[number]
        old = data.draw(st.sampled_from(survey.readings))
        new = replace(old, gauged_mm=max(round(old.gauged_mm - by_mm, 1), 1))
        readings = tuple(new if each is old else each for each in survey.readings)
        before, doubted = self.measured(), self.doubted()
        self.surveys[number] = replace(survey, readings=readings)
        # Two changes may rightly ease a figure: a suspect reading that becomes credible is a new
        # gauging of its place, and one too thin for new steel becomes a question of dates.
        newly = self.doubted() - doubted
        if doubted <= self.doubted() and all(reason != "old_steel" for *_, reason in newly):
            for then, now in zip(before, self.measured(), strict=True):
                assert all(now[name] >= then[name] - 1e-9 for name in MEMBERS), (then, now)

    def doubted(self):
        return {
            (each.gauging.part_index, each.gauging.place, each.gauging.date, each.reason)
            for each in self.assessed().screening.suspicions
        }

    @precondition(lambda self: self.surveys)
    @rule(data=st.data())
    def arrive_in_another_order(self, data):
        shuffled = [data.draw(st.permutations(each)) for each in (self.surveys, self.repairs)]
        found, expected = (
            [(each.rule, each.severity, each.members, each.places) for each in self.findings(*args)]
            for args in (shuffled, ())
        )
        assert sorted(found) == sorted(expected)
        assert self.measured(*shuffled) == self.measured()


TestFindingStands = FindingStands.TestCase
TestFindingStands.settings = settings(max_examples=100, stateful_step_count=15)
TestAnyHistory = AnyHistory.TestCase
TestAnyHistory.settings = settings(max_examples=100, stateful_step_count=15)
