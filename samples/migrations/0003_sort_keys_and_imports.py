"""Gives the rows of release 1.0 their sort keys, and finds its imported lists in the history."""

from typing import Any

from django.db import migrations

from labsite.bulk import batches
from labsite.sorting import natural_key

SORTED = ("labsite.Client", "labsite.User", "samples.Project", "samples.Borehole", "samples.Layer", "samples.Sample")


def fill_sort_keys(apps: Any, schema_editor: Any) -> None:
    for model in map(apps.get_model, SORTED):
        alike: dict[str, list[int]] = {}
        for pk, name in model._base_manager.order_by().values_list("pk", model._meta.get_field("sort_key").of):
            alike.setdefault(natural_key(name), []).append(pk)
        for key, ids in alike.items():
            for batch in batches(ids):
                model._base_manager.filter(pk__in=batch).update(sort_key=key)


def find_imports(apps: Any, schema_editor: Any) -> None:
    """An import logged each row that it added, and then itself, all under one lock."""
    events = apps.get_model("labsite.Event").objects.filter(action__in=["imported", "samples-imported"])
    events = events.filter(subject_type__startswith="samples.").order_by("position").defer("changes")
    added: dict[str, list[int]] = {}
    for event in events.iterator():
        if event.action == "imported":
            added.setdefault(event.subject_type, []).append(event.subject_id)
            continue
        imported = apps.get_model("samples.SampleImport")._base_manager.create(
            project_id=event.subject_id,
            file_name=event.note.partition(" · ")[0][:250],
            imported_at=event.at,
            imported_by_id=event.actor_id,
        )
        for label, ids in added.items():
            for batch in batches(ids):
                apps.get_model(label)._base_manager.filter(pk__in=batch).update(imported_with=imported)
        added = {}


class Migration(migrations.Migration):
    dependencies = [("labsite", "0002_release_1_1"), ("samples", "0002_release_1_1")]
    operations = [
        migrations.RunPython(fill_sort_keys, migrations.RunPython.noop),
        migrations.RunPython(find_imports, migrations.RunPython.noop),
    ]
