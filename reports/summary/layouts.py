"""What a project has chosen for its summary table and its design values."""

from dataclasses import asdict, dataclass, fields
from typing import Any, NamedTuple, Self

from labsite.text import Text
from reports.models import TableSettings
from samples.models import Project
from tests_app.properties.values import PROPERTIES

SIZES = (40, 20, 10, 5, 2, 1, 0.5, 0.25, 0.1, 0.05, 0.01, 0.005)
STATISTICS = {
    "count": Text("Number of values"),
    "least": Text("Least"),
    "greatest": Text("Greatest"),
    "mean": Text("Mean value"),
    "deviation": Text("Standard deviation"),
    "variation": Text("Coefficient of variation"),
}
CONFIDENCES = (0.85, 0.9, 0.95, 0.98, 0.99)
CURVE_SHAPE = ("d10", "d30", "d60", "cu", "cc")
UNDER_WATER = ("saturation_moisture", "saturated_density", "submerged_density")
# These only restate other columns, so a table has them only if it asks.
RESTATED = ("gravel", "fines", "clay", "fines_moisture", *CURVE_SHAPE, *UNDER_WATER)


@dataclass(frozen=True)
class Layout:
    """
    A stored format. It names the properties that are `hidden`, so that one which a later release adds is shown.
    `confidences` are for limit states I and II.
    """

    identity: tuple[str, ...] = ("borehole", "field_number", "layer", "depth")
    cuts: tuple[float, ...] = SIZES
    hidden: tuple[str, ...] = RESTATED
    statistics: tuple[str, ...] = tuple(STATISTICS)
    confidences: tuple[float, ...] = (0.95, 0.85)
    most_physical_variation: float | None = None
    most_mechanical_variation: float | None = None

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        known = {field.name: stored[field.name] for field in fields(cls) if field.name in stored}
        known |= {name: tuple(value) for name, value in known.items() if isinstance(value, list)}
        return cls(**known)

    def as_json(self) -> dict[str, Any]:
        return {name: list(value) if isinstance(value, tuple) else value for name, value in asdict(self).items()}

    @property
    def properties(self) -> list[str]:
        return [name for name in PROPERTIES if name not in self.hidden]


class LeftOut(NamedTuple):
    """A stored format. It holds for as long as that sample has that `value` in that column."""

    sample: int
    column: str
    value: str
    reason: str
    by: str


@dataclass(frozen=True)
class Settings:
    number: int = 0
    layout: Layout = Layout()
    left_out: tuple[LeftOut, ...] = ()


def settings_of(project: Project, number: int | None = None) -> Settings:
    """Today's, or that revision."""
    rows = TableSettings.objects.filter(project=project.pk)
    if not (row := (rows if number is None else rows.filter(number=number)).last()):
        return Settings()
    return Settings(row.number, Layout.from_json(row.layout), tuple(LeftOut(**each) for each in row.left_out))


class Preset(NamedTuple):
    """`choices` are values for the fields of the table's form."""

    name: Text | str
    choices: dict[str, Any]


def _preset(name: Text, cuts: tuple[float, ...], more: tuple[str, ...], names: tuple[str, ...]) -> Preset:
    """The first of the systems of `names` leads."""
    identity = ["serial", "number", "borehole", "field_number", "depth"]
    columns = {"identity": identity, "cuts": list(cuts), "hidden": [each for each in RESTATED if each not in more]}
    return Preset(name, {**columns, "leading_names": names[0], **{f"names_by_{each}": True for each in names}})


PRESETS = {
    "buildings": _preset(Text("Buildings"), SIZES[2:], ("submerged_density",), ("tcvn9362", "tcvn5747")),
    "roads": _preset(
        Text("Roads"),
        (40, 20, 10, 5, 2, 1, 0.5, 0.25, 0.08, 0.06, 0.01, 0.002),
        (*CURVE_SHAPE, "submerged_density"),
        ("tcvn5747", "aashto"),
    ),
    "hydraulic": _preset(Text("Hydraulic works"), (60, *SIZES), (*CURVE_SHAPE, *UNDER_WATER), ("tcn123", "ip")),
}
