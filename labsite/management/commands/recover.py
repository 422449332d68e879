from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand
from django.utils.crypto import get_random_string

from labsite.access import Role
from labsite.accounts import services
from labsite.models import User
from labsite.server.console import failure, say
from labsite.text import Text

UNMISTAKABLE = "bcghkmnpqtv2346789"  # no look-alikes, and no letter that Telex turns into an accent


class Command(BaseCommand):
    help = "Give a user a new password, unlock them and turn their two-step login off. For when no manager can log in."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        active = User.objects.filter(is_active=True)
        if not (user := active.filter(username=username).first()):
            managers = [manager.username for manager in active.filter(role=Role.MANAGER)]
            raise failure(Text("No active user has that username. Managers: {names}", names=managers))
        password = "-".join(get_random_string(4, UNMISTAKABLE) for _group in range(4))
        services.recover(user, password)
        say(Text("The new password of {username} is {password}", username=username, password=password))
