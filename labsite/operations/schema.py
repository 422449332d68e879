"""The tables as some set of migrations left them, which need not be today's."""

from collections.abc import Iterable

from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

Name = tuple[str, str]  # of a migration: its app's label, and its own name


def unknown(loader: MigrationLoader, applied: Iterable[Name]) -> set[Name]:
    """Those of a later version. An app that this version no longer installs has none."""
    squashed = {name for migration in loader.replacements.values() for name in migration.replaces}
    return {name for name in applied if name[0] in loader.migrated_apps} - set(loader.graph.nodes) - squashed


def latest(loader: MigrationLoader, applied: Iterable[Name]) -> list[Name]:
    """Those on which none of the others depends: migrating to these applies them all."""
    names = set(applied)
    names |= {name for name, squash in loader.replacements.items() if names.issuperset(squash.replaces)}
    nodes = {name: node for name, node in loader.graph.node_map.items() if name in names}
    return sorted(name for name, node in nodes.items() if not any(child.key in nodes for child in node.children))


def models_after(loader: MigrationLoader, applied: Iterable[Name]) -> dict[str, type[Model]]:
    """Historical models, by table."""
    models = loader.graph.make_state(latest(loader, applied)).apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in models if model._meta.managed and not model._meta.proxy}
