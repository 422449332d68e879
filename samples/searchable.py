from labsite.models import Client
from labsite.search import Searchable, register
from labsite.text import Text

from .models import Borehole, Project, Sample

register(
    Searchable(
        kind="project",
        model=Project,
        heading=Text("Projects"),
        fields=("code", "name", "work_item", "location", "contract_number", "client__name"),
        follows={Client: "client"},
        related=("client",),
        describe=lambda project: " · ".join(filter(None, (project.work_item, project.client.name))),
    )
)
register(
    Searchable(
        kind="borehole",
        model=Borehole,
        heading=Text("Boreholes and pits"),
        fields=("name", "project__code"),
        follows={Project: "project"},
        related=("project",),
        describe=lambda borehole: str(borehole.project),
    )
)
register(
    Searchable(
        kind="sample",
        model=Sample,
        heading=Text("Samples"),
        fields=("number", "field_number", "borehole__name", "project__code"),
        follows={Project: "project", Borehole: "borehole"},
        number="number",
        related=("project", "borehole"),
        describe=lambda sample: f"{sample.place} — {sample.project}",
    )
)
