from datetime import date

import pytest

from hullwatch.errors import InputError
from hullwatch.intake.options import ReadOptions
from hullwatch.intake.surveys.survey_file import read_survey_file
from tests.support.intake_ship import LISTED_SHIP, TODAY
from tests.support.workbooks import save


class Reader:
    """Saves text, bytes, rows or sheets of rows as a file, and reads it as a survey."""

    def __init__(self, folder):
        self.folder = folder

    def __call__(self, content, ship=LISTED_SHIP, earlier=(), suffix="csv", merges=(), **options):
        path = self.folder / f"survey.{suffix}"
        if isinstance(content, str | bytes):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        else:
            save(path, content if isinstance(content, dict) else {"Sheet1": content}, merges)
        options.setdefault("date", date(2024, 5, 6))
        file = read_survey_file(path, ship, TODAY, ReadOptions(**options), earlier)
        for sheet in file.sheets:
            assert sheet.rows == sheet.rows_read + len({each.row for each in sheet.skipped})
        assert sum(s.readings for s in file.sheets) == sum(len(s.readings) for s in file.surveys)
        return file

    def readings(self, content, *args, **options):
        return [r for survey in self(content, *args, **options).surveys for r in survey.readings]

    def gauged(self, content, *args, **options):
        return sorted((r.member, r.gauged_mm) for r in self.readings(content, *args, **options))

    def error(self, content, *args, **options):
        with pytest.raises(InputError) as raised:
            self(content, *args, **options)
        return str(raised.value)


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    return Reader(tmp_path_factory.mktemp("surveys"))
