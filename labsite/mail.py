"""Django's SMTP backend, which here records what is refused and takes a password with accents."""

import smtplib
from base64 import b64encode
from collections.abc import Mapping, Sequence
from typing import Any

from django.core.mail import EmailMessage
from django.core.mail.backends.smtp import EmailBackend

from .models import RefusedMail
from .services import writing

CONTINUE, LOGGED_IN = 334, 235
LONGEST_CAUSE = 300


class _Connection(smtplib.SMTP):
    def login(self, user: str, password: str, *, initial_response_ok: bool = True) -> tuple[int, bytes]:
        """smtplib sends only ASCII, though RFC 4616 says UTF-8."""
        if (user + password).isascii():
            return super().login(user, password, initial_response_ok=initial_response_ok)
        self.ehlo_or_helo_if_needed()
        plain = "PLAIN" in self.esmtp_features.get("auth", "").upper().split()
        code, reply = self.docmd("AUTH", "PLAIN" if plain else "LOGIN")
        for answer in [f"\0{user}\0{password}"] if plain else [user, password]:
            if code == CONTINUE:
                code, reply = self.docmd(b64encode(answer.encode()).decode())
        if code != LOGGED_IN:
            raise smtplib.SMTPAuthenticationError(code, reply)
        return code, reply

    def sendmail(self, *args: Any, **kwargs: Any) -> dict[str, tuple[int, bytes]]:
        """Django drops the list of addresses that were refused while others were taken."""
        if refused := super().sendmail(*args, **kwargs):
            raise smtplib.SMTPRecipientsRefused(refused)
        return {}


class _SecureConnection(_Connection, smtplib.SMTP_SSL):
    pass


class RecordingBackend(EmailBackend):
    """A refused address raises nothing, or the others would be written to again. Any other failure does."""

    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        return _SecureConnection if self.use_ssl else _Connection

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        return sum(self._send_or_record(message) for message in email_messages)

    def _send_or_record(self, message: EmailMessage) -> int:
        try:
            return super().send_messages([message])
        except smtplib.SMTPRecipientsRefused as error:
            replies = error.recipients.items()
            _record(message, {to: f"{code} {reply.decode(errors='replace')}" for to, (code, reply) in replies})
            return int(len(replies) < len(message.recipients()))
        except (OSError, ValueError) as error:
            _record(message, dict.fromkeys(message.recipients(), str(error) or type(error).__name__))
            raise


def _record(message: EmailMessage, causes: Mapping[str, str]) -> None:
    with writing():
        for address, cause in causes.items():
            RefusedMail.objects.create(
                address=address, subject=str(message.subject), cause=cause[:LONGEST_CAUSE].replace("\0", "")
            )
