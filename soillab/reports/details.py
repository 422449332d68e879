"""The project's and the sample's details that reports print. A report keeps a copy, to tell when they change."""

from collections.abc import Iterator, Mapping
from datetime import date

from django.utils import translation

from soillab.labsite.text import Text
from soillab.samples.models import Project, Sample

Details = dict[str, str]
"""A stored format: the names are those of `LABELS`."""

LABELS = {
    "client": Text("Client"),
    "client_address": Text("Address"),
    "project": Text("Project"),
    "work_item": Text("Work item"),
    "location": Text("Location"),
    "contract_number": Text("Contract or request no."),
    "number": Text("Laboratory no."),
    "borehole": Text("Borehole or pit"),
    "field_number": Text("Sample no."),
    "depth": Text("Depth"),
    "layer": Text("Layer"),
    "type": Text("Sample type"),
    "description": Text("Soil description"),
    "condition": Text("Condition on receipt"),
    "sampled_by": Text("Sampled by"),
    "sampled_on": Text("Date sampled"),
    "received_on": Text("Date received"),
}
SAMPLE_TYPES = {"undisturbed": Text("Undisturbed"), "disturbed": Text("Disturbed")}


def day(when: date | None) -> str:
    return f"{when:%d/%m/%Y}" if when else ""


def of_project(project: Project) -> Details:
    return {
        "client": project.client.name,
        "client_address": project.client.address,
        "project": project.name,
        "work_item": project.work_item,
        "location": project.location,
        "contract_number": project.contract_number,
    }


def of_sample(sample: Sample, *, with_layer: bool = True) -> Details:
    with translation.override("vi"):
        depth = f"{sample.depth} m"
    return {
        "number": sample.number,
        "borehole": sample.borehole.name,
        "field_number": sample.field_number,
        "depth": depth,
        "type": sample.type,
        "description": sample.description,
        "condition": sample.condition,
        "sampled_by": sample.sampled_by,
        "sampled_on": day(sample.sampled_on),
        "received_on": day(sample.received_on),
    } | ({"layer": sample.layer.name if sample.layer else ""} if with_layer else {})


def shown(name: str, value: str) -> Text | str:
    return SAMPLE_TYPES.get(value, value) if name == "type" else value


def change(label: Text, old: Text | str | None, new: Text | str | None) -> Text:
    return Text("{what}: {old} → {new}", what=label, old=old or "—", new=new or "—")


def differences(printed: Mapping[str, str], now: Mapping[str, str]) -> Iterator[Text]:
    """What was not printed cannot have changed."""
    for name, old in printed.items():
        if old != now.get(name, old):
            yield change(LABELS[name], shown(name, old), shown(name, now[name]))
