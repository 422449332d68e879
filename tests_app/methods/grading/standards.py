"""Where TCVN 4198:2014 and 14 TCN 129-2002 differ. One calculation serves both."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..core.work import Level

STANDARD_STACK = (200, 100, 80, 60, 40, 20, 10, 5, 2, 1, 0.5, 0.25, 0.1)
ASTM_STACK = (75, 50, 37.5, 25, 19, 9.5, 4.75, 2, 0.85, 0.425, 0.25, 0.15, 0.106, 0.075)
MINUTE, HOUR = 60, 3600
FIRST_TIMES = (30, MINUTE, 2 * MINUTE, 5 * MINUTE)


@dataclass(frozen=True)
class Clauses:
    loss: str
    fines: str
    skipping: str
    drying: str
    least_mass: str
    specimen: str
    readings: str
    temperature: str
    curve: str


@dataclass(frozen=True, kw_only=True)
class Standard:
    """
    Each of `least_masses` is a size, a % and a mass: with more than that % over that size, take that many grams.
    Each of `specimen_masses` is a % of clay, and the fewest and most grams to settle of a soil with that much.
    """

    id: str
    name: str
    of_recovered_mass: bool
    whole_percents: bool
    loss_level: Level
    specimen_top: float | None
    least_mass: int
    least_masses: tuple[tuple[float, int, int], ...]
    specimen_masses: tuple[tuple[int, int, int], ...]
    stirring: int
    times: tuple[int, ...]
    clauses: Clauses
    form_items: tuple[str, ...]


def _over_a_tenth(kilograms: Mapping[float, float]) -> tuple[tuple[float, int, int], ...]:
    return tuple((size, 10, round(1000 * mass)) for size, mass in kilograms.items())


TCVN_4198 = Standard(
    id="tcvn4198-2014",
    name="TCVN 4198:2014",
    of_recovered_mass=False,
    whole_percents=True,
    loss_level="fail",
    specimen_top=0.5,
    least_mass=100,
    least_masses=(
        *((2, 0, 300), (2, 10, 1000), (2, 30, 2000)),  # table 1
        *_over_a_tenth({5: 1, 10: 2, 20: 5, 40: 15, 60: 30, 80: 50}),  # table 2
    ),
    specimen_masses=((30, 20, 25), (10, 30, 35), (0, 40, 50)),  # 5.3.3: clay, loam and sandy loam
    form_items=("position", "supervising_engineer", "description"),
    stirring=MINUTE,
    times=(*FIRST_TIMES, 15 * MINUTE, 30 * MINUTE, HOUR, 2 * HOUR, 3 * HOUR, 4 * HOUR),
    clauses=Clauses(
        loss="TCVN 4198, 5.1.5",
        fines="TCVN 4198, 5.1.5",
        skipping="TCVN 4198, 4.2",
        drying="TCVN 4198, 5.2.4.4",
        least_mass="TCVN 4198, 5.1.3",
        specimen="TCVN 4198, 5.3.3",
        readings="TCVN 4198, 5.3.4",
        temperature="TCVN 4198, A.3.4",
        curve="TCVN 4198, 5.3.5",
    ),
)

TCN_129 = Standard(
    id="14tcn129-2002",
    name="14 TCN 129-2002",
    of_recovered_mass=True,
    whole_percents=False,
    loss_level="warning",
    specimen_top=None,
    least_mass=200,
    least_masses=_over_a_tenth({2: 0.5, 5: 1, 10: 1.5, 20: 2, 40: 15, 60: 50, 80: 100, 100: 150}),  # table 2.1
    specimen_masses=((0, 25, 100),),  # 3.3: from the fines alone to a whole sandy soil
    form_items=("survey_unit", "sampled_on", "description"),
    stirring=2 * MINUTE,
    times=(*FIRST_TIMES, 15 * MINUTE, 30 * MINUTE, HOUR, 2 * HOUR, 4 * HOUR, 8 * HOUR, 24 * HOUR),
    clauses=Clauses(
        loss="14 TCN 129, 2.3.4",
        fines="14 TCN 129, 2.4.4",
        skipping="14 TCN 129, 1.1",
        drying="14 TCN 129, 1.2",
        least_mass="14 TCN 129, 2.3.1",
        specimen="14 TCN 129, 3.3",
        readings="14 TCN 129, 3.5",
        temperature="14 TCN 129, C.3.4",
        curve="14 TCN 129, 3.6",
    ),
)
