"""Units and ranges. A range refuses the impossible, not the unusual."""

from dataclasses import dataclass

from labsite.text import Text


@dataclass(frozen=True)
class Quantity:
    unit: str
    low: float
    high: float
    above_low: bool = False
    whole: bool = False

    def objection(self, value: float) -> Text | None:
        """Why the value is impossible, if it is."""
        value = round(value, 9)  # a calculated value on a bound is inside it
        unit = f" {self.unit}" if self.unit else ""
        if self.above_low and value <= self.low:
            return Text("{value}{unit} is impossible: it must be over {low}.", value=value, unit=unit, low=self.low)
        if not self.low <= value <= self.high:
            return Text(
                "{value}{unit} is impossible: it must be from {low} to {high}.",
                value=value,
                unit=unit,
                low=self.low,
                high=self.high,
            )
        if self.whole and value % 1:
            return Text("{value} must be a whole number.", value=value)
        return None


MASS = Quantity("g", 0, 1_000_000)
SOIL_MASS = Quantity("g", 0, 1_000_000, above_low=True)
VOLUME = Quantity("cm³", 0, 1_000_000, above_low=True)
PERCENT = Quantity("%", 0, 100)
MOISTURE = Quantity("%", 0, 2000)
PARTICLE_DENSITY = Quantity("g/cm³", 1, 5.5, above_low=True)
BULK_DENSITY = Quantity("g/cm³", 0.3, 3.5)
WATER_TEMPERATURE = Quantity("°C", 5, 40)
OVEN_TEMPERATURE = Quantity("°C", 20, 300)
HOURS = Quantity("h", 0, 1000, above_low=True)
GRAIN_SIZE = Quantity("mm", 0, 2000, above_low=True)
