"""The methods that a laboratory starts with."""

from labsite.models import Laboratory

KindOfWork = Laboratory.KindOfWork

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

_IN_FORCE = (
    *("tcvn4198-2014.hydrometer", "tcvn4198-2014.dry", "tcvn4198-2014.wet", "tcvn4196-2012.oven"),
    *("tcvn4202-2012.ring", "tcvn4202-2012.wax", "tcvn4195-2012.pycnometer", "tcvn4197-2012.cone"),
    "tcvn4201-2012.proctor",
)
_EVERYWHERE = ("tcvn4199-1995.shear", "tcvn4200-2012.quick", "tcvn4200-2012.consolidation", "external.values")
_SOFT_GROUND = ("astm-d2166.unconfined", "tcvn8868-2011.uu", "tcvn8868-2011.cu")
_OF_HYDRAULIC_WORKS = tuple(method_id for method_id in FIRST_RELEASE if method_id.startswith("14tcn"))
_PERMEABILITY = ("tcvn8723-2012.constant", "tcvn8723-2012.falling")

PROPOSED: dict[str, frozenset[str]] = {
    KindOfWork.BUILDINGS: frozenset({*_EVERYWHERE, *_IN_FORCE, *_SOFT_GROUND}),
    KindOfWork.ROADS: frozenset({*_EVERYWHERE, *_IN_FORCE, *_SOFT_GROUND, "tcvn12790-2020.proctor"}),
    KindOfWork.HYDRAULIC: frozenset({*_EVERYWHERE, *_OF_HYDRAULIC_WORKS, *_PERMEABILITY}),
}


def proposed_for(kind_of_work: str) -> frozenset[str]:
    """A laboratory that was never asked goes on as it did."""
    return PROPOSED.get(kind_of_work, FIRST_RELEASE)
