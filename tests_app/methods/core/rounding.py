"""The usual printed digits. Calling one gives a value as printed, on which limits are judged."""

from labsite.numbers import Places
from labsite.text import Text

WHOLE, TENTH, HUNDREDTH, THOUSANDTH = Places(0), Places(1), Places(2), Places(3)
JUDGED_AS_PRINTED = Text("Limits are judged on values as printed, and a value on the limit passes.")
