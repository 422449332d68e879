from dataclasses import dataclass


@dataclass(frozen=True)
class Soil:
    """A made-up soil, from which each method's `example` works back to believable readings."""

    curve: tuple[tuple[float, float], ...]  # (size, % passing), coarse to fine, from 100 % down to 0.001 mm
    moisture: float
    bulk_density: float
    particle_density: float
    liquid_limit: float | None  # None, with the plastic limit, for a non-plastic soil
    plastic_limit: float | None
    max_dry_density: float
    optimum_moisture: float
    cohesion: float = 24  # kPa, in quick shear
    friction_angle: float = 14
    compression_index: float = 0.21
    preconsolidation: float = 115  # kPa
    cv: float = 9e-4  # cm²/s
    permeability: float = 2e-7  # cm/s

    @property
    def void_ratio(self) -> float:
        return self.particle_density * (1 + self.moisture / 100) / self.bulk_density - 1


CLAY = Soil(
    curve=((5, 100), (2, 99), (0.5, 95), (0.25, 90), (0.1, 80), (0.05, 70), (0.01, 47), (0.005, 37), (0.001, 21)),
    moisture=27.4,
    bulk_density=1.91,
    particle_density=2.71,
    liquid_limit=44.0,
    plastic_limit=23.5,
    max_dry_density=1.66,
    optimum_moisture=19.5,
)
SAND = Soil(
    curve=((20, 100), (5, 95), (2, 86), (1, 71), (0.5, 48), (0.25, 22), (0.1, 4), (0.05, 2), (0.001, 0)),
    moisture=16.2,
    bulk_density=1.93,
    particle_density=2.66,
    liquid_limit=None,
    plastic_limit=None,
    max_dry_density=1.85,
    optimum_moisture=11.5,
    cohesion=4,
    friction_angle=31,
    compression_index=0.06,
    preconsolidation=190,
    cv=6e-3,
    permeability=8e-3,
)
