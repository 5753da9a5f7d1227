"""The installed command, run as real processes against real servers."""

import json
import os
import subprocess
import sys
from itertools import count
from pathlib import Path

from hullwatch.app.jobs import pending_jobs
from hullwatch.app.outbox import list_messages
from hullwatch.app.service import Service
from hullwatch.config import read_config
from hullwatch.store.database import Database
from tests.support.processes import DEADLINE_SECONDS, Process, wait_until

HULLWATCH = Path(sys.executable).with_name("hullwatch")


class Deployment:
    def __init__(self, folder, database_url, broker_url, config_text):
        self.folder = folder
        self.working_folder = folder / "working"
        self.working_folder.mkdir()
        config_path = folder / "hullwatch.toml"
        config_path.write_text(config_text)
        self.variables = {
            "HULLWATCH_DATABASE_URL": database_url,
            "HULLWATCH_BROKER_URL": broker_url,
            "HULLWATCH_CONFIG": str(config_path),
            "no_proxy": "*",
        }
        # The schema is left to the first command, or to `upgrade`.
        self.service = Service(
            Database(database_url), read_config(config_path), broker_url=broker_url
        )
        self.processes = []
        self._numbers = count(1)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self.processes:
            process.kill()
        self.service.database.close()

    def start(self, *args, **variables):
        log_path = self.folder / f"{args[0]}-{next(self._numbers)}.log"
        self.processes.append(Process([HULLWATCH, *args], log_path, **self._place(variables)))
        return self.processes[-1]

    def ready(self, *args, **variables):
        """Start `worker` or `beat`, and wait until it is up."""
        process = self.start(*args, **variables)
        process.wait_for_log(f"{args[0]} ready")
        return process

    def run(self, *args, **variables):
        return subprocess.run(
            [HULLWATCH, *map(str, args)],
            capture_output=True,
            text=True,
            timeout=DEADLINE_SECONDS,
            **self._place(variables),
        )

    def json(self, *args, **variables):
        done = self.run(*args, "--json", **variables)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    def wait_until_idle(self, **waiting):
        """No job and no message is pending."""
        wait_until(
            lambda: not pending_jobs(self.service) and not list_messages(self.service), **waiting
        )

    def _place(self, variables):
        return {"cwd": self.working_folder, "env": os.environ | self.variables | variables}
