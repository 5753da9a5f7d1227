from contextlib import closing

from hullwatch.store.schema import REVISIONS, known_revision, open_database
from hullwatch_workers.broker import ping
from tests.support.servers import PostgreSQL, Redis


def test_the_wheels_alone_give_both_servers(monkeypatch):
    """A machine with its own servers would otherwise never notice that this route had broken."""
    monkeypatch.setenv("HULLWATCH_TEST_SERVERS", "wheels")
    with PostgreSQL() as postgresql, Redis() as redis:
        ping(redis.url)
        with closing(open_database(postgresql.new_database())) as database:
            assert known_revision(database) == REVISIONS[-1]
    assert not (postgresql.process.alive or redis.process.alive or postgresql.folder.exists())
