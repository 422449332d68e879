from labsite.text import Text

from ..core.layout import Curves, Entries, Section, Table
from ..unconfined.axial import STRAIN, Frame
from .failure import DEVIATOR, EFFECTIVE_MINOR, MINOR, PORE
from .readings import Consolidated, ConsolidatedSpecimen, Specimen, Unconsolidated

RING = Entries(Frame.ring, Frame.load_factor)
SIZE = (Specimen.diameter, Specimen.height)
TOTAL_BY_EYE = (Unconsolidated.eye_cohesion, Unconsolidated.eye_friction_angle)
EFFECTIVE_BY_EYE = (Consolidated.eye_effective_cohesion, Consolidated.eye_effective_friction_angle)
CONDITIONS = Section(
    Text("Equipment and conditions"), Entries(Frame.unit, Frame.rate, Frame.condition, Frame.preparation, Frame.remarks)
)


def _by_eye(cells: Entries) -> Section:
    """Not printed, because the warning gives the calculated line and the reason."""
    return Section(Text("Envelope set by eye"), cells, folded=True, printed=0)


UNCONSOLIDATED_LAYOUT = (
    Section(
        Text("Specimens"),
        RING,
        Table(
            Unconsolidated.specimens,
            Specimen.cell,
            *SIZE,
            Specimen.deviator,
            Specimen.correction,
            DEVIATOR,
            STRAIN,
            Specimen.omitted,
        ),
    ),
    Section(Specimen.curve.label, Curves(Unconsolidated.specimens, Specimen.curve)),
    _by_eye(Entries(*TOTAL_BY_EYE, Unconsolidated.eye_reason)),
    CONDITIONS,
)
CONSOLIDATED_LAYOUT = (
    Section(
        Text("Specimens"),
        RING,
        Table(
            Consolidated.specimens,
            Specimen.cell,
            ConsolidatedSpecimen.back_pressure,
            *SIZE,
            ConsolidatedSpecimen.volume_change,
            Specimen.deviator,
            ConsolidatedSpecimen.pore,
            Specimen.correction,
            DEVIATOR,
            STRAIN,
            PORE,
            MINOR,
            EFFECTIVE_MINOR,
            Specimen.omitted,
        ),
    ),
    Section(Specimen.curve.label, Curves(Consolidated.specimens, ConsolidatedSpecimen.curve)),
    _by_eye(Entries(*TOTAL_BY_EYE, *EFFECTIVE_BY_EYE, Consolidated.eye_reason)),
    CONDITIONS,
)
