from decimal import Decimal

from labsite.numbers import Significant
from labsite.text import Text

from ..core.properties import Family, Property
from ..core.rounding import HUNDREDTH, TENTH

GRAIN_SCATTER = Decimal(5)

GRAVEL = Property("gravel", Text("Grains over 2 mm"), "", "%", GRAIN_SCATTER, position=100, rounding=TENTH)
FINES = Property("fines", Text("Fines, under 0.1 mm"), "", "%", GRAIN_SCATTER, position=110, rounding=TENTH)
CLAY = Property("clay", Text("Clay, under 0.005 mm"), "", "%", GRAIN_SCATTER, position=120, rounding=TENTH)

SHAPE = Family(Text("Shape of the grading curve"))
SIZE = Significant(3)
D10 = Property("d10", Text("Diameter at 10 %"), "D₁₀", "mm", position=130, rounding=SIZE, family=SHAPE)
D30 = Property("d30", Text("Diameter at 30 %"), "D₃₀", "mm", position=131, rounding=SIZE, family=SHAPE)
D60 = Property("d60", Text("Diameter at 60 %"), "D₆₀", "mm", position=132, rounding=SIZE, family=SHAPE)
CU = Property("cu", Text("Coefficient of uniformity"), "Cu", position=140, rounding=TENTH, family=SHAPE)
CC = Property("cc", Text("Coefficient of curvature"), "Cc", position=141, rounding=HUNDREDTH, family=SHAPE)
OF_SHAPE = (D10, D30, D60, CU, CC)

PROPERTIES = (GRAVEL, FINES, CLAY, *OF_SHAPE)
