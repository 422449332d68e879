"""Release 1.0 wrote why a copy was kept only in the history. Reports now print it."""

from typing import Any

from django.db import migrations
from django.db.models import F


def copy_reasons(apps: Any, schema_editor: Any) -> None:
    keepings = apps.get_model("labsite", "Event").objects.filter(
        subject_type="tests_app.record", action="record.borrowed_kept"
    )
    kept = apps.get_model("tests_app", "Borrowing").objects.exclude(source_value=F("value"))
    for copy in kept.select_related("revision"):
        for event in keepings.filter(subject_id=copy.revision.record_id).order_by("position"):
            if event.changes == [[copy.path, "", copy.value]]:
                copy.kept_reason = event.note
        copy.save(update_fields=["kept_reason"])


class Migration(migrations.Migration):
    dependencies = [("tests_app", "0002_release_1_1")]
    operations = [migrations.RunPython(copy_reasons, migrations.RunPython.noop)]
