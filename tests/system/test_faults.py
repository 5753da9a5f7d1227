"""Workers, beat, Redis and PostgreSQL as real processes, and what happens when they fail."""

import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import pytest

from hullwatch.app.alerts import alert_history
from hullwatch.app.history import ship_history
from hullwatch.app.jobs import pending_jobs, run_job_now
from hullwatch.app.service import Service
from hullwatch.app.ships import add_ship
from hullwatch.app.status import ship_status
from hullwatch.app.surveys import list_surveys
from hullwatch.store.database import DatabaseUnavailable
from hullwatch.store.schema import open_database, upgrade
from hullwatch_workers.broker import Task, celery_app
from tests.support.box_ship import IMO, write_gaugings, write_ship, years_ago
from tests.support.deployment import Deployment
from tests.support.processes import wait_until
from tests.support.receivers import HANG
from tests.support.small_fleet import add_survey_file

# Results made in this process are compared with those of real workers.
pytestmark = pytest.mark.full_tails

CONFIG = """
[schedule]
sweep_seconds = 0.5
lease_seconds = 2

[delivery]
retry_seconds = 0.1

[[notify]]
type = "webhook"
url = "{url}"
timeout_seconds = 2
"""


class Trial(Deployment):
    """One ship, assessed before the start, and two surveys of her wasted deck to add."""

    def __init__(self, folder, postgresql, redis, hook):
        super().__init__(folder, postgresql.new_database(), redis.url, CONFIG.format(url=hook.url))
        self.hook = hook
        self.secrets = (postgresql.PASSWORD, redis.PASSWORD, hook.TOKEN)
        self.ship_file = write_ship(folder)
        self.first = write_gaugings(folder, years_ago(2), {"DECK": 15.5, "BOTTOM": 19})
        self.second = write_gaugings(folder, years_ago(1), {"DECK": 15.2, "BOTTOM": 15.8})
        upgrade(self.service.database)
        add_ship(self.service, self.ship_file)
        assert run_job_now(self.service, IMO) is None

    def add(self, survey):
        """Stored as by a command whose message to the broker was lost."""
        add_survey_file(self.service, IMO, survey)

    @contextmanager
    def job_held_midway(self):
        """Yields a function that waits until a job has read the surveys, and is stuck."""
        with self.service.database.write() as connection:
            connection.exec_driver_sql("LOCK TABLE priors")
            stuck = "SELECT 1 FROM pg_locks WHERE NOT granted AND relation = 'priors'::regclass"
            yield lambda: wait_until(lambda: connection.exec_driver_sql(stuck).first())

    def assert_nothing_lost(self, *surveys):
        self.wait_until_idle()
        assert len(list_surveys(self.service, IMO)) == len(surveys)
        self._assert_assessed_as_if_undisturbed(surveys)
        self._assert_each_change_delivered_under_one_id()
        assert not list(self.working_folder.iterdir())
        for process in self.processes:
            assert not any(secret in process.log for secret in self.secrets), process.log

    def _assert_assessed_as_if_undisturbed(self, surveys):
        with closing(open_database(f"sqlite:///{self.folder / 'undisturbed.db'}")) as database:
            assessed_at = ship_status(self.service, IMO)[0].assessed_at
            calm = Service(database, now=lambda: assessed_at)
            add_ship(calm, self.ship_file)
            for survey in surveys:
                add_survey_file(calm, IMO, survey)
            run_job_now(calm, IMO)
            assert ship_history(self.service, IMO) == ship_history(calm, IMO)
            expected, expected_detail = ship_status(calm, IMO)
        status, detail = ship_status(self.service, IMO)
        assert (status.summary, detail) == (expected.summary, expected_detail)
        assert [a.finding for a in status.alerts] == [a.finding for a in expected.alerts]

    def _assert_each_change_delivered_under_one_id(self):
        bodies = {request.id: request.raw for request in self.hook.accepted}
        assert all(request.raw == bodies[request.id] for request in self.hook.requests)
        told = [alert for request in self.hook.accepted for alert in request.body["alerts"]]
        open_alerts = ship_status(self.service, IMO)[0].alerts
        assert "renewal" in {alert.finding.rule for alert in open_alerts}
        for alert_id in {alert.id for alert in open_alerts} | {alert["id"] for alert in told}:
            changes = [each.change for each in alert_history(self.service, alert_id)[1]]
            delivered = [alert["change"] for alert in told if alert["id"] == alert_id]
            assert delivered == [change for change in changes if change != "updated"]


@pytest.fixture
def trial(tmp_path, postgresql, redis, hook):
    with Trial(tmp_path, postgresql, redis, hook) as deployed:
        yield deployed
        for process in deployed.processes:
            print(process.log)


def test_a_survey_reaches_the_webhook_from_a_command_without_the_configuration(trial):
    worker = trial.ready("worker")
    added = trial.json("survey", "add", IMO, trial.first, "--wait", HULLWATCH_CONFIG="")
    assert added["pending"] is False
    trial.assert_nothing_lost(trial.first)
    assert f"ship={IMO} job=2 attempt=1 done" in worker.log
    assert worker.stop() == 0


