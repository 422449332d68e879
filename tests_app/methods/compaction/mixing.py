"""From the peak of the soil in the mould to that of the whole soil, with the grains that were sieved off."""

from labsite.text import Text

from ..core.sheet import qualified
from ..particle_density.properties import WHOLE_SOIL
from .calculation import MAXIMUM, OPTIMUM
from .peak import State

WHOLE_MAXIMUM = qualified(MAXIMUM, WHOLE_SOIL, name="whole_max_dry_density")
WHOLE_OPTIMUM = qualified(OPTIMUM, WHOLE_SOIL, name="whole_optimum_moisture")
# Where a correction is made only for some soils, the sheet prints the peak before it and, if there is one, after it.
BEFORE = tuple(qualified(figure, Text("of the soil compacted")) for figure in (MAXIMUM, OPTIMUM))
AFTER = tuple(
    qualified(figure, Text("corrected for oversize"), name=f"whole_{figure.name}", optional=True)
    for figure in (MAXIMUM, OPTIMUM)
)


def mixed(matrix: State, percent: float, density: float, moisture: float) -> State:
    """With `percent` of grains of this density and moisture, whose volume and water add to those of the matrix.

    >>> [round(value, 3) for value in mixed(State(15, 1.8), percent=20, density=2.7, moisture=2)]
    [12.4, 1.929]
    """
    share = 0.01 * percent
    return State(
        moisture=(1 - share) * matrix.moisture + share * moisture,
        dry_density=matrix.dry_density * density / (share * matrix.dry_density + (1 - share) * density),
    )


def corrected(effort: Text) -> Text:
    return Text("{effort}; corrected for oversize", effort=effort)
