"""Advice on oven drying, which depends on whether the soil is organic."""

from labsite.text import Text

from .fields import Flag
from .sheet import Sheet
from .work import Work


class DriedSheet(Sheet):
    organic = Flag(Text("Organic soil, peat or soil with gypsum"))


def advise_on_drying(sheet: DriedSheet, work: Work) -> None:
    """14 TCN 125, 1.3, to which the other index tests refer. The hours are those for the driest soil of each kind."""
    low, high, hours = (65, 80, 12) if sheet.organic else (100, 110, 5)
    advise_on_oven(sheet, work, low=low, high=high, hours=hours, clause="14 TCN 125, 1.3")


def advise_on_oven(sheet: Sheet, work: Work, *, low: int, high: int, hours: int, clause: str) -> None:
    if sheet.drying_temperature is not None and not low <= sheet.drying_temperature <= high:
        message = Text(
            "The soil was dried at {temperature} °C. Dry this kind of soil at {low} to {high} °C.",
            temperature=sheet.drying_temperature,
            low=low,
            high=high,
        )
        work.note("drying_temperature", clause, message)
    if sheet.drying_time is not None and sheet.drying_time < hours:
        message = Text(
            "The soil was dried for {hours} h. Dry this kind of soil for {least} h or more.",
            hours=sheet.drying_time,
            least=hours,
        )
        work.note("drying_time", clause, message)
