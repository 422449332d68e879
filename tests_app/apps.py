from importlib import import_module

from django.apps import AppConfig


class TestsConfig(AppConfig):
    name = "tests_app"

    def ready(self) -> None:
        import_module("tests_app.ordering.receivers")  # which connects its receivers
        import_module("tests_app.desk.queue_index")
