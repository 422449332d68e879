"""A sample's names, in the systems that its project asks for."""

from dataclasses import dataclass
from typing import Any

from labsite.text import Text
from samples.models import Project
from tests_app.methods.classification import AASHTO, TCN_123, USCS, readings_from
from tests_app.methods.classification.reasoning import LIMITS, Missing
from tests_app.methods.core.method import Procedure

from .counting import Source
from .derived import Derived
from .values import sources_of

LIMIT_NAMES = ("liquid_limit", "plastic_limit")
QUALIFYING = ("void_ratio", "saturation", "organic", "decomposition", "salt", "swelling", "collapse")
NAMING = ("curve", "non_plastic", "organic")  # a symbol given while one of these awaits a choice could be wrong
CHOOSE = Missing("", Text("Choose which of the repeated tests counts."))


@dataclass(frozen=True)
class System:
    id: str
    label: Text


NATIONAL = System("tcn123", Text("Soil name to 14 TCN 123"))
BY_IP = System("ip", Text("Name by Ip"))
UNIFIED = System("uscs", Text("USCS"))
ROADS = System("aashto", Text("AASHTO"))


@dataclass(frozen=True)
class Name:
    """Where `missing` says what to do, there is no symbol, and at most a provisional name."""

    system: System
    symbol: str = ""
    words: Text | None = None
    steps: tuple[Text, ...] = ()
    missing: Missing | None = None
    warnings: tuple[Text, ...] = ()
    sources: tuple[Source, ...] = ()

    @property
    def provisional(self) -> bool:
        return any(source.provisional for source in self.sources)


def systems_of(project: Project) -> list[System]:
    asked = {BY_IP: project.names_by_ip, UNIFIED: project.names_by_uscs, ROADS: project.names_by_aashto}
    return [NATIONAL, *(system for system, wanted in asked.items() if wanted)]


def names_of(derived: Derived, systems: list[System]) -> list[Name]:
    if any(derived.awaits(name) for name in NAMING):
        return [Name(system, missing=CHOOSE) for system in systems]
    national, results = _classify(derived, NATIONAL, TCN_123, qualified=True)
    makers = {
        NATIONAL: lambda: national,
        BY_IP: lambda: _by_ip(derived, results),
        UNIFIED: lambda: _classify(derived, UNIFIED, USCS)[0],
        ROADS: lambda: _classify(derived, ROADS, AASHTO)[0],
    }
    return [makers[system]() for system in systems]


def _classify(derived: Derived, system: System, procedure: Procedure, qualified: bool = False) -> tuple[Name, Any]:
    values = {name: derived.values.get(name) for name in (*LIMIT_NAMES, *(QUALIFYING if qualified else ()))}
    if qualified:
        values["fines_moisture"] = derived.fines_moisture
    known: dict[str, Any] = {name: value.exact for name, value in values.items() if value}
    given = {name: derived.givers[name] for name in ("curve", "non_plastic") if name in derived.givers}
    known |= {name: source.result(name) for name, source in given.items()}
    outcome = procedure.run(readings_from(procedure, known))
    if outcome.problems:
        return Name(system, missing=Missing("", outcome.problems[0].message)), None
    results = outcome.results
    symbol = results.symbol or ""
    if (group_index := outcome.reported.get("group_index")) is not None:
        symbol += f" ({group_index})"
    warnings = (check.message for check in outcome.work.checks if check.level == "warning" and not results.missing)
    sources = tuple(dict.fromkeys((*given.values(), *sources_of(*values.values()))))
    return Name(system, symbol, results.name, tuple(results.steps), results.missing, tuple(warnings), sources), results


def _by_ip(derived: Derived, national: Any) -> Name:
    if derived.non_plastic:
        return Name(BY_IP, words=Text("Non-plastic"), sources=(derived.givers["non_plastic"],))
    index = derived.values.get("plasticity_index")
    if index is None or national is None:
        return Name(BY_IP, missing=LIMITS)
    step = Text("Ip = {index}, and the names part at 1, 7 and 17.", index=index.printed)
    words = national.name_by_ip or Text("Non-plastic")
    return Name(BY_IP, words=words, steps=(step,), sources=sources_of(index))
