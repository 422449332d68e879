"""Gives the equipment of release 1.0 its sort keys."""

from typing import Any

from django.db import migrations

from labsite.sorting import natural_key


def fill_sort_keys(apps: Any, schema_editor: Any) -> None:
    items = apps.get_model("tests_app.Equipment")._base_manager
    for pk, number in list(items.values_list("pk", "number")):
        items.filter(pk=pk).update(sort_key=natural_key(number))


class Migration(migrations.Migration):
    dependencies = [("tests_app", "0003_kept_reasons")]
    operations = [migrations.RunPython(fill_sort_keys, migrations.RunPython.noop)]
