"""The day of each row. Figures of another survey are never stored with this one's."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from functools import cached_property

from hullwatch.intake.surveys.draft import SurveyDraft
from hullwatch.intake.surveys.rows.gauged_steel import GaugedSteel
from hullwatch.intake.surveys.sheets import ReportContents
from hullwatch.intake.surveys.text.occasions import PRESENT
from hullwatch.intake.surveys.text.title_block import TitleEntry, TitleField, first_of_each
from hullwatch.intake.values.dates import last_day
from hullwatch.intake.values.numbers import CellError
from hullwatch.text import some_of

# Dates further apart than a long docking are those of different surveys.
_ONE_SURVEY = timedelta(days=120)


class SurveyDates:
    """Dates rows by their own date, their title block, or --date."""

    def __init__(self, contents: ReportContents, survey: SurveyDraft) -> None:
        self._contents = contents
        self._survey = survey
        self._messages = survey.messages

    def page_day(self, written: str) -> date | None:
        """By the date in a page's title block, which is empty if it has none."""
        return self._page_days.get(written, self._page_days[""])

    def by_day(self, rows: Sequence[GaugedSteel]) -> dict[date | None, list[GaugedSteel]]:
        """Oldest first. Rows that cannot be dated are under None."""
        order = self._survey.date_order({row.occasion.date for row in rows} - {""})
        days: dict[date | None, list[GaugedSteel]] = defaultdict(list)
        for row in rows:
            try:
                own = self._survey.own_day(row.occasion.date, order) if row.occasion.date else None
            except CellError as error:
                if row.spots:
                    self._messages.fault(row.place, f"date {error}", "dates cannot be used")
                continue
            days[own or self.page_day(row.page_date)].append(row)
        undated, dated = days.get(None, []), [day for day in days if day]
        if dated and self._contents.has_present and all(r.occasion.is_previous for r in undated):
            # They need no date, since they are only to be left out.
            days[max(dated)] += days.pop(None, [])
        in_order = sorted(days, key=lambda day: day or date.min)
        return {day: self._of_day(days[day], day) if day else days[day] for day in in_order}

    def _of_day(self, rows: list[GaugedSteel], day: date) -> list[GaugedSteel]:
        if all(row.occasion == PRESENT for row in rows):
            return rows
        undated = [row for row in rows if row.spots and not row.occasion.date]
        years = {row.occasion.year: row for row in reversed(undated) if row.occasion.year}
        near = (day.year, (day - _ONE_SURVEY).year, (day + _ONE_SURVEY).year)
        year = next((each for each in near if each in years), None)
        present = [row for row in undated if not row.occasion.is_previous]
        # Where no column says this year, one that says no year is this survey's.
        with_present = {row.sheet for row in present if not row.occasion.year}
        is_previous_wanted = not self._contents.has_present or bool(
            year and all(row.occasion.year not in (None, year) for row in present)
        )
        has_present = any(row.spots and not row.occasion.is_previous for row in rows)
        kept = []
        for row in rows:
            occasion = row.occasion
            if occasion.date and occasion.is_previous and has_present:
                self._leave_out(row, "a previous survey", day)
            elif occasion.date:
                kept.append(row)
            elif occasion.is_previous and not is_previous_wanted:
                self._leave_out(row, "a previous survey", day)
            elif occasion.year not in (None, year) and (year or row.sheet in with_present):
                self._leave_out(row, str(occasion.year), day)
            else:
                kept.append(row)
        self._check_kept([row for row in kept if row.spots and not row.occasion.date], year, day)
        return kept

    def _check_kept(self, rows: Sequence[GaugedSteel], year: int | None, day: date) -> None:
        others = {row.occasion.year: row for row in rows if row.occasion.year not in (None, year)}
        if len(others) > 1:
            self._messages.fault(
                rows[0].place,
                f"has readings of {some_of(map(str, others))}, but the survey's date is {day}. "
                "Give the date of one of those years with --date.",
            )
        previous = next((row for row in rows if row.occasion.is_previous), None)
        for said, row in (*others.items(), ("a previous survey", previous)):
            if row:
                self._messages.warn_first(
                    row.place,
                    f"the readings are headed as of {said}, and are stored under {day}. If that "
                    "is not their date, withdraw the survey and give --date.",
                    "readings may be of another survey",
                )

    def _leave_out(self, row: GaugedSteel, when: str, day: date) -> None:
        for spot in row.spots:
            row.leave_out(spot)
            self._messages.warn_first(
                row.place,
                f"column {spot.column} has readings of {when}, which are not stored with those of "
                f"{day}. To store them, write their full date in the caption or in a date column.",
                f"readings of {when} were left out",
            )

    @cached_property
    def _page_days(self) -> dict[str, date | None]:
        given, on_pages = self._survey.options.date, self._contents.page_dates
        stated = self._date_entries()
        days = self._read(stated)
        spread = [day for written, day in days.items() if written in on_pages]
        if given and spread and max(spread) - min(spread) > _ONE_SURVEY:
            self._messages.warn(
                "", f"has pages of {min(spread)} and {max(spread)}, which keep their own dates."
            )
            near = {text: given for text, day in days.items() if abs(day - given) <= _ONE_SURVEY}
            return {**days, **near, "": given}
        if given:
            if days and given not in days.values():
                self._messages.warn_first(
                    "",
                    f"is dated {max(days.values())}, but --date {given} is used.",
                    "the file has another date",
                )
            return {"": given}
        if len(set(days.values())) != 1:
            return {**days, "": None}
        day = next(iter(days.values()))
        if all(
            each.field is TitleField.BARE_DATE and each.value not in on_pages for each in stated
        ):
            self._messages.warn(
                stated[0].place,
                f"{day} is labelled only 'Date', and is taken as the survey's. If it is not, "
                "withdraw the survey and give --date.",
            )
        return {"": day}

    def _date_entries(self) -> list[TitleEntry]:
        """A bare "Date" on a cover may be that of the print, so any clearer label overrides it."""
        title_entries, on_pages = self._contents.title_entries, self._contents.page_dates
        stated = first_of_each(title_entries, TitleField.DATE, TitleField.BARE_DATE)
        better = [
            each for each in stated if each.field is TitleField.DATE or each.value in on_pages
        ]
        return first_of_each(title_entries, TitleField.LAST_DATE) or better or stated

    def _read(self, stated: Sequence[TitleEntry]) -> dict[str, date]:
        order = self._survey.date_order(last_day(each.value) for each in stated)
        days = {}
        for each in stated:
            try:
                if day := self._survey.day(last_day(each.value), order):
                    days[each.value] = day
            except CellError as error:
                if not self._survey.options.date:
                    self._messages.fault(each.place, f"the date {error} Or give --date.")
        return days
