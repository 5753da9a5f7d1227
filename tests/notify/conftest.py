import ssl

import pytest
import trustme

from tests.support.service_fixtures import configure, hook  # noqa: F401


@pytest.fixture
def tls(tmp_path):
    """A server's context, and the file of the authority that signed its certificate."""
    authority = trustme.CA()
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    return context, str(tmp_path / "ca.pem")
