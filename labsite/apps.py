from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate
from django.utils.module_loading import autodiscover_modules


class LabsiteConfig(AppConfig):
    name = "labsite"

    def ready(self) -> None:
        from .operations import upgrading  # imports models

        autodiscover_modules("searchable")
        pre_migrate.connect(upgrading.before_migrating, self)
        post_migrate.connect(upgrading.after_migrating, self)