def test_a_worker_without_the_configuration_leaves_the_messages_to_one_with_it(trial):
    unconfigured = trial.ready("worker", HULLWATCH_CONFIG="")
    trial.json("survey", "add", IMO, trial.first, "--wait", HULLWATCH_CONFIG="")
    assert not trial.hook.requests
    unconfigured.kill()
    trial.start("worker")
    trial.start("beat")
    trial.assert_nothing_lost(trial.first)


def test_a_worker_killed_mid_job(trial):
    trial.add(trial.first)
    trial.start("beat")
    with trial.job_held_midway() as reached:
        doomed = trial.start("worker")
        reached()
        doomed.kill()
    assert ship_status(trial.service, IMO)[0].pending
    heir = trial.start("worker")
    trial.assert_nothing_lost(trial.first)
    assert "attempt=1 started" not in heir.log


def test_a_survey_that_arrives_mid_run_gets_another_run_without_a_sweep(trial):
    trial.add(trial.first)
    with trial.job_held_midway() as reached:
        trial.start("worker")
        reached()
        assert trial.json("survey", "add", IMO, trial.second)["pending"] is True
    trial.assert_nothing_lost(trial.first, trial.second)


@pytest.mark.parametrize(("fail", "recover"), [("stop", "start"), ("freeze", "thaw")])
def test_redis_fails_and_comes_back(trial, redis, fail, recover):
    trial.start("beat")
    trial.ready("worker")
    trial.processes[0].wait_for_log("beat ready")
    trial.wait_until_idle()
    getattr(redis, fail)()
    added = trial.run("survey", "add", IMO, trial.first)
    assert added.returncode == 0
    assert "The work is waiting" in added.stderr
    assert redis.PASSWORD not in added.stderr
    doctor = trial.run("doctor")
    assert doctor.returncode == 1
    assert "Not healthy: broker" in doctor.stderr
    getattr(redis, recover)()
    trial.assert_nothing_lost(trial.first)
    assert all(process.alive for process in trial.processes)


def test_a_job_that_ends_while_redis_is_frozen_does_not_stall_its_worker(trial, redis):
    trial.add(trial.first)
    with trial.job_held_midway() as reached:
        worker = trial.start("worker", "--concurrency", 1)
        reached()
        redis.freeze()
    worker.wait_for_log("was not queued")
    time.sleep(6)  # An acknowledgement sent to Redis would time out meanwhile.
    redis.thaw()
    trial.start("beat")
    trial.assert_nothing_lost(trial.first)


def test_redis_flushed_before_and_while_a_worker_listens(trial, redis):
    trial.json("survey", "add", IMO, trial.first)
    redis.flush()
    trial.ready("worker")
    wait_until(lambda: not pending_jobs(trial.service))
    redis.flush()
    trial.add(trial.second)
    trial.start("beat")
    trial.assert_nothing_lost(trial.first, trial.second)


def test_postgresql_restarted_mid_job(trial, postgresql):
    trial.add(trial.first)
    trial.start("beat")
    with pytest.raises(DatabaseUnavailable), trial.job_held_midway() as reached:
        worker = trial.start("worker")
        reached()
        postgresql.stop()
    try:
        worker.wait_for_log("cannot be used")
    finally:
        postgresql.start()
    trial.assert_nothing_lost(trial.first)
    assert "Traceback" not in worker.log


def test_two_beats_two_workers_repeated_messages_and_the_same_survey_added_twice(trial, redis):
    beats = [trial.start("beat") for _ in range(2)]
    for worker in [trial.start("worker") for _ in range(2)]:
        worker.wait_for_log("worker ready")
    with ThreadPoolExecutor() as people:
        added = list(people.map(lambda _: trial.json("survey", "add", IMO, trial.first), range(2)))
    assert sorted(each["surveys"][0]["duplicate"] for each in added) == [False, True]
    with celery_app(redis.url, socket_seconds=60) as app:
        for _ in range(3):
            app.send_task(Task.REASSESS)
            app.send_task(Task.DELIVER, [trial.service.config.notify[0].label])
    trial.assert_nothing_lost(trial.first)
    for beat in beats:
        beat.wait_for_log("beat ready")
        assert beat.stop(signal.SIGTERM) in (0, -signal.SIGTERM)


def test_a_webhook_that_hangs_fails_and_recovers(trial):
    trial.hook.script = [HANG, 500, 503]
    trial.add(trial.first)
    trial.start("beat")
    trial.start("worker")
    trial.assert_nothing_lost(trial.first)
    assert len({request.id for request in trial.hook.requests[:4]}) == 1


def test_a_worker_killed_between_sending_and_recording_sends_again_under_the_same_id(trial):
    trial.hook.answer = HANG
    trial.add(trial.first)
    trial.start("beat")
    doomed = trial.start("worker")
    wait_until(lambda: trial.hook.requests)
    doomed.kill()
    trial.hook.answer = 204
    trial.start("worker")
    trial.assert_nothing_lost(trial.first)
    assert trial.hook.requests[0].id == trial.hook.accepted[0].id
