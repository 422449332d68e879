"""The project's and the sample's details that reports print. A report keeps a copy, to tell when they change."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal

from django.db.models import Exists, OuterRef
from django.utils import translation

from labsite.bulk import batches
from labsite.numbers import parse_number
from labsite.text import Text, local_number
from reports.models.tables import TableSettings
from samples.models import Layer, LayerRange, Project, Sample

Details = dict[str, str]
"""A stored format. The names are those of `LABELS`, and one of several rows adds its id, as in `layer.7`."""

LABELS = {
    "client": Text("Client"),
    "client_address": Text("Address"),
    "project": Text("Project"),
    "work_item": Text("Work item"),
    "location": Text("Location"),
    "contract_number": Text("Contract or request no."),
    "project_survey_unit": Text("Survey unit"),
    "supervising_engineer": Text("Supervising engineer"),
    "stress_unit": Text("Unit of stress"),
    "dry_density_places": Text("Work e from the dry density"),
    "leading_names": Text("Soil names lead with"),
    "names_by_tcn123": Text("Also name soils by 14 TCN 123"),
    "names_by_tcvn9362": Text("Also name soils by TCVN 9362"),
    "names_by_tcvn5747": Text("Also name soils by TCVN 5747"),
    "names_by_ip": Text("Also name soils by Ip"),
    "names_by_uscs": Text("Also name soils by USCS (ASTM D2487)"),
    "names_by_aashto": Text("Also name soils by AASHTO M 145"),
    "table_settings": Text("Revision of the table's settings"),
    "number": Text("Laboratory no."),
    "borehole": Text("Borehole or pit"),
    "field_number": Text("Sample no."),
    "depth": Text("Depth"),
    "position": Text("Sampling position"),
    "borrow_pit": Text("Borrow pit"),
    "survey_unit": Text("Survey unit"),
    "layer": Text("Layer"),
    "row": Text("Sample"),
    "ranges": Text("Layers by depth"),
    "type": Text("Sample type"),
    "description": Text("Soil description"),
    "condition": Text("Condition on receipt"),
    "sampled_by": Text("Sampled by"),
    "sampled_on": Text("Date sampled"),
    "received_on": Text("Date received"),
}
SAMPLE_TYPES = {"undisturbed": Text("Undisturbed"), "disturbed": Text("Disturbed")}
NAMING = (
    "names_by_tcn123",
    "names_by_ip",
    "names_by_uscs",
    "names_by_aashto",
    "names_by_tcvn9362",
    "names_by_tcvn5747",
)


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
        "project_survey_unit": project.survey_unit,
        "supervising_engineer": project.supervising_engineer,
    }


def of_values(project: Project) -> Details:
    """Adds the settings that a sample's values and names follow, for the reports that print those."""
    return {
        **of_project(project),
        **{name: "yes" if getattr(project, name) else "no" for name in NAMING},
        "stress_unit": project.stress_unit,
        "dry_density_places": str(project.dry_density_places or ""),
        "leading_names": project.leading_names,
    }


def of_table(project: Project, layers: Iterable[Layer] | None = None) -> Details:
    """What a summary table, and so a volume, prints of the project. `layers` are those that have samples."""
    if layers is None:
        layers = project.layers.filter(Exists(Sample.objects.filter(layer=OuterRef("pk"))))
    return {
        **of_values(project),
        "table_settings": str(TableSettings.number_of(project)),
        **{f"layer.{each.pk}": f"{each} ({each.description})" if each.description else each.name for each in layers},
    }


def of_rows(samples: Iterable[Sample]) -> Details:
    """What a table prints of samples that have no results, and so no `Inclusion` to keep their details."""
    with translation.override("vi"):
        return {
            f"row.{each.pk}": " · ".join(map(str, filter(None, (each.number, each.place, each.layer))))
            for each in samples
        }


def of_ranges(project: Project) -> Details:
    """The layers that a volume draws behind each borehole's depth charts."""
    drawn = defaultdict(list)
    for each in LayerRange.objects.filter(borehole__project=project).select_related("borehole", "layer"):
        drawn[each.borehole].append(str(each))
    with translation.override("vi"):
        return {f"ranges.{hole.pk}": f"{hole} ({local_number('; '.join(ranges))})" for hole, ranges in drawn.items()}


def today(project: Project, printed: Collection[str]) -> Details:
    """What the details with these names say now."""
    found = of_table(project)
    if rows := [int(name.removeprefix("row.")) for name in printed if name.startswith("row.")]:
        for some in batches(rows):
            found |= of_rows(project.samples.filter(pk__in=some).select_related("borehole", "layer"))
    if ranges := [name for name in printed if name.startswith("ranges.")]:
        found |= dict.fromkeys(ranges, "") | of_ranges(project)
    return found


def of_sample(sample: Sample, *, with_layer: bool = True) -> Details:
    with translation.override("vi"):
        depth = f"{sample.depth} m"
    return {
        "number": sample.number,
        "borehole": sample.borehole.name,
        "field_number": sample.field_number,
        "depth": depth,
        "position": "; ".join(filter(None, (sample.position, sample.borehole.position))),
        "borrow_pit": sample.borrow_pit,
        "survey_unit": sample.survey_unit,
        "type": sample.type,
        "description": sample.description,
        "condition": sample.condition,
        "sampled_by": sample.sampled_by,
        "sampled_on": day(sample.sampled_on),
        "received_on": day(sample.received_on),
    } | ({"layer": sample.layer.name if sample.layer else ""} if with_layer else {})


def depths(printed: Details) -> tuple[Decimal, Decimal | None]:
    """The top and the bottom of a sample, read back from what was printed."""
    top, *bottom = (parse_number(end) for end in printed["depth"].removesuffix(" m").split("–"))
    return top, bottom[0] if bottom else None


def shown(name: str, value: str) -> Text | str:
    if name in NAMING:
        return Text("Yes") if value == "yes" else Text("No")
    if name == "leading_names":
        return str(dict(Project.Names.choices).get(value, value))
    return SAMPLE_TYPES.get(value, value) if name == "type" else value


def change(label: Text, old: Text | str | None, new: Text | str | None) -> Text:
    return Text("{what}: {old} → {new}", what=label, old=old or "—", new=new or "—")


def differences(printed: Mapping[str, str], now: Mapping[str, str]) -> Iterator[Text]:
    """What was not printed cannot have changed."""
    for name, old in printed.items():
        if old != now.get(name, old):
            yield change(LABELS[name.partition(".")[0]], shown(name, old), shown(name, now[name]))
