import os

# As the command does; set before NumPy loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import settings

from tests.support.cli import Cli

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_environment(tmp_path, monkeypatch):
    """No test sees the developer's database, broker or configuration."""
    monkeypatch.setenv("HULLWATCH_DATABASE_URL", f"sqlite:///{tmp_path / 'fleet.db'}")
    monkeypatch.delenv("HULLWATCH_BROKER_URL", raising=False)
    monkeypatch.delenv("HULLWATCH_CONFIG", raising=False)
    monkeypatch.setenv("COLUMNS", "80")


@pytest.fixture(autouse=True)
def few_batches(request, monkeypatch):
    """Resolving a probability's tail is slow, so only the tests of that figure do it in full."""
    if not request.node.get_closest_marker("full_tails"):
        monkeypatch.setattr("hullwatch.assessment.sections._MOST_BATCHES", 5)


@pytest.fixture
def cli():
    return Cli()
