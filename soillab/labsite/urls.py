from django.urls import include, path
from django.views.i18n import set_language

from .access import PUBLIC, allow
from .errors import health
from .home import home

handler400 = "soillab.labsite.errors.bad_request"
handler500 = "soillab.labsite.errors.server_error"

urlpatterns = [
    path("", home, name="home"),
    path("health/", health, name="health"),
    path("language/", allow(PUBLIC)(set_language), name="set-language"),
    path("", include("soillab.labsite.accounts.urls")),
    path("", include("soillab.labsite.search.urls")),
    path("", include("soillab.samples.urls")),
    path("", include("soillab.tests_app.ordering.urls")),
    path("", include("soillab.samples.importing.urls")),
    path("", include("soillab.tests_app.desk.urls")),
    path("", include("soillab.tests_app.records.urls")),
    path("", include("soillab.tests_app.bench.urls")),
    path("", include("soillab.tests_app.equipment.urls")),
    path("", include("soillab.tests_app.properties.urls")),
    path("", include("soillab.reports.summary.urls")),
    path("", include("soillab.reports.volumes.urls")),
    path("", include("soillab.reports.validation.urls")),
    path("", include("soillab.reports.desk.urls")),
    path("", include("soillab.reports.api.urls")),
    path("", include("soillab.tests_app.workbooks.urls")),
    path("", include("soillab.reports.exports.urls")),
    path("", include("soillab.reports.urls")),
]
