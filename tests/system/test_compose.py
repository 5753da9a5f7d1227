"""What can be shown of the Docker files without an engine."""

import re
import subprocess
import sys
from pathlib import Path

import yaml

from hullwatch.app.status import ship_status
from tests.support.deployment import Deployment
from tests.support.processes import wait_until
from tests.support.small_fleet import imo_number, write_coatings, write_young_ship

ROOT = Path(__file__).parents[2]
COMPOSE = ROOT / "docker-compose.yml"
SERVICES = yaml.safe_load(COMPOSE.read_text())["services"]
DOCKERFILE = (ROOT / "Dockerfile").read_text()


def test_the_file_meets_the_compose_schema():
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec"]
    done = subprocess.run([*check, COMPOSE], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_nothing_runs_as_root_or_unchecked_or_is_published_beyond_loopback():
    assert re.findall(r"^USER (.*)", DOCKERFILE, re.MULTILINE) == ["10001"]
    for name, service in SERVICES.items():
        assert "build" in service or service["user"] not in ("root", "0")
        assert "healthcheck" in service or name == "migrate"
        assert all(port.startswith("127.0.0.1:") for port in service.get("ports", ()))


def test_there_is_no_default_password():
    assert set(re.findall(r"\$\{\w+_PASSWORD(..)", COMPOSE.read_text())) == {":?"}
    assert re.findall(r"_PASSWORD=(.*)", (ROOT / ".env.example").read_text()) == ["", ""]


def test_the_image_is_built_from_files_that_reach_the_build():
    copies = re.findall(r"^COPY (?!--from)(.*) \S+$", DOCKERFILE, re.MULTILINE)
    sources = {source for line in copies for source in line.split()}
    let_in = re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE)
    assert sources == set(let_in)
    assert all((ROOT / source).exists() for source in sources)


def test_its_commands_take_a_file_from_the_inbox_to_the_webhook_and_keep_the_schedule(
    tmp_path, postgresql, redis, hook
):
    assert 'ENTRYPOINT ["hullwatch"]' in DOCKERFILE
    imo = imo_number(0)
    (inbox := tmp_path / "inbox" / imo).mkdir(parents=True)
    config = (
        "[schedule]\nsweep_seconds = 0.5\nreassess_hours = 0.0005\n"
        "[inbox]\npath = 'inbox'\nsettle_seconds = 0.5\n"
        f"[[notify]]\ntype = 'webhook'\nurl = '{hook.url}'"
    )
    with Deployment(tmp_path, postgresql.new_database(), redis.url, config) as stack:
        assert stack.variables.keys() >= SERVICES["worker"]["environment"].keys()
        assert stack.json(*SERVICES["migrate"]["command"])["before"] is None
        for name in ("worker", "beat"):
            stack.start(*SERVICES[name]["command"])
        stack.json("ship", "add", write_young_ship(tmp_path), "--wait")
        survey = write_coatings(tmp_path, 1, WBT1="POOR")
        survey.rename(inbox / survey.name)

        assert ("coating", "WBT1", "opened") in wait_until(lambda: hook.accepted)[0].changes
        wait_until((inbox / "accepted" / survey.name).exists)
        first = ship_status(stack.service, imo)[0].assessed_at
        wait_until(lambda: ship_status(stack.service, imo)[0].assessed_at > first)
        for name in ("worker", "beat"):
            form, program, *args = SERVICES[name]["healthcheck"]["test"]
            assert (form, program) == ("CMD", "hullwatch")
            assert stack.json(*args)["healthy"]
        assert [process.stop() for process in stack.processes] == [0, 0]
