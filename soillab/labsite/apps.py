from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class LabsiteConfig(AppConfig):
    name = "soillab.labsite"

    def ready(self) -> None:
        autodiscover_modules("searchable")
