"""What the service benchmarks share: the test suite's servers, with PostgreSQL syncing to disk."""

import argparse
import time
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from hullwatch.store.schema import upgrade
from tests.support.deployment import Deployment
from tests.support.receivers import Hook
from tests.support.servers import PostgreSQL, Redis


def size_option(description, name, default):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(f"--{name}", type=int, default=default)
    return getattr(parser.parse_args(), name)


@contextmanager
def stack(settings=""):
    """With `hook`, `redis` and `postgresql` as attributes. No worker is started."""
    with (
        TemporaryDirectory() as folder,
        PostgreSQL(durable=True) as postgresql,
        Redis() as redis,
        Hook() as hook,
    ):
        config = f"{settings}\n[[notify]]\ntype = 'webhook'\nurl = '{hook.url}'"
        with Deployment(Path(folder), postgresql.new_database(), redis.url, config) as deployed:
            deployed.hook, deployed.redis, deployed.postgresql = hook, redis, postgresql
            upgrade(deployed.service.database)
            yield deployed


def seconds(call, *args, **options):
    start = time.perf_counter()
    call(*args, **options)
    return time.perf_counter() - start


def verdict(met):
    return "met" if met else "MISSED"
