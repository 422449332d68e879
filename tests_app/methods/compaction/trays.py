"""The helper that plans the specimens (14 TCN 135, 3.3.2.4 and 3.3.2.5)."""

from labsite.text import Text

from ..core import quantities
from ..core.rounding import TENTH, WHOLE
from ..core.tins import dry_part
from ..core.work import Figure, Shown, Tabulation, Work
from .readings import Trays

FINE_MASS = Figure("fine_mass", Text("Weigh out, under 5 mm"), WHOLE, "g")
COARSE_MASS = Figure("coarse_mass", Text("Weigh out, 5 to 20 mm"), WHOLE, "g")
ESTIMATE = Figure("estimated_optimum", Text("Estimated optimum moisture"), TENTH, "%", "Wop")
TABULATION = "trays"

SMALL_SPECIMEN = 2500  # g, air-dry
LARGE_SPECIMEN = 5500  # g, dry
FROM_OPTIMUM = (-7, -4.5, -2, 0, 2, 4.5, 7)


def fraction_mass(percent: float, moisture: float) -> float:
    """The air-dry mass of one fraction of a large specimen, in g (3.3.2.4).

    >>> round(fraction_mass(percent=40, moisture=2))
    2244
    """
    return 0.01 * percent * LARGE_SPECIMEN * (1 + 0.01 * moisture)


def trial_moisture(mass: float, moisture: float, water: float) -> float:
    """The moisture, in %, of `mass` g of air-dry soil once it has taken `water` cm³ (3.3.2.5).

    >>> trial_moisture(mass=2500, moisture=25, water=100)
    30.0
    """
    return 100 * water * (1 + 0.01 * moisture) / mass + moisture


def water_to_add(mass: float, moisture: float, wanted: float) -> float:
    """In cm³ (3.3.2.5).

    >>> water_to_add(mass=2500, moisture=25, wanted=30)
    100.0
    """
    return dry_part(mass, moisture) * (wanted - moisture) / 100


def plan(trays: Trays, work: Work) -> None:
    """Goes as far as its cells are filled in, since no result waits for it."""
    if trays.moisture is None:
        return
    standard = fraction_mass(100 - trays.coarse_percent, trays.moisture) if trays.coarse_percent else SMALL_SPECIMEN
    if not standard:
        return
    mass = trays.mass or standard
    work.show(trays, FINE_MASS, mass)
    if trays.coarse_percent and trays.coarse_moisture is not None:
        # Another mass of fine soil takes gravel in proportion.
        work.show(trays, COARSE_MASS, fraction_mass(trays.coarse_percent, trays.coarse_moisture) * mass / standard)
    if trays.trial_water is None:
        return
    optimum = trial_moisture(mass, trays.moisture, trays.trial_water)
    work.show(trays, ESTIMATE, work.possible(trays, Trays.trial_water, ESTIMATE.label, quantities.MOISTURE, optimum))
    wanted = [optimum + offset for offset in FROM_OPTIMUM if optimum + offset >= 0]
    work.tabulations[TABULATION] = Tabulation(
        headings=(Text("Tray"), Text("Moisture wanted, %"), Text("Water to add, cm³")),
        rows=[
            (str(number), TENTH(moisture), _water(water_to_add(mass, trays.moisture, moisture)))
            for number, moisture in enumerate(wanted, start=1)
        ],
    )


def _water(volume: float) -> Shown:
    return WHOLE(volume) if WHOLE(volume) >= 0 else Text("Dry off {mass} g", mass=WHOLE(-volume))
