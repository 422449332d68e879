from importlib import import_module

from django.apps import AppConfig


class SamplesConfig(AppConfig):
    name = "soillab.samples"

    def ready(self) -> None:
        import_module("soillab.samples.services")  # which connects its receiver
