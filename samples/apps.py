from importlib import import_module

from django.apps import AppConfig


class SamplesConfig(AppConfig):
    name = "samples"

    def ready(self) -> None:
        import_module("samples.services")  # which connects its receiver
