"""The steps of a start: `listen`, `sole_server`, `prepare`, `announce`, `run`. Each fails with a CommandError."""

import errno
import signal
import socket
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandError, call_command
from django.core.servers.basehttp import get_internal_wsgi_application
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from filelock import Timeout
from waitress.server import create_server

from labsite import data_folder, pdf
from labsite.models import Laboratory
from labsite.operations import triggers
from labsite.text import Text
from labsite.web import assets

from . import network
from .console import failure, log_to_file, say
from .worker_process import supervised_worker

THIS_COMPUTER = "127.0.0.1"
EVERY_ADDRESS = ("0.0.0.0", "::")
THREADS = 8
NOT_UPGRADED = Text("The data belongs to an earlier version. Run `soillab serve` once to upgrade it.")


def add_address_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--host", default=THIS_COMPUTER, help="0.0.0.0 admits the whole network (default: %(default)s)")
    parser.add_argument("--port", type=_port, default=8000, help="(default: %(default)s)")


def _port(typed: str) -> int:
    if not typed.isdecimal() or int(typed) > 65535:
        raise ArgumentTypeError("a port is a number up to 65535")
    return int(typed)


def listen(host: str, port: int) -> socket.socket:
    """Comes first, so that a second start changes nothing under a server that is running."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        message = Text("SoilLab cannot listen at {host}:{port}: {cause}.", host=host, port=port, cause=error.strerror)
        if error.errno == errno.EADDRINUSE:
            message = Text(
                "Port {port} is taken. SoilLab may be running already; if not, choose another port with --port.",
                port=port,
            )
        raise failure(message) from error


@contextmanager
def sole_server() -> Iterator[None]:
    """A second server, on another port, would upgrade the data under the first and run a second worker."""
    create_data_folder()
    try:
        held = data_folder.lock("server", timeout=0).acquire()
    except Timeout:
        message = Text(
            "SoilLab is already running on {folder}. Use that one, or stop it first.", folder=data_folder.location()
        )
        raise failure(message) from None
    with held:
        yield


def prepare() -> None:
    """Everything that a new or upgraded installation needs. Quick when there is nothing to do."""
    check_pango()
    create_data_folder()
    migrate()
    assets.publish()


def check_pango() -> None:
    if advice := pdf.missing_libraries():
        raise CommandError(advice)
    if cause := pdf.trial_failure():
        raise failure(cause)
    if hint := pdf.advice():
        say(hint)


def create_data_folder() -> None:
    try:
        data_folder.create()
    except OSError as error:
        message = Text(
            "The data folder {folder} cannot be made: {cause}. Name another in SOILLAB_DATA_DIR.",
            folder=data_folder.location(),
            cause=error.strerror,
        )
        raise failure(message) from error


def needs_migrating() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def migrate() -> None:
    if needs_migrating():
        call_command("migrate", interactive=False, verbosity=0)
    triggers.install()  # an upgrade may have been cut off after its last migration


def has_tables() -> bool:
    """Looks without creating a database."""
    if connection.vendor == "sqlite" and not Path(connection.settings_dict["NAME"]).exists():
        return False
    return Laboratory._meta.db_table in connection.introspection.table_names()


def no_laboratory() -> Text:
    return Text(
        "There is no laboratory in {folder} yet. Start one with `soillab serve`, "
        "or name your data folder in SOILLAB_DATA_DIR.",
        folder=data_folder.location(),
    )


def require_laboratory() -> None:
    if not has_tables():
        raise failure(no_laboratory())


def holds_a_demo() -> bool:
    return has_tables() and Laboratory.objects.filter(is_demo=True).exists()


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = socket.gethostname() if host in EVERY_ADDRESS else host
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def announce(listener: socket.socket) -> None:
    say(Text("Data folder: {folder}", folder=data_folder.location()))
    say(Text("SoilLab is running at {address} (Ctrl+C stops it)", address=address_of(listener)))


def run(listener: socket.socket) -> None:
    """Serve, with a worker beside, until Ctrl+C or SIGTERM."""
    application = get_internal_wsgi_application()  # first, because loading it sets logging up anew
    import_module(settings.ROOT_URLCONF)  # else the first visitor waits for it
    log_to_file("server")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    serve_on = partial(_server, application)
    host, port = listener.getsockname()[:2]
    with suppress(KeyboardInterrupt), ExitStack() as stack:
        if host == THIS_COMPUTER:
            listeners = network.Listeners(port, serve_on)
            stack.enter_context(network.following(listeners))
            for url in listeners.urls:
                say(Text("Other computers and tablets open {address}", address=f"{url}/"))
        connection.close()
        stack.enter_context(supervised_worker())
        serve_on(listener).run()


def _server(application: Any, listener: socket.socket) -> Any:
    return create_server(
        application,
        sockets=[listener],
        threads=THREADS,
        connection_limit=400,  # a browser holds six open
        ident="SoilLab",
        max_request_body_size=2 * settings.LARGEST_REQUEST_MB * 2**20,  # below this, our own page explains
        clear_untrusted_proxy_headers=False,  # the settings decide whether to believe them
    )
