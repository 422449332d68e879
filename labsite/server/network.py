"""
Opening a running server to the laboratory's network, and closing it again.

The server itself listens on this computer alone. While the laboratory's setting is on, one more listener runs on each
private address that the computer has, and follows it when the router gives another. A public address never gets one.
"""

import logging
import re
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from ipaddress import ip_address, ip_network
from typing import Any

import ifaddr
from django.db import Error, connection
from waitress import wasyncore

from labsite.models import Laboratory

logger = logging.getLogger(__name__)

SECONDS_BETWEEN_LOOKS = 20
PRIVATE = tuple(map(ip_network, ("10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16")))
VIRTUAL = re.compile(r"docker|^br-|^veth|virbr|virtualbox|vbox|vmware|vmnet|hyper-v|wsl", re.IGNORECASE)


def private_addresses() -> list[str]:
    """This computer's own, less those of virtual machines' adapters, which no tablet can reach."""
    real = (adapter for adapter in ifaddr.get_adapters() if not VIRTUAL.search(adapter.nice_name))
    found = (str(address.ip) for adapter in real for address in adapter.ips if address.is_IPv4)
    return [address for address in found if any(ip_address(address) in network for network in PRIVATE)]


class Listeners:
    """`serve_on` makes a Waitress server for a socket."""

    running: "Listeners | None" = None  # None under another web server, or where `--host` decides

    def __init__(self, port: int, serve_on: Callable[[socket.socket], Any]) -> None:
        self.port, self._serve_on = port, serve_on
        self._servers: dict[str, Any] = {}
        self._lock = threading.Lock()

    @property
    def urls(self) -> list[str]:
        return [f"http://{address}:{self.port}" for address in list(self._servers)]

    def follow_the_setting(self) -> None:
        self.listen_on(private_addresses() if Laboratory.current().open_to_network else [])

    def listen_on(self, addresses: list[str]) -> None:
        with self._lock:
            for address in self._servers.keys() - set(addresses):
                _stop(self._servers.pop(address))
            for address in (each for each in addresses if each not in self._servers):
                try:
                    server = self._serve_on(socket.create_server((address, self.port)))
                except OSError as error:
                    logger.error("Cannot listen at %s:%s: %s", address, self.port, error)
                    continue
                self._servers[address] = server
                threading.Thread(target=_run, args=[server], daemon=True).start()


def _run(server: Any) -> None:
    server.run()
    server.task_dispatcher.shutdown()


def _stop(server: Any) -> None:
    """In the server's own thread. Its open connections go too, and with nothing left to watch its loop ends."""
    server.trigger.pull_trigger(lambda: wasyncore.close_all(server._map))


@contextmanager
def following(listeners: Listeners) -> Iterator[None]:
    stopping = threading.Event()

    def keep_looking() -> None:
        while not stopping.wait(SECONDS_BETWEEN_LOOKS):
            try:
                listeners.follow_the_setting()
            except (Error, OSError):
                logger.exception("The network's addresses could not be followed")
            connection.close()

    listeners.follow_the_setting()
    threading.Thread(target=keep_looking, daemon=True).start()
    Listeners.running = listeners
    try:
        yield
    finally:
        Listeners.running = None
        stopping.set()
        listeners.listen_on([])
