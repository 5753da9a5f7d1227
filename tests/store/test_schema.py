import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy.exc import IntegrityError

from hullwatch.store import jobs
from hullwatch.store.schema import MIGRATIONS, REVISIONS
from hullwatch.store.tables import metadata
from tests.support.deployment import HULLWATCH
from tests.support.processes import free_port


def test_models_and_migrations_agree(service):
    with service.database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []


def test_the_listed_revisions_are_the_migrations():
    newest_first = [script.revision for script in ScriptDirectory(MIGRATIONS).walk_revisions()]
    assert tuple(reversed(newest_first)) == REVISIONS


def test_upgrade_says_what_it_found(database_url, cli):
    assert cli.json("db", "upgrade")["before"] is None
    assert f"already has schema {REVISIONS[-1]}" in " ".join(cli.text("db", "upgrade").split())


def test_first_uses_at_once_make_one_schema(database_url):
    def upgrade(_):
        return subprocess.run([HULLWATCH, "db", "upgrade"], capture_output=True, text=True)

    with ThreadPoolExecutor() as pool:
        assert [(done.returncode, done.stderr) for done in pool.map(upgrade, range(2))] == [
            (0, "")
        ] * 2


@pytest.mark.parametrize("command", [("status",), ("db", "upgrade")])
def test_a_newer_database_is_refused(service, cli, command):
    with service.database.write() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    assert "Install the newer Hullwatch" in cli.error(*command)


def test_foreign_keys_hold(service):
    with pytest.raises(IntegrityError), service.database.write() as connection:
        jobs.create(connection, "9999999", service.now())


@pytest.mark.parametrize(
    ("url", "remedy"),
    [
        ("postgresql://me:s3cret@127.0.0.1:{port}/fleet", "that the database is running"),
        ("postgresql://me@127.0.0.1:{port}/fleet?password=s3cret", "that the database is running"),
        ("postgresql://me:x@s3cret@127.0.0.1:{port}/fleet", "%40"),
        ("mysql://me:s3cret@127.0.0.1:{port}/fleet", "sqlite:///"),
        ("s3cret", "sqlite:///"),
    ],
)
def test_an_unusable_url_is_explained_without_its_password(cli, monkeypatch, url, remedy):
    monkeypatch.setenv("HULLWATCH_DATABASE_URL", url.format(port=free_port()))
    message = cli.error("status")
    assert remedy in message
    assert "s3cret" not in message
