import os
import secrets
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from labsite import data_folder
from labsite.models import User
from labsite.server import startup
from labsite.server.console import failure, say
from labsite.services import writing
from labsite.text import Text
from soillab.demo import people, projects
from soillab.demo.bench import Bench

CLAIM = "demo"
"""A file in the data folder. It tells a demo that was stopped while loading from a laboratory not yet set up."""


class Command(BaseCommand):
    help = "Load a made-up laboratory, and serve it. It never touches a real laboratory's data."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        startup.add_address_arguments(parser)
        parser.add_argument("--no-serve", action="store_true", help="only load the data")

    def handle(self, *args: Any, host: str, port: int, no_serve: bool, **options: Any) -> None:
        if no_serve:
            _open(f"http://{host}:{port}/")
            return
        with startup.listen(host, port) as listener, startup.sole_server():
            _open(startup.address_of(listener))
            startup.announce(listener)
            startup.run(listener)


def _open(address: str) -> None:
    loaded = startup.holds_a_demo()
    if not loaded:
        _claim_the_folder()
        say(Text("Loading a made-up laboratory…"))
    startup.prepare()
    password = os.environ.get("SOILLAB_DEMO_PASSWORD") or secrets.token_urlsafe(9)
    site_url = address.rstrip("/")
    with writing():
        if not loaded:
            _load(site_url)
        people.reopen(site_url, password)
    say(Text("Log in at {address}login/", address=address))
    say(Text("Logins: {names}", names=", ".join(people.LOGINS)))
    say(Text("Password: {password}", password=password))


def _claim_the_folder() -> None:
    claim = data_folder.location() / CLAIM
    if startup.has_tables() and (not claim.exists() or User.objects.exists()):
        message = Text(
            "{folder} belongs to a real laboratory, and the demo will not touch it. "
            "Unset SOILLAB_DATA_DIR and DATABASE_URL, or name an empty folder.",
            folder=data_folder.location(),
        )
        raise failure(message)
    startup.create_data_folder()
    claim.touch()


def _load(site_url: str) -> None:
    users = people.found(site_url)
    bench = Bench(users)
    projects.dam(bench, users["client"])
    projects.borrow_area(bench, users["client"])
    projects.road(bench, users["other-client"])
