"""A sample's names, in the systems that its project asks for."""

from dataclasses import dataclass, replace
from typing import Any

from labsite.text import Text
from samples.models import Project
from tests_app.methods.classification import AASHTO, TCN_123, TCVN_5747, TCVN_9362, USCS, readings_from, words
from tests_app.methods.classification.reasoning import LIMITS, Missing
from tests_app.methods.classification.tcn123 import class_by_ip
from tests_app.methods.core.method import Procedure
from tests_app.methods.limits import ONE_POINT_CONE

from .counting import Source
from .derived import Derived
from .values import sources_of

LIMIT_NAMES = ("liquid_limit", "plastic_limit")
QUALIFYING = ("void_ratio", "saturation", "organic", "decomposition", "salt", "swelling", "collapse")
NAMING = ("curve", "non_plastic", "organic")  # a symbol given while one of these awaits a choice could be wrong
CHOOSE = Missing("", Text("Choose which of the repeated tests counts."))
SHOWN_NOTES = ("type_crossover",)  # a ruling of ours, of which the name's reader must know
SHALLOW_CONE = Text(
    "The liquid limit is by the 76 g cone at 10 mm. This system's classes were drawn for the cup or the deeper cones, "
    "which give a higher limit."
)


@dataclass(frozen=True)
class System:
    """
    `reads` are the values that it takes besides the curve and the limits. A `native` system was written for the
    one-point cone's liquid limit. One without `symbols` has names only.
    """

    id: str
    label: Text
    procedure: Procedure | None = None
    reads: tuple[str, ...] = ()
    symbols: bool = True
    native: bool = False

    def __hash__(self) -> int:
        return hash(self.id)


NATIONAL = System("tcn123", Text("Soil name to 14 TCN 123"), TCN_123, ("fines_moisture", *QUALIFYING))
BY_IP = System("ip", Text("Name by Ip"), symbols=False, native=True)
FOUNDATIONS = System(
    "tcvn9362",
    Text("Soil name to TCVN 9362"),
    TCVN_9362,
    ("fines_moisture", "void_ratio", "saturation", "organic"),
    symbols=False,
    native=True,
)
BUILDING = System("tcvn5747", Text("Soil name to TCVN 5747"), TCVN_5747, ("fines_moisture",))
UNIFIED = System("uscs", Text("USCS"), USCS)
ROADS = System("aashto", Text("AASHTO"), AASHTO)
SYSTEMS = {system.id: system for system in (NATIONAL, FOUNDATIONS, BY_IP, BUILDING, UNIFIED, ROADS)}


@dataclass(frozen=True)
class Name:
    """
    Where `missing` says what to do, there is no symbol, and at most a provisional name.
    `short` is the name without its qualifiers, and `apparatus` is what gave the liquid limit that it rests on.
    """

    system: System
    symbol: str = ""
    words: Text | None = None
    steps: tuple[Text, ...] = ()
    missing: Missing | None = None
    warnings: tuple[Text, ...] = ()
    sources: tuple[Source, ...] = ()
    short: Text | None = None
    apparatus: Text | None = None

    @property
    def provisional(self) -> bool:
        return any(source.provisional for source in self.sources)


def systems_of(project: Project) -> list[System]:
    """The leading one first. To a reader TCVN 9362 is the name by Ip, so it takes that one's place."""
    asked = [project.leading_names, *(id for id in SYSTEMS if getattr(project, f"names_by_{id}"))]
    return [SYSTEMS[id] for id in dict.fromkeys(asked) if id != BY_IP.id or FOUNDATIONS.id not in asked]


def names_of(derived: Derived, systems: list[System]) -> list[Name]:
    if any(derived.awaits(name) for name in NAMING):
        return [Name(system, missing=CHOOSE) for system in systems]
    names = (_classify(derived, each, each.procedure) if each.procedure else _by_ip(derived) for each in systems)
    return [_with_apparatus(name, derived) for name in names]


def _with_apparatus(name: Name, derived: Derived) -> Name:
    liquid = derived.values.get("liquid_limit")
    if liquid is None or name.words is None or derived.non_plastic:
        return name
    foreign = liquid.apparatus_key == ONE_POINT_CONE.name.english and not name.system.native
    return replace(name, apparatus=liquid.apparatus, warnings=(*name.warnings, *([SHALLOW_CONE] if foreign else [])))


def _classify(derived: Derived, system: System, procedure: Procedure) -> Name:
    values = {name: derived.values.get(name) for name in (*LIMIT_NAMES, *system.reads)}
    if "fines_moisture" in values:
        values["fines_moisture"] = derived.fines_moisture
    known: dict[str, Any] = {name: value.exact for name, value in values.items() if value}
    given = {name: derived.givers[name] for name in ("curve", "non_plastic") if name in derived.givers}
    known |= {name: source.result(name) for name, source in given.items()}
    outcome = procedure.run(readings_from(procedure, known))
    if outcome.problems:
        return Name(system, missing=Missing("", outcome.problems[0].message))
    results = outcome.results
    symbol = (results.symbol or "") if system.symbols else ""
    if (group_index := outcome.reported.get("group_index")) is not None:
        symbol += f" ({group_index})"
    checks = [] if results.missing else outcome.work.checks
    warnings = tuple(check.message for check in checks if check.level == "warning" or check.code in SHOWN_NOTES)
    sources = tuple(dict.fromkeys((*given.values(), *sources_of(*values.values()))))
    short = getattr(results, "short_name", results.name)
    return Name(system, symbol, results.name, tuple(results.steps), results.missing, warnings, sources, short)


def _by_ip(derived: Derived) -> Name:
    non_plastic = Text("Non-plastic")
    if derived.non_plastic:
        return Name(BY_IP, words=non_plastic, sources=(derived.givers["non_plastic"],), short=non_plastic)
    index = derived.values.get("plasticity_index")
    if index is None:
        return Name(BY_IP, missing=LIMITS)
    step = Text("Ip = {index}, and the names part at 1, 7 and 17.", index=index.printed)
    name = words.BY_IP.get(class_by_ip(index.printed) or "", non_plastic)
    return Name(BY_IP, words=name, steps=(step,), sources=sources_of(index), short=name)
