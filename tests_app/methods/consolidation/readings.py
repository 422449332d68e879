from typing import Any

from labsite.text import Text

from ..compression.readings import PLANNED, Oedometer, Step
from ..core.fields import Number, OptionalNumber, PerDivision, Rows
from ..core.loads import DIVISIONS, STRESS
from ..core.quantities import Quantity
from ..core.readings import Readings
from ..core.series import LongRows, is_long

YEAR = 365 * 86_400
DURATION = Quantity("s", 0, YEAR, above_low=True)


class Timed(Readings):
    time = Number(Text("Time since loading"), Quantity("s", 0, YEAR), symbol="t")
    settlement = Number(Step.settlement.label, DIVISIONS, symbol="r", per_division=PerDivision("dial", "mm"))


class TimedStep(Step):
    times = LongRows(Text("Readings against time"), Timed, prefilled=("time",))
    t90 = OptionalNumber(Text("t₉₀, by eye"), DURATION, judgement=True)
    t50 = OptionalNumber(Text("t₅₀, by eye"), DURATION, judgement=True)


class Steps(Rows[TimedStep]):
    def is_used(self, entry: Any) -> bool:
        """A step whose series has only its planned times has not been reached."""
        times = entry.get("times") if isinstance(entry, dict) else None
        planned = isinstance(times, list) and not is_long(times) and not any(map(TimedStep.times.short.is_used, times))
        return super().is_used({**entry, "times": None} if planned else entry)


class Consolidation(Oedometer):
    steps = Steps(Text("Load steps"), TimedStep, start=7, least=1, most=60, prefilled=PLANNED)  # type: ignore[assignment]
    knee = OptionalNumber(Text("Pressure at the knee, by eye"), STRESS, judgement=True)
