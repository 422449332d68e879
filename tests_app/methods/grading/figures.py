"""The calculated values of a particle-size sheet."""

from labsite.numbers import Places
from labsite.text import Text

from ..core.rounding import HUNDREDTH, TENTH, THOUSANDTH
from ..core.work import Figure
from . import properties
from .properties import SIZE as SIZE

DRY_MASS = Figure("dry_mass", Text("Dry mass taken"), HUNDREDTH, "g", "m₀")
RECOVERED = Figure("recovered", Text("Mass after sieving"), HUNDREDTH, "g")
PASSING_MASS = Figure("passing_mass", Text("Mass passing"), HUNDREDTH, "g")
RETAINED = Figure("retained_percent", Text("Share retained"), TENTH, "%")
PASSING = Figure("passing", Text("Percent finer"), TENTH, "%")

UNTREATED = Figure("untreated_mass", Text("Dry mass before treatment"), HUNDREDTH, "g")
ORGANIC_MASS = Figure("organic_mass", Text("Mass of organic matter"), HUNDREDTH, "g")
SALT_MASS = Figure("salt_mass", Text("Mass of soluble salt"), THOUSANDTH, "g")
ORGANIC_TREATED = Figure("organic_treated", Text("Treated for organic matter"), TENTH)
SALT_TREATED = Figure("salt_treated", Text("Treated for salt"), TENTH)
SHARE = Figure("specimen_share", Text("Share of the soil that the specimen stands for"), TENTH, "%")
SUSPENDED = Figure("suspended_mass", Text("Dry mass in suspension"), HUNDREDTH, "g")

MINUTES = Figure("minutes", Text("Minutes"), TENTH)
TEMPERATURE = Figure("used_temperature", Text("Temperature used"), TENTH, "°C", "T")
MENISCUS = Figure("meniscus", Text("Meniscus corr."), TENTH, symbol="n")
TEMPERATURE_CORRECTION = Figure("temperature_correction", Text("Temp. corr."), TENTH, symbol="m")
DISPERSANT = Figure("dispersant", Text("Dispersant corr."), TENTH, symbol="C")
WHOLE_CORRECTION = Figure("whole_correction", Text("Total corr."), TENTH, symbol="m+n−C")
CORRECTED = Figure("corrected", Text("Corrected reading"), TENTH, symbol="R′")
VISCOSITY = Figure("viscosity", Text("Viscosity"), Places(5), "P", "η")
DEPTH = Figure("depth", Text("Settling depth"), HUNDREDTH, "cm", "L")
DIAMETER = Figure("size", Text("Grain diameter"), SIZE, "mm", "d")

GROUPS = (
    Figure("boulder", Text("Boulders, over 200 mm"), TENTH, "%", optional=True),
    Figure("cobble", Text("Cobbles, 200–60 mm"), TENTH, "%", optional=True),
    Figure("gravel", Text("Gravel, 60–2 mm"), TENTH, "%"),
    Figure("sand", Text("Sand, 2–0.05 mm"), TENTH, "%", optional=True),
    Figure("sieved_sand", Text("Sand, 2–0.1 mm"), TENTH, "%", optional=True),
    Figure("silt", Text("Silt, 0.05–0.005 mm"), TENTH, "%", optional=True),
    properties.CLAY.figure(optional=True),
    properties.FINES.figure(),
)
PAN = Figure("pan", Text("Share in the pan"), TENTH, "%", optional=True)
GRAIN_PERCENTS = (*GROUPS, PAN, RETAINED, PASSING, SHARE)

SIEVING_RESULTS = (
    *GROUPS,
    *(each.figure() for each in properties.OF_SHAPE),
    PAN,
    Figure("loss", Text("Loss in sieving"), TENTH, "%", optional=True),
)
HYDROMETER_RESULTS = (
    *SIEVING_RESULTS,
    Figure("specimen_dry_mass", Text("Dry mass of the specimen"), HUNDREDTH, "g"),
    Figure("organic", Text("Organic content"), TENTH, "%", optional=True),
    Figure("salt", Text("Soluble salt content"), HUNDREDTH, "%", optional=True),
)
