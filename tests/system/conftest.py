from tests.support.service_fixtures import hook, postgresql, redis  # noqa: F401
