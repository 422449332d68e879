"""Derived properties and soil names. `readings_from` feeds any of these from a sample's properties."""

from labsite.text import Text

from ..core.method import Procedure
from . import aashto, phases, tcn123, uscs
from .chart import plasticity_chart
from .properties import PROPERTIES
from .readings import Properties, readings_from

__all__ = ["AASHTO", "PHASES", "TCN_123", "USCS", "plasticity_chart", "readings_from"]

FROM_GENERAL_KNOWLEDGE = Text("These rules are written from general knowledge of the standard, not from its text.")

PHASES = Procedure(
    id="14tcn123-2002.phases",
    name=Text("Derived properties"),
    readings=phases.PhaseReadings,
    calculate=phases.calculate,
    figures=phases.FIGURES,
    rulings=(Text("The dry density is not rounded before the void ratio is calculated from it."),),
)
TCN_123 = Procedure(
    id="14tcn123-2002.classification",
    name=Text("Soil name to 14 TCN 123"),
    readings=Properties,
    calculate=tcn123.calculate,
    figures=tcn123.FIGURES,
    rulings=(
        Text("Where no grain group holds 50 %, they are added up from the coarsest until they reach 50 %."),
        Text("A soil with Cu or Cc on the limit is well graded, as in ASTM D2487."),
        Text("Where a soil crosses the rows of table 3.4, clay sets the type and the coarse part sets the ending."),
    ),
)
USCS = Procedure(
    id="astm-d2487.classification",
    name=Text("Soil name to ASTM D2487 (USCS)"),
    readings=Properties,
    calculate=uscs.calculate,
    rulings=(FROM_GENERAL_KNOWLEDGE,),
)
AASHTO = Procedure(
    id="aashto-m145.classification",
    name=Text("Soil group to AASHTO M 145"),
    readings=Properties,
    calculate=aashto.calculate,
    figures=aashto.FIGURES,
    rulings=(FROM_GENERAL_KNOWLEDGE,),
)

DECLARED = (PHASES, TCN_123, USCS, AASHTO, *PROPERTIES)
