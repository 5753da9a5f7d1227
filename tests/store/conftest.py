"""Every test here that takes `service` or `database_url` runs on SQLite and on PostgreSQL."""

import pytest

from tests.support.service_fixtures import (  # noqa: F401
    clock,
    configure,
    database_url,
    hook,
    postgresql,
    service,
)
from tests.support.small_fleet import add_young_ship


@pytest.fixture
def imo(service, tmp_path):  # noqa: F811
    """A ship whose first assessment is pending."""
    return add_young_ship(service, tmp_path)
