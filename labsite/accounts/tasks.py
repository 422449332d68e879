from django.conf import settings
from django.contrib.auth.tokens import default_token_generator as tokens
from django.core.mail import send_mail
from django.urls import reverse
from django_tasks import task

from labsite.models import Laboratory, User
from labsite.text import Text


@task()
def send_reset_link(user_id: int, language: str) -> None:
    """In the background, so that the time a request takes does not tell whether an address has an account."""
    user, laboratory = User.objects.get(pk=user_id), Laboratory.current()
    # Never from the Host header, which the sender of the request chooses.
    link = laboratory.link(reverse("password-reset-link", args=[f"{user.pk}-{tokens.make_token(user)}"]))
    subject = Text("A new password at {laboratory}", laboratory=" ".join(laboratory.name.split()))
    body = Text(
        "To choose a new password for the username {username}, open this link within {hours} hours. "
        "If you did not ask for it, ignore this message.",
        username=user.username,
        hours=settings.PASSWORD_RESET_TIMEOUT // 3600,
    )
    send_mail(subject.in_language(language), f"{body.in_language(language)}\n\n{link}\n", None, [user.email])
