"""Walks every URL as every kind of user. The API, which has its own authentication, is walked in tests/soillab/api."""

import re
from io import BytesIO

import pytest
from django.core.files.base import ContentFile
from django.db import transaction
from django.http import HttpResponse
from django.urls import URLPattern, get_resolver, path
from django.utils import timezone
from PIL import Image

from labsite import access
from labsite.models import Token
from reports.desk import lots
from reports.models import Job
from reports.services.sheets import issue_sheet
from samples import custody, services
from samples.models import Borehole, Delivery, Layer, Sample, SampleImport
from tests_app.bench import photos
from tests_app.models import Equipment, Package
from tests_app.services import equipment

pytestmark = pytest.mark.slow

# Opening an address to strangers or clients is a decision, so it is made here as well as at the view.
OPEN_TO_STRANGERS = {
    *("health", "set-language", "logo", "report-check", "api-docs"),
    *("setup", "login", "login-code", "logout", "password-reset", "password-reset-link"),
}
OPEN_TO_CLIENTS = {
    *("home", "account", "account-password", "account-totp-on", "account-totp-off", "tokens", "token-revoke"),
    *("portal", "portal-project", "report-download", "project-zip", "report-xlsx", "project-xlsx", "project-ags"),
    *("project-samples-csv", "project-results-csv", "project-reports-csv", "help", "help-page"),
}
# A POST to these acts on no form, and would only be slow or end the walk.
NOT_POSTED = {"validation", "logout"}


def patterns(entries=None, prefix=""):
    for entry in get_resolver().url_patterns if entries is None else entries:
        if isinstance(entry, URLPattern):
            yield prefix + str(entry.pattern), entry
        else:
            yield from patterns(entry.url_patterns, prefix + str(entry.pattern))


def pages():
    return [(route, entry) for route, entry in patterns() if not route.startswith("api/v1/")]


@pytest.fixture
def things(lab):
    """One of everything, all of the first client's, by the word that stands before its number in an address."""
    record, waiting = lab.approved(), lab.approved()
    tin = equipment.save_item(lab.technician, Equipment(kind_id="tin", number="1"))
    picture = BytesIO()
    Image.new("RGB", (8, 8)).save(picture, "PNG")
    sample = Sample(borehole=Borehole(project=lab.project, name="HK1"), field_number="D1", depth_from=99)
    return {
        "users": lab.other_technician,
        "tokens": Token.objects.create(user=lab.client, name="A program", sha256="0"),
        "clients": lab.client.client,
        "projects": lab.project,
        "boreholes": lab.borehole,
        "layers": services.save_layer(lab.supervisor, Layer(project=lab.project, name="1")),
        "deliveries": custody.receive(lab.technician, Delivery(project=lab.project), [sample]),
        "samples": record.sample,
        "records": record,
        "photos": photos.attach(lab.technician, record, photos.redrawn(ContentFile(picture.getvalue()))),
        "equipment": tin,
        "calibrations": equipment.calibrate(lab.technician, tin, {"mass": "15"}, timezone.localdate()),
        "reports": issue_sheet(lab.supervisor, record),
        "packages": Package.objects.create(name="A package", tests=["moisture"]),
        "imports": SampleImport.objects.create(project=lab.project, file_name="a.csv"),
        "jobs": Job.objects.create(project=lab.project, kind="summary", asked_by=lab.supervisor),
        "lots": lots.issue(lab.supervisor, {waiting.pk: waiting.version}),
    }


def address(route, things):
    route = re.sub(r"([a-z]+)/<int:pk>", lambda found: f"{found[1]}/{things[found[1]].pk}", route)
    route = route.replace("<slug:token>", things["reports"].token)
    route = re.sub(r"<\w+:number>", things["samples"].number, route).replace("<path:name>", "guide/vi.md")
    route = route.replace("<str:method_id>", "tcvn4198-2014.dry")
    assert "<" not in route, f"the walk cannot fill in {route}"
    return f"/{route}"


def walk(client, things):
    for route, entry in pages():
        for method in ("get",) if entry.name in NOT_POSTED else ("get", "post"):
            with transaction.atomic():
                response = getattr(client, method)(address(route, things))
                body = b"".join(response.streaming_content) if response.streaming else response.content
                transaction.set_rollback(True)
            yield route, entry, response, body.decode(errors="replace")


def test_every_url_declares_its_audience():
    assert [route for route, entry in patterns() if access.audience_of(entry.callback) == access.NOBODY] == []


def test_a_url_with_no_declared_audience_admits_no_one(lab, visit, settings):
    class Site:
        urlpatterns = [path("forgotten/", lambda request: HttpResponse()), *get_resolver().url_patterns]

    settings.ROOT_URLCONF = Site
    assert (visit().get("/forgotten/").status_code, visit(lab.manager).get("/forgotten/").status_code) == (302, 403)


def test_only_the_listed_urls_are_open_beyond_the_staff():
    audiences = {entry.name: access.audience_of(entry.callback) for _, entry in pages()}
    assert {name for name, audience in audiences.items() if audience.strangers} == OPEN_TO_STRANGERS
    assert {name for name, audience in audiences.items() if access.Role.CLIENT in audience.roles} == OPEN_TO_CLIENTS


def test_a_stranger_is_sent_to_log_in_and_learns_nothing(lab, visit, things):
    for route, entry, response, body in walk(visit(), things):
        assert lab.project.name not in body and things["samples"].number not in body, route
        if entry.name not in OPEN_TO_STRANGERS:
            assert response.status_code == 302 and response.url.startswith("/login/"), route


def test_the_other_client_finds_no_trace_of_the_first(lab, visit, things):
    secrets = (lab.project.name, lab.project.code, lab.client.client.name, things["samples"].number)
    for route, entry, response, body in walk(visit(lab.other_client), things):
        if entry.name not in OPEN_TO_STRANGERS | OPEN_TO_CLIENTS:
            assert response.status_code == 403, route
        elif "<int:pk>" in route:
            assert response.status_code in (404, 405), route
        assert not any(secret in body.replace(address(route, things), "") for secret in secrets), route


@pytest.mark.parametrize("role", ["client", "technician", "supervisor", "manager"])
def test_each_role_gets_into_just_what_is_declared_for_it_and_nothing_breaks(lab, visit, things, role):
    user = getattr(lab, role)
    for route, entry, response, _ in walk(visit(user, "vi"), things):
        assert response.status_code < 500, route
        if not access.audience_of(entry.callback).admits(user):
            assert response.status_code == 403, route
        elif response.request["REQUEST_METHOD"] == "GET":  # a service may still refuse a POST
            assert response.status_code != 403, route
