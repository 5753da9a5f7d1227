"""Child processes that cannot outlive the tests, and waiting on conditions."""

import contextlib
import ctypes
import os
import signal
import socket
import subprocess
import sys
import time

DEADLINE_SECONDS = 120

_PR_SET_PDEATHSIG = 1
_LIBC = ctypes.CDLL(None)


def wait_until(condition, seconds=DEADLINE_SECONDS, poll_seconds=0.05):
    """Returns the first value of `condition()` that is true."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Still not true after {seconds} s: {condition}")
        time.sleep(poll_seconds)
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Process:
    """The leader of its own process group, with its output in a file."""

    def __init__(self, command, log_path, **popen):
        self.log_path = log_path
        with log_path.open("wb") as log:
            self._popen = subprocess.Popen(
                [str(word) for word in command],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
                preexec_fn=_die_with_parent,
                **popen,
            )
        self.pid = self._popen.pid

    @property
    def log(self):
        return self.log_path.read_text(errors="replace")

    @property
    def alive(self):
        return self._popen.poll() is None

    def wait_for_log(self, text):
        wait_until(lambda: text in self.log or not self.alive)
        assert text in self.log, self.log

    def send(self, number):
        self._popen.send_signal(number)

    def stop(self, number=signal.SIGTERM):
        """Returns the exit status."""
        self.send(number)
        return self._popen.wait(DEADLINE_SECONDS)

    def kill(self):
        """With its children, as a power cut would."""
        if self._popen.returncode is None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self.pid, signal.SIGKILL)
            self._popen.wait()


def _die_with_parent():
    if sys.platform == "linux":
        _LIBC.prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
