"""A webhook receiver and a mail server on loopback, which keep what they are sent."""

import email
import email.policy
import json
import threading
import time
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from tests.support.processes import DEADLINE_SECONDS

HANG, TRICKLE = "hang", "trickle"


@dataclass(frozen=True)
class Request:
    headers: dict
    raw: bytes
    answer: object
    at: float

    @property
    def id(self):
        return self.headers["webhook-id"]

    @property
    def body(self):
        return json.loads(self.raw)

    @property
    def changes(self):
        return [(a["rule"], a["location"], a["change"]) for a in self.body["alerts"]]


class Hook:
    """Gives the answers in `script` in turn, and then `answer`: a status, HANG or TRICKLE."""

    TOKEN = "t0ken-in-path"

    def __init__(self, tls=None):
        self.requests = []
        self.script = []
        self.answer = 204
        self.answer_headers = {}
        self.closed = threading.Event()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.hook = self
        if tls:
            self._server.socket = tls.wrap_socket(self._server.socket, server_side=True)
        self.url = f"http{'s' * bool(tls)}://127.0.0.1:{self._server.server_port}/{self.TOKEN}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.closed.set()
        self._server.shutdown()
        self._server.server_close()

    @property
    def accepted(self):
        """As a receiver should: each id once, in the order of its first acceptance."""
        return list({r.id: r for r in list(self.requests) if r.answer == 204}.values())


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        hook = self.server.hook
        length = int(self.headers["content-length"])
        if len(raw := self.rfile.read(length)) < length:
            return
        answer = hook.script.pop(0) if hook.script else hook.answer
        headers = {name.lower(): value for name, value in self.headers.items()}
        hook.requests.append(Request(headers, raw, answer, time.monotonic()))
        if answer == HANG:
            hook.closed.wait(DEADLINE_SECONDS)
        elif answer == TRICKLE:
            self.wfile.write(b"HTTP/1.1 200 OK\r\nx-slow: ")
            while not hook.closed.wait(0.05):
                self.wfile.write(b".")
        else:
            self.send_response(answer)
            for name, value in hook.answer_headers.items():
                self.send_header(name, value)
            self.end_headers()

    def log_message(self, *_):
        pass


class Mailbox(Controller):
    """`refusals` maps a recipient to the reply that it gets."""

    USERNAME, PASSWORD = "fleet", "smtp-s3cret"

    def __init__(self, **options):
        self.mails = []
        self.refusals = {}
        super().__init__(
            self,
            hostname="127.0.0.1",
            port=0,
            server_hostname="localhost",
            ready_timeout=DEADLINE_SECONDS,
            authenticator=self._authenticate,
            **options,
        )

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def _trigger_server(self):
        self.port = self.server.sockets[0].getsockname()[1]
        super()._trigger_server()

    def _authenticate(self, server, session, envelope, mechanism, login):
        known = (login.login.decode(), login.password.decode()) == (self.USERNAME, self.PASSWORD)
        refusal = None if known else f"535 {login.password.decode()} is wrong"
        return AuthResult(success=known, handled=False, message=refusal)

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address not in self.refusals:
            envelope.rcpt_tos.append(address)
        return self.refusals.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
        self.mails.append((envelope.rcpt_tos, mail))
        return "250 OK"
