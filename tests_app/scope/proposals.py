"""The methods that a laboratory starts with."""

# An upgraded laboratory keeps these, and goes on approving them with no adoption.
FIRST_RELEASE = frozenset(
    {
        "tcvn4198-2014.hydrometer",
        "tcvn4198-2014.dry",
        "tcvn4198-2014.wet",
        "14tcn129-2002.hydrometer",
        "14tcn129-2002.dry",
        "14tcn129-2002.wet",
        "14tcn125-2002.oven",
        "tcvn4202-1995.ring",
        "tcvn4202-1995.wax",
        "tcvn4202-1995.kerosene",
        "14tcn126-2002.ring",
        "14tcn126-2002.wax",
        "14tcn126-2002.displacement",
        "14tcn127-2002.pycnometer",
        "14tcn127-2002.siphon",
        "t100-06.pycnometer",
        "14tcn128-2002.cone",
        "14tcn128-2002.vasiliev",
        "14tcn128-2002.casagrande",
        "14tcn135-2005.proctor",
        "14tcn135-2005.oversize",
        "external.values",
    }
)
