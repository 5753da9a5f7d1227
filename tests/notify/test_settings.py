import subprocess
import sys

import pytest

from hullwatch.config import Config, digest, read_config
from hullwatch.errors import InputError

HOOK = "[[notify]]\ntype = 'webhook'\n"
URL = "url = 'https://example.com/s3cret'\n"
MAIL = "[[notify]]\ntype = 'email'\nhost = 'example.com'\nsender = 'a@example.com'\n"
TO = "to = ['b@example.com']\n"


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("[notify]\ntype = 'webhook'", "headed [[notify]]"),
        ("[[notify]]\ntype = 'sms'", 'notify[1].type: must be "webhook" or "email"'),
        (HOOK, "needs either url or url_env"),
        (HOOK + "url = 'ftp://example.com/s3cret'", "must look like https://"),
        (HOOK + "url = 'https://me:s3cret/x@example.com'", "must look like https://"),
        (HOOK + URL + "secret = 's3cret!'", "base64"),
        (HOOK + URL + "secret_env = 'whsec_s3cret=='", "secret_env"),
        (HOOK + URL + "severity = 'critical'", "Did you mean 'min_severity'?"),
        ((HOOK + URL) * 2, "Give each its own name"),
        (HOOK + URL + MAIL, "notify[2].to: is missing"),
        (MAIL + 'to = ["b@example.com\\nBcc: c@example.com"]', "not a plain address"),
        (MAIL + TO + "password = 's3cret'", "a login takes username"),
        (MAIL + TO + "username = 'a'\npassword = 's3cret'\nsecurity = 'none'", "in clear"),
        ("[schedule]\nlease_seconds = 1e30", "schedule.lease_seconds"),
    ],
)
def test_a_fault_is_placed_and_quotes_no_secret(configure, text, fault):
    with pytest.raises(InputError) as caught:
        read_config(configure(text))
    assert fault in str(caught.value)
    assert "s3cret" not in str(caught.value)


def test_a_target_keeps_its_label_when_others_or_its_secret_change(configure):
    (alone,) = read_config(configure(HOOK + URL)).notify
    _, second = read_config(configure(MAIL + TO + HOOK + URL + "secret = 'whsec_YWJj'")).notify
    assert alone.label == second.label
    assert "s3cret" not in alone.label


def test_paths_are_taken_from_the_file(configure, tmp_path):
    config = read_config(configure(f"[inbox]\npath = 'in'\n{HOOK}{URL}ca_file = 'ca.pem'"))
    assert (config.inbox.path, config.notify[0].ca_file) == (f"{tmp_path}/in", f"{tmp_path}/ca.pem")


def test_service_settings_do_not_bear_on_assessments(configure):
    config = read_config(configure(f"[schedule]\nsweep_seconds = 1\n{HOOK}url_env = 'NOT_SET'"))
    assert digest(config.assessment_settings) == digest(Config().assessment_settings)


def test_reading_the_configuration_loads_nothing_heavy():
    heavy = "{'numpy', 'httpx', 'celery', 'smtplib', 'sqlalchemy'}"
    code = f"import sys, hullwatch.config; print({heavy} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
