"""Making, recognising and revoking API tokens. Their history is their owner's, and never holds a secret."""

import hashlib
import secrets
from datetime import timedelta

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.views.decorators.debug import sensitive_variables

from labsite.access import MANAGERS, USERS
from labsite.history import recorder
from labsite.history.recorder import Action
from labsite.models import Token, User
from labsite.services import require, service
from labsite.text import Text

MADE = Action("token_made", Text("API token made"))
REVOKED = Action("token_revoked", Text("API token revoked"))

PREFIX = "soillab_"  # so that one pasted in the wrong place is known for what it is
NOTE_USE_EVERY = timedelta(minutes=10)


@service(USERS)
@sensitive_variables()
def make(actor: User, name: str) -> str:
    """Returns the secret, which cannot be had again."""
    require(USERS, User.objects.get(pk=actor.pk))  # one made during a deactivation would outlive it
    if actor.tokens.filter(name=name, revoked_at=None).exists():
        raise ValidationError({"name": str(Text("You already have a token of this name."))})
    secret = PREFIX + secrets.token_urlsafe(32)
    token = Token(user=actor, name=name, sha256=_hashed(secret))
    token.full_clean()
    token.save()
    recorder.log(actor, MADE, actor, note=name)
    return secret


@service(USERS)
def revoke(actor: User, token: Token) -> None:
    if token.user != actor:
        require(MANAGERS, actor)
    if Token.objects.live().filter(pk=token.pk).update(revoked_at=timezone.now()):
        recorder.log(actor, REVOKED, token.user, note=token.name)


@service(MANAGERS)
def revoke_all(actor: User, user: User) -> None:
    for token in Token.objects.live().filter(user=user):
        revoke(actor, token)


@sensitive_variables()
def owner_of(secret: str) -> User | None:
    token = Token.objects.live().select_related("user").filter(sha256=_hashed(secret), user__is_active=True).first()
    if token is None:
        return None
    now = timezone.now()
    if token.last_used_at is None or now - token.last_used_at > NOTE_USE_EVERY:
        Token.objects.filter(pk=token.pk).update(last_used_at=now)
    return token.user


def _hashed(secret: str) -> str:
    """A slow hash would add nothing: the secret is 256 random bits, not a password."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
