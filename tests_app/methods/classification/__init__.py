"""Derived properties and soil names. `readings_from` feeds any of these from a sample's properties."""

from labsite.text import Text

from ..core.method import Basis, Procedure
from . import aashto, phases, results, tcn123, tcvn5747, tcvn9362, uscs
from .chart import plasticity_chart
from .properties import PROPERTIES
from .readings import Properties, readings_from

__all__ = ["AASHTO", "PHASES", "TCN_123", "TCVN_5747", "TCVN_9362", "USCS", "plasticity_chart", "readings_from"]

FROM_GENERAL_KNOWLEDGE = Text("These rules are written from general knowledge of the standard, not from its text.")

PHASES = Procedure(
    id="14tcn123-2002.phases",
    name=Text("Derived properties"),
    readings=phases.PhaseReadings,
    calculate=phases.calculate,
    figures=phases.FIGURES,
    rulings=(
        Text("The dry density is not rounded before the void ratio is calculated from it, unless a project asks."),
    ),
)
TCN_123 = Procedure(
    id="14tcn123-2002.classification",
    name=Text("Soil name to 14 TCN 123"),
    readings=Properties,
    calculate=tcn123.calculate,
    figures=results.FIGURES,
    version=2,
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
    basis=Basis.PRACTICE,
    rulings=(FROM_GENERAL_KNOWLEDGE,),
)
AASHTO = Procedure(
    id="aashto-m145.classification",
    name=Text("Soil group to AASHTO M 145"),
    readings=Properties,
    calculate=aashto.calculate,
    basis=Basis.PRACTICE,
    figures=aashto.FIGURES,
    rulings=(FROM_GENERAL_KNOWLEDGE,),
)

TCVN_9362 = Procedure(
    id="tcvn9362-2012.classification",
    name=Text("Soil name to TCVN 9362"),
    readings=Properties,
    calculate=tcvn9362.calculate,
    figures=results.FIGURES,
    rulings=(
        Text("The text gives an Ip of 7 to both sandy loam and loam. It goes to the lower."),
        Text("A soil whose limits were not tested is a sand only if under 15 % of it passes 0.1 mm."),
        Text("The two softest states of table 7 are printed as laboratories write them: dẻo chảy and chảy."),
    ),
)
TCVN_5747 = Procedure(
    id="tcvn5747-1993.classification",
    name=Text("Soil name to TCVN 5747"),
    readings=Properties,
    calculate=tcvn5747.calculate,
    basis=Basis.PRACTICE,
    figures=results.FIGURES,
    rulings=(FROM_GENERAL_KNOWLEDGE, Text("Under 5 % passing 0.1 mm counts as under 5 % of fines.")),
)

DECLARED = (PHASES, TCN_123, USCS, AASHTO, TCVN_9362, TCVN_5747, *PROPERTIES)
