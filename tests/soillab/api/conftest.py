import json

import pytest
from django.test import Client

from labsite.accounts import tokens
from tests.reports.conftest import _one_key, meanwhile, report

__all__ = ["_one_key", "meanwhile", "report"]


class Caller:
    """A program with a token. A body given as text or bytes is sent as it is."""

    def __init__(self, secret, language="en"):
        headers = {"Accept-Language": language} | ({"Authorization": f"Bearer {secret}"} if secret else {})
        self.client = Client(headers=headers, enforce_csrf_checks=True)

    def send(self, request, body=""):
        method, address = request.split(" ")
        address = address if "://" in address else f"/api/v1{address}"
        content = body if isinstance(body, str | bytes) else json.dumps(body)
        return self.client.generic(method, address, content, "application/json")

    def __call__(self, request, body="", status=200):
        response = self.send(request, body)
        assert response.status_code == status, (request, response.content)
        return response.json()

    def refused(self, request, body="", status=422):
        """The messages by field, once the shape is found to be the one shape."""
        answer = self(request, body, status)
        assert list(answer) == ["errors"] and answer["errors"]
        assert all(list(error) == ["field", "message"] and error["message"] for error in answer["errors"])
        return {error["field"]: error["message"] for error in answer["errors"]}


@pytest.fixture
def technician(lab):
    return Caller(tokens.make(lab.technician, "Cân điện tử"))


@pytest.fixture
def supervisor(lab):
    return Caller(tokens.make(lab.supervisor, "Phần mềm quản lý"))


@pytest.fixture
def customer(lab):
    return Caller(tokens.make(lab.client, "Phần mềm thiết kế"))
