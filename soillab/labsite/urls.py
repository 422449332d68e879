from django.urls import include, path
from django.views.i18n import set_language

from .access import PUBLIC, allow
from .home import home

urlpatterns = [
    path("", home, name="home"),
    path("language/", allow(PUBLIC)(set_language), name="set-language"),
    path("", include("soillab.labsite.accounts.urls")),
    path("", include("soillab.tests_app.desk.urls")),
]
