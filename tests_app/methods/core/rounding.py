"""The usual printed digits. Calling one gives a value as printed, on which limits are judged."""

from labsite.numbers import Angle, Places, Scientific
from labsite.text import Text

WHOLE, TENTH, HUNDREDTH, THOUSANDTH = Places(0), Places(1), Places(2), Places(3)
ANGLE = Angle(1)  # 14°36′
SCIENTIFIC = Scientific(2)  # 1.7 × 10⁻⁶
JUDGED_AS_PRINTED = Text("Limits are judged on values as printed, and a value on the limit passes.")
