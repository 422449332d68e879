"""The temperature and time of oven drying, which depend on the soil."""

from decimal import Decimal

from labsite.text import Text

from . import quantities
from .fields import Flag
from .rules import Rule
from .sheet import Sheet
from .work import Work

CLAUSE = "14 TCN 125, 1.3"
COOLEST = Rule("drying_from", Text("Lowest drying temperature"), quantities.OVEN_TEMPERATURE, "100")
HOTTEST = Rule("drying_to", Text("Highest drying temperature"), quantities.OVEN_TEMPERATURE, "110")
ORGANIC_COOLEST = Rule(
    "organic_drying_from", Text("Lowest drying temperature of organic soil"), quantities.OVEN_TEMPERATURE, "65"
)
ORGANIC_HOTTEST = Rule(
    "organic_drying_to", Text("Highest drying temperature of organic soil"), quantities.OVEN_TEMPERATURE, "80"
)
# The hours are those for the driest soil of each kind.
HOURS = Rule("drying_hours", Text("Shortest drying time"), quantities.HOURS, "5")
FINE_HOURS = Rule("fine_drying_hours", Text("Shortest drying time of fine soil"), quantities.HOURS, "8")
ORGANIC_HOURS = Rule("organic_drying_hours", Text("Shortest drying time of organic soil"), quantities.HOURS, "12")
OVEN_RULES = (COOLEST, HOTTEST, ORGANIC_COOLEST, ORGANIC_HOTTEST)
DRYING_RULES = (*OVEN_RULES, HOURS, FINE_HOURS, ORGANIC_HOURS)
WETTEST_COARSE_SOIL = 50  # %: no sand or gravel holds more


class DriedSheet(Sheet):
    organic = Flag(Text("Organic soil, peat or soil with gypsum"))


def advise_on_drying(sheet: DriedSheet, work: Work, *, fine: bool = False, hours: int = 0) -> None:
    """14 TCN 125, 1.3, to which the other index tests refer. `hours` are those of a kind that the sheet names."""
    low, high, least = (COOLEST, HOTTEST, FINE_HOURS if fine else HOURS)
    if sheet.organic:
        low, high, least = ORGANIC_COOLEST, ORGANIC_HOTTEST, ORGANIC_HOURS
    needed = max(work.rule(least), Decimal(hours))
    advise_on_oven(sheet, work, low=work.rule(low), high=work.rule(high), hours=needed, clause=CLAUSE)
    if not hours and sheet.drying_time is not None and needed <= sheet.drying_time < work.rule(FINE_HOURS):
        message = Text("{hours} h of drying is enough only for coarse soil.", hours=sheet.drying_time)
        work.note(
            "drying_time", CLAUSE, message, Text("Dry fine soil for {least} h or more.", least=work.rule(FINE_HOURS))
        )


def advise_on_temperature(sheet: Sheet, work: Work, clause: str) -> None:
    """On a sheet that does not say whether its soil is organic, either range will do."""
    with work.attempt():
        temperature = sheet.drying_temperature
        if temperature is not None and not work.rule(ORGANIC_COOLEST) <= temperature <= work.rule(ORGANIC_HOTTEST):
            advise_on_oven(sheet, work, low=work.rule(COOLEST), high=work.rule(HOTTEST), hours=0, clause=clause)


def advise_on_oven(
    sheet: Sheet, work: Work, *, low: Decimal | int, high: Decimal | int, hours: Decimal | int, clause: str
) -> None:
    if sheet.drying_temperature is not None and not float(low) <= sheet.drying_temperature <= float(high):
        message = Text(
            "The soil was dried at {temperature} °C, outside the {low} to {high} °C for its kind.",
            temperature=sheet.drying_temperature,
            low=low,
            high=high,
        )
        work.warn("drying_temperature", clause, message, Text("Check the oven, and whether the soil is organic."))
    if sheet.drying_time is not None and sheet.drying_time < float(hours):
        message = Text(
            "The soil was dried for {hours} h, under the {least} h for its kind.", hours=sheet.drying_time, least=hours
        )
        work.warn("drying_time", clause, message, Text("Dry it on, and weigh it again."))
