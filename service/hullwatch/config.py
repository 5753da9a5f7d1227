"""The configuration file and the environment."""

import hashlib
import os
from dataclasses import dataclass, field, fields
from pathlib import Path

from hullwatch.assessment.settings import AssessmentSettings
from hullwatch.intake.toml_file import read_toml
from hullwatch.quantities import Count, Positive
from hullwatch.store.documents import to_json


@dataclass(frozen=True)
class Schedule:
    sweep_seconds: Positive = 30.0
    lease_seconds: Positive = 120.0
    """How long a silent worker keeps a job."""
    max_attempts: Count = 5
    retry_seconds: Positive = 10.0
    """The wait after a job's first failure; it doubles with each further one."""
    stale_after_days: Positive = 7.0


@dataclass(frozen=True)
class Config(AssessmentSettings):
    """The tables that bear on results, and those that run the service."""

    schedule: Schedule = field(default_factory=Schedule)

    @property
    def assessment_settings(self) -> dict[str, object]:
        return {table.name: getattr(self, table.name) for table in fields(AssessmentSettings)}


def digest(value: object) -> str:
    return hashlib.sha256(to_json(value).encode()).hexdigest()[:16]


def config_path() -> Path | None:
    path = os.environ.get("HULLWATCH_CONFIG")
    return Path(path).expanduser() if path else None


def load_config() -> Config:
    path = config_path()
    return read_toml(path, Config) if path else Config()


def database_url() -> str:
    if url := os.environ.get("HULLWATCH_DATABASE_URL"):
        return url
    from platformdirs import user_data_path

    return f"sqlite:///{user_data_path('hullwatch', appauthor=False) / 'fleet.db'}"


def broker_url() -> str | None:
    return os.environ.get("HULLWATCH_BROKER_URL") or None
