from django.urls import path

from .views import help_page

urlpatterns = [
    path("help/guide/", help_page, name="help"),
    path("help/<path:name>", help_page, name="help-page"),
]
