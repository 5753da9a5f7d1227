import json
from dataclasses import replace

from hullwatch.app.health import examine
from hullwatch.app.jobs import claim_next_job, run_job_now, sweep
from hullwatch.config import Config, Schedule
from tests.support.processes import free_port
from tests.support.small_fleet import write_coatings


def health(service):
    return {check.name: check.health for check in examine(service, reach_broker=str)}


def diagnosis(cli, *args):
    result = cli.run("doctor", "--json", *args)
    report = json.loads(result.stdout)
    assert result.exit_code == (0 if report["healthy"] else 1)
    return {check["name"]: check for check in report["checks"] if check["health"] != "ok"}


def test_a_sound_service_is_healthy_and_nothing_is_sent(service, imo, cli, configure, hook):
    configure(f"[[notify]]\ntype = 'webhook'\nurl = '{hook.url}'")
    run_job_now(service, imo)
    assert diagnosis(cli) == {}
    assert "accepts connections" in cli.text("doctor")
    assert not hook.requests


def test_an_empty_database_is_a_warning_and_stays_empty(database_url, cli):
    for _ in range(2):
        checked = "database" if database_url.startswith("sqlite") else "schema"
        assert diagnosis(cli)[checked]["health"] == "warning"


def test_a_newer_schema_fails(service, cli):
    with service.database.write() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    assert "newer" in diagnosis(cli)["schema"]["detail"]


def test_every_part_that_is_down_is_named_without_its_secret(cli, configure, monkeypatch):
    closed = f"127.0.0.1:{free_port()}"
    monkeypatch.setenv("HULLWATCH_DATABASE_URL", f"postgresql://me:s3cret@{closed}/fleet")
    monkeypatch.setenv("HULLWATCH_BROKER_URL", f"redis://:s3cret@{closed}/0")
    monkeypatch.setenv("no_proxy", "*")
    configure(
        f"[inbox]\npath = 'lost'\n[[notify]]\ntype = 'webhook'\nurl = 'http://{closed}/s3cret'"
    )
    found = diagnosis(cli)
    assert list(found) == ["database", "broker", "targets", "inbox"]
    assert "s3cret" not in json.dumps(found)
    assert list(diagnosis(cli, "--only", "broker")) == ["database", "broker"]


def test_a_faulty_configuration_fails(cli, configure):
    configure("[schedule]\nsweep_secs = 3")
    assert "sweep_seconds" in diagnosis(cli)["configuration"]["detail"]


def test_the_oldest_pending_job_is_reported_and_fails_after_an_hour(service, imo, clock):
    clock.advance(minutes=59)
    (jobs,) = [check for check in examine(service, str) if check.name == "jobs"]
    assert (jobs.health, jobs.figures["oldest_owed_seconds"]) == ("ok", 59 * 60)
    clock.advance(minutes=2)
    assert health(service)["jobs"] == "failed"


def test_a_job_that_gave_up_fails(service, imo, clock):
    service = replace(service, config=Config(schedule=Schedule(max_attempts=1)))
    claim_next_job(service)
    assert health(service)["jobs"] == "ok"
    clock.advance(minutes=3)
    assert health(service)["jobs"] == "failed"


def test_a_schedule_that_has_stopped_fails(service, imo, clock):
    service = replace(service, broker_url="redis://127.0.0.1")
    run_job_now(service, imo)
    seen = [health(service)["sweep"]]
    sweep(service)
    for minutes in (1, 2, 5):
        clock.advance(minutes=minutes)
        seen.append(health(service)["sweep"])
    assert seen == ["warning", "ok", "warning", "failed"]
    clock.advance(days=7)
    assert health(service)["assessments"] == "failed"


def test_undelivered_messages_fail_and_a_misspelt_ship_warns(imo, cli, configure, hook, tmp_path):
    configure(f"[[notify]]\ntype = 'webhook'\nurl = '{hook.url}'\nships = ['Box 0', 'Bx 1']")
    hook.answer = 500
    cli.text("survey", "add", imo, write_coatings(tmp_path, 1, WBT1="POOR"))
    found = diagnosis(cli)
    assert {name: check["health"] for name, check in found.items()} == {
        "messages": "failed",
        "filters": "warning",
    }
    assert "HTTP 500" in found["messages"]["detail"]
    assert found["filters"]["detail"].endswith(": Bx 1.")
