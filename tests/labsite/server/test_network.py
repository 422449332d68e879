import socket
from contextlib import closing
from http.client import HTTPConnection
from types import SimpleNamespace

import ifaddr
import pytest
import waitress

from labsite.models import Laboratory
from labsite.server import network
from tests.labsite.operations.processes import wait_until

STAND_IN = "127.0.0.1"  # for this computer's address on the network


def hello(environ, start_response):
    start_response("200 OK", [])
    return [b"hello"]


def answer_at(port):
    with closing(HTTPConnection(STAND_IN, port, timeout=30)) as connection:
        try:
            connection.request("GET", "/")
            return connection.getresponse().read()
        except ConnectionError:
            return None


def test_only_private_addresses_of_real_adapters_are_opened(monkeypatch):
    held = {
        "lo": "127.0.0.1",
        "Wi-Fi": "192.168.1.7",
        "docker0": "172.17.0.1",
        "eth1": "203.0.113.9",
        "eth2": "169.254.0.3",
    }
    adapters = [SimpleNamespace(nice_name=name, ips=[ifaddr.IP(ip, 24, name)]) for name, ip in held.items()]
    monkeypatch.setattr(ifaddr, "get_adapters", lambda: adapters)
    assert network.private_addresses() == ["192.168.1.7"]


@pytest.fixture
def port(lab, monkeypatch):
    monkeypatch.setattr(network, "private_addresses", lambda: [STAND_IN])
    with socket.create_server((STAND_IN, 0)) as free:
        number = free.getsockname()[1]
    with network.following(network.Listeners(number, lambda sock: waitress.create_server(hello, sockets=[sock]))):
        yield number


def test_a_manager_opens_and_closes_a_running_server_with_one_button(lab, visit, port):
    Laboratory.objects.update(site_url="http://localhost:8000")
    manager, technician, url = visit(lab.manager), visit(lab.technician), f"http://{STAND_IN}:{port}"
    assert technician.post("/network/switch/", {"open": "1"}).status_code == 403
    assert answer_at(port) is None

    manager.post("/network/switch/", {"open": "1"})
    page = technician.get("/network/").text
    assert (answer_at(port), url in page, 'class="qr"' in page) == (b"hello", True, True)
    assert Laboratory.current().site_url == url

    manager.post("/network/switch/", {"open": "0"})
    wait_until(lambda: answer_at(port) is None)
    assert url not in technician.get("/network/").text
