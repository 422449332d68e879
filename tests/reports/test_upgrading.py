"""The reports of release 1.0 are given what later ones store as they are issued."""

from importlib import import_module

import pytest
from django.apps import apps

from reports.models import Inclusion, Report
from reports.services import issued
from reports.services.sheets import issue_sheet
from reports.volumes.issuing import issue_summary
from samples.services import save_project, save_sample

pytestmark = pytest.mark.usefixtures("meanwhile")

ADDED = {"project_code": "", "sample_details": {}, "issuer_name": "", "sample_ids": [], "carries_withdrawn": False}


def test_they_are_described_as_printed_and_a_withdrawal_reaches_them(lab, report):
    table = issue_summary(lab.supervisor, lab.project)
    issued.withdraw(lab.supervisor, report, "Sai")
    current = issue_sheet(lab.supervisor, lab.approved())
    lab.project.code, lab.supervisor.full_name, report.sample.field_number = "MA-MOI", "Tên mới", "D9"
    save_project(lab.supervisor, lab.project)
    save_sample(lab.supervisor, report.sample, "Ghi nhầm")
    lab.supervisor.save()
    Report.objects.update(sample=None, outdated=False, **ADDED)
    Inclusion.objects.update(outdated=False, withdrawn=False)

    for operation in import_module("reports.migrations.0003_as_printed").Migration.operations:
        operation.code(apps, None)

    report, table, current = (Report.objects.get(pk=each.pk) for each in (report, table, current))
    assert (report.project_code, report.issuer_name) == ("HO-A", "Giám sát viên 1")
    assert (report.sample, report.place) == (report.record.sample, "HK1 · U1 · 2,00–2,20 m")
    assert table.carries_withdrawn and table.outdated and not current.outdated
