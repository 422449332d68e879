from labsite.text import Text

from ..core.properties import Property

ORGANIC = Property("organic", Text("Organic content"), "", "%", position=2000)
DECOMPOSITION = Property("decomposition", Text("Degree of decomposition"), "", "%", position=2010)
SALT = Property("salt", Text("Soluble salt content"), "", "%", position=2020)
SWELLING = Property("swelling", Text("Relative swelling"), position=2030)
COLLAPSE = Property("collapse", Text("Relative collapse"), position=2040)

PROPERTIES = (ORGANIC, DECOMPOSITION, SALT, SWELLING, COLLAPSE)
