from importlib import import_module

from django.apps import apps

from samples.models import Borehole, Sample, SampleImport
from tests.samples.test_voiding import imported

migration = import_module("samples.migrations.0003_sort_keys_and_imports")


def test_rows_of_release_1_0_get_their_order_and_their_imports(lab):
    ours, theirs, _by_hand = imported(lab), imported(lab, lab.other_project), lab.sample()
    Borehole.objects.filter(pk=lab.borehole.pk).update(name="HK10")
    for model in (Sample, Borehole):
        model.objects.update(imported_with=None, sort_key="")
    SampleImport.objects.all().delete()

    migration.fill_sort_keys(apps, None)
    migration.find_imports(apps, None)

    assert [borehole.name for borehole in lab.project.boreholes.all()] == ["HK7", "HK8", "HK10"]
    found = lab.project.imports.get()
    assert (found.file_name, found.imported_by, found.boreholes.count()) == ("a.csv", lab.technician, 2)
    assert (set(found.samples.all()), set(lab.other_project.imports.get().samples.all())) == (set(ours), set(theirs))
