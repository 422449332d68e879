from django.urls import include, path
from django.views.i18n import set_language

from .access import PUBLIC, allow
from .web.errors import health
from .web.home import home

handler400 = "labsite.web.errors.bad_request"
handler500 = "labsite.web.errors.server_error"

urlpatterns = [
    path("", home, name="home"),
    path("health/", health, name="health"),
    path("language/", allow(PUBLIC)(set_language), name="set-language"),
    path("", include("labsite.accounts.urls")),
    path("", include("labsite.help.urls")),
    path("", include("labsite.upkeep.urls")),
    path("", include("labsite.search.urls")),
    path("", include("samples.urls")),
    path("", include("tests_app.ordering.urls")),
    path("", include("samples.importing.urls")),
    path("", include("tests_app.desk.urls")),
    path("", include("tests_app.records.urls")),
    path("", include("tests_app.loggers.urls")),
    path("", include("tests_app.bench.urls")),
    path("", include("tests_app.equipment.urls")),
    path("", include("tests_app.properties.urls")),
    path("", include("reports.summary.urls")),
    path("", include("reports.volumes.urls")),
    path("", include("reports.validation.urls")),
    path("", include("reports.desk.urls")),
    path("", include("soillab.api.urls")),
    path("", include("tests_app.workbooks.urls")),
    path("", include("reports.exports.urls")),
    path("", include("reports.urls")),
]
