"""Time and peak memory of a command, as a user runs it, in this checkout or in another release."""

import compileall
import io
import os
import subprocess
import sys
import tarfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

HULLWATCH = (sys.executable, "-m", "hullwatch_cli")

_CHECKOUT = Path(__file__).parents[1]
_SOURCE_ROOTS = ("service", "workers", "cli")


class Cost(NamedTuple):
    wall_s: float
    cpu_s: float
    megabytes: float

    @classmethod
    def best_of(cls, costs):
        """The least times, and the greatest peak memory."""
        wall_s, cpu_s, megabytes = zip(*costs, strict=True)
        return cls(min(wall_s), min(cpu_s), max(megabytes))


@dataclass(frozen=True)
class Release:
    """Hullwatch's source at one commit, or as it is in this checkout."""

    name: str = "this checkout"
    root: Path = _CHECKOUT

    @classmethod
    def extract(cls, commit: str, folder: Path) -> "Release":
        archive = subprocess.check_output(["git", "archive", commit, *_SOURCE_ROOTS], cwd=_CHECKOUT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        return cls(commit, folder)

    def environment(self, database: Path) -> dict[str, str]:
        """For a process that runs this source, already compiled, with the default settings."""
        roots = [self.root / name for name in _SOURCE_ROOTS]
        for root in roots:
            compileall.compile_dir(root, quiet=2)
        unset = ("HULLWATCH_", "PYTHONDONTWRITEBYTECODE")
        kept = {key: value for key, value in os.environ.items() if not key.startswith(unset)}
        return kept | {
            "PYTHONPATH": os.pathsep.join(map(str, roots)),
            "HULLWATCH_DATABASE_URL": f"sqlite:///{database}",
            "OPENBLAS_NUM_THREADS": "1",
        }


def measure(*command, runs=1, environment=None) -> Cost:
    """The best of several runs."""
    costs = []
    for _ in range(runs):
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"{command} failed")
        cpu_s = usage.ru_utime + usage.ru_stime
        costs.append(Cost(time.perf_counter() - start, cpu_s, usage.ru_maxrss / 1024))
    return Cost.best_of(costs)
