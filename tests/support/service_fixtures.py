"""Fixtures for the tests of the store, the messages and the running service."""

import os
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta

import pytest

from hullwatch.app.service import Service
from hullwatch.config import Config
from hullwatch.store.schema import open_database
from tests.support.receivers import Hook
from tests.support.servers import PostgreSQL, Redis, ServerMissing


class Clock:
    def __init__(self):
        self.now = datetime.now(UTC)

    def __call__(self):
        return self.now

    def advance(self, **span):
        self.now += timedelta(**span)
        return self.now


@contextmanager
def _running(server):
    try:
        with server:
            yield server
    except ServerMissing as missing:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(missing))


@pytest.fixture(scope="session")
def postgresql():
    with _running(PostgreSQL()) as server:
        yield server


@pytest.fixture
def redis():
    with _running(Redis()) as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, monkeypatch):
    """An empty database of each kind in turn, which commands use too."""
    if request.param == "postgresql":
        url = request.getfixturevalue("postgresql").new_database()
        monkeypatch.setenv("HULLWATCH_DATABASE_URL", url)
    return os.environ["HULLWATCH_DATABASE_URL"]


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def service(database_url, clock):
    with closing(open_database(database_url)) as database:
        yield Service(database, Config(), clock)


@pytest.fixture
def hook(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    with Hook() as receiver:
        yield receiver


@pytest.fixture
def configure(tmp_path, monkeypatch):
    """Write the configuration file that commands read."""

    def write(text):
        path = tmp_path / "hullwatch.toml"
        path.write_text(text)
        monkeypatch.setenv("HULLWATCH_CONFIG", str(path))
        return path

    return write
