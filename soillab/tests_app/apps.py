from importlib import import_module

from django.apps import AppConfig


class TestsConfig(AppConfig):
    name = "soillab.tests_app"

    def ready(self) -> None:
        import_module("soillab.tests_app.ordering.guards")  # which connects its receivers
        import_module("soillab.tests_app.desk.marks")
