"""Against a small mail server on this machine, which takes one password and knows no one at gone.example."""

import socketserver
import threading
from base64 import b64decode
from smtplib import SMTPAuthenticationError

import pytest
from django.core.mail import send_mail

from labsite.models import RefusedMail

PASSWORD = "mật khẩu đất"


class Conversation(socketserver.StreamRequestHandler):
    def ask(self, words):
        self.wfile.write(f"{words}\r\n".encode())
        return self.rfile.readline().decode().strip()

    def password(self, mechanism):
        given = [b64decode(self.ask("334 ")).decode() for _ in range(1 if mechanism == "PLAIN" else 2)]
        return given[-1].rpartition("\0")[2]

    def handle(self):
        reply = "220 ready"
        while line := self.ask(reply):
            verb, reply = line.split()[0].upper(), "250 ok"
            if verb == "EHLO":
                reply = f"250-here\r\n250 AUTH {self.server.mechanism}"
            elif verb == "AUTH":
                reply = "235 ok" if self.password(line.split()[1]) == PASSWORD else "535 wrong password"
            elif verb == "RCPT" and "gone.example" in line:
                reply = "550 no such user"
            elif verb == "DATA":
                self.ask("354 go on")
                self.server.messages.append(b"".join(iter(self.rfile.readline, b".\r\n")))


@pytest.fixture(params=["PLAIN", "LOGIN"])
def delivered(request, db, settings):
    with socketserver.TCPServer(("127.0.0.1", 0), Conversation) as server:
        server.mechanism, server.messages = request.param, []
        settings.EMAIL_BACKEND = "labsite.mail.RecordingBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = server.server_address
        settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD, settings.EMAIL_USE_TLS = "lab", PASSWORD, False
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server.messages
        server.shutdown()


def send(*addresses):
    return send_mail("Báo cáo mới", "body", "lab@example.com", addresses)


def refused():
    return list(RefusedMail.objects.values_list("address", "cause"))


def test_a_password_with_accents_logs_in(delivered):
    assert (send("a@example.com"), len(delivered), refused()) == (1, 1, [])


def test_a_refused_address_is_recorded_and_the_others_get_their_mail(delivered):
    assert (send("a@example.com", "b@gone.example"), len(delivered)) == (1, 1)
    assert refused() == [("b@gone.example", "550 no such user")]


def test_a_wrong_password_is_recorded_and_fails_the_task(delivered, settings):
    settings.EMAIL_HOST_PASSWORD = "mật khẩu sai"
    with pytest.raises(SMTPAuthenticationError):
        send("a@example.com")
    assert (delivered, "wrong password" in refused()[0][1]) == ([], True)
