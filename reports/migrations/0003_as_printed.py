"""Gives each report of release 1.0 its own copy of what it printed, from its rows and from the history."""

from typing import Any

from django.db import migrations
from django.db.models import Exists, OuterRef, Subquery, Value
from django.db.models.functions import Coalesce


def copy_what_was_printed(apps: Any, schema_editor: Any) -> None:
    reports, inclusions = (apps.get_model("reports", name).objects for name in ("Report", "Inclusion"))
    records, events = apps.get_model("tests_app", "Record").objects, apps.get_model("labsite", "Event").objects
    projects = apps.get_model("samples", "Project").objects
    reports.exclude(record=None).update(sample=Subquery(records.filter(pk=OuterRef("record")).values("sample")))
    own = inclusions.filter(report=OuterRef("pk"))
    reports.exclude(record=None).filter(Exists(own)).update(sample_details=Subquery(own.values("sample_details")[:1]))
    issue = events.filter(subject_type="reports.report", subject_id=OuterRef("pk"), action="report.issued")
    reports.update(
        issuer_name=Coalesce(Subquery(issue.values("actor_name")[:1]), Value("")),
        project_code=Subquery(projects.filter(pk=OuterRef("project")).values("code")),
    )
    for event in events.filter(subject_type="samples.project", action="changed").order_by("-position"):
        for field, old, _new in event.changes:
            if field == "code":
                reports.filter(project=event.subject_id, issued_at__lt=event.at).update(project_code=old)


def note_listed_samples(apps: Any, schema_editor: Any) -> None:
    samples = apps.get_model("samples", "Sample").objects
    for report in apps.get_model("reports", "Report").objects.filter(record=None, state="issued"):
        report.sample_ids = list(samples.filter(project=report.project_id).values_list("pk", flat=True))
        report.save(update_fields=["sample_ids"])


def flag_withdrawn_figures(apps: Any, schema_editor: Any) -> None:
    reports, inclusions = (apps.get_model("reports", name).objects for name in ("Report", "Inclusion"))
    sheets = inclusions.filter(report__kind="sheet")
    again = sheets.filter(revision=OuterRef("revision"), report__gt=OuterRef("report"))
    lost = sheets.filter(~Exists(again), report__state="withdrawn")
    for record, revision in lost.values_list("revision__record", "revision"):
        printed = inclusions.filter(report__state="issued", revision__record=record, revision__lte=revision)
        printed.update(withdrawn=True, outdated=True)
    carrying = inclusions.filter(withdrawn=True).values("report")
    reports.filter(pk__in=carrying).update(carries_withdrawn=True, outdated=True)


def flag_stale_copies(apps: Any, schema_editor: Any) -> None:
    reports, inclusions = (apps.get_model("reports", name).objects for name in ("Report", "Inclusion"))
    stale = apps.get_model("tests_app", "Borrowing").objects.filter(source_changed=True).values("revision")
    printed = inclusions.filter(report__state="issued", revision__in=stale)
    printed.update(outdated=True)
    reports.filter(pk__in=printed.values("report")).update(outdated=True)


class Migration(migrations.Migration):
    dependencies = [("reports", "0002_release_1_1")]
    operations = [
        migrations.RunPython(step)
        for step in (copy_what_was_printed, note_listed_samples, flag_withdrawn_figures, flag_stale_copies)
    ]
