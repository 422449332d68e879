from functools import partial

from labsite.text import Text

from ..core.drying import OVEN_RULES
from ..core.method import Method, Test
from .bands import compare
from .calculation import by_hydrometer, by_sieve
from .equipment import HYDROMETER, SIEVE
from .example import hydrometer_example, sieving_example
from .figures import HYDROMETER_RESULTS, SIEVING_RESULTS
from .properties import OF_SHAPE, PROPERTIES
from .readings import Sedimentation, Sieving
from .sheet import hydrometer_layout, hydrometer_starter, sieving_layout, sieving_starter, timer
from .sieving import ALLOWED_LOSS, MOST_FINES
from .standards import TCN_129, TCVN_4198, Standard

GRADING = Test("grading", Text("Particle size"), position=10)

SIEVING_RULINGS = (
    Text("The standards' formula for the loss gives the recovery. The 1 % limit is held to its distance from 100 %."),
    Text("A loss beyond ±5 % fails under both standards, and percentages are then of the mass taken."),
    Text("The grading curve is read by straight lines in log size, and never beyond its ends."),
    Text("Grain percentages are judged to 0.1 %, however they are printed."),
)
HYDROMETER_RULINGS = (
    *SIEVING_RULINGS,
    Text("The meniscus correction is positive. Tables C.3 and C.4 of 14 TCN 129 go from mark to reading."),
    Text("In formulas (3.12) and (3.14) of 14 TCN 129, m₀ is the mass finer than 0.1 mm, not the whole specimen."),
    Text("Table C.3 of 14 TCN 129 works out L₁ + 7.31 and then lists L₁ + 7.41. The formula is followed."),
    Text("Viscosity is 0.01030 P at 19 °C and 0.00708 P at 36 °C. The printed 0.01050 and 0.00718 are misprints."),
    Text("The temperature correction is extended from 30 to 40 °C, by the density of water and expansion of glass."),
)
SIEVING_FORMULAS = (
    Text("The dry mass taken is the mass weighed / (1 + 0.01 W). The loss is what the sieves and the pan lack of it."),
    Text("A sieve's share is its mass over the whole. The percent finer is 100, less the shares down to that sieve."),
    Text("D₁₀, D₃₀ and D₆₀ are read from the curve. Cu = D₆₀ / D₁₀, and Cc = D₃₀² / (D₁₀ D₆₀)."),
)
HYDROMETER_FORMULAS = (
    *SIEVING_FORMULAS,
    Text("A reading is corrected for the meniscus, the temperature and the dispersant: R′ = R + n + m − C."),
    Text("Its grain diameter is d = √(1800 η L / (981 (ρs − 1) t)), where L is the settling depth."),
    Text(
        "Its percent finer is ρs / (ρs − 1) × R′ / the specimen's dry mass × the share of the soil that the specimen "
        "stands for. For type A, that is multiplied by 1.65 / 2.65."
    ),
)
GIVES = {name: (name,) for name in ("curve", *(each.name for each in OF_SHAPE))}


def _sieving(standard: Standard, way: str, name: Text) -> Method:
    return Method(
        id=f"{standard.id}.{way}",
        standard=standard.name,
        test=GRADING,
        name=name,
        readings=Sieving,
        calculate=partial(by_sieve, standard),
        figures=SIEVING_RESULTS,
        layout=sieving_layout(standard),
        starter=sieving_starter(),
        gives=GIVES,
        version=2,
        rules=(ALLOWED_LOSS, MOST_FINES, *OVEN_RULES),
        formulas=SIEVING_FORMULAS,
        form_items=standard.form_items,
        example=partial(sieving_example, standard),
        compare=compare,
        rulings=SIEVING_RULINGS,
    )


def _hydrometer(standard: Standard) -> Method:
    return Method(
        id=f"{standard.id}.hydrometer",
        standard=standard.name,
        test=GRADING,
        name=Text("sieves and hydrometer"),
        readings=Sedimentation,
        calculate=partial(by_hydrometer, standard),
        figures=HYDROMETER_RESULTS,
        layout=hydrometer_layout(standard),
        starter=hydrometer_starter(standard),
        gives={
            **GIVES,
            "organic": ("organic",),
            "salt": ("salt",),
            "assumed_particle_density": ("particle_density",),
        },
        example=partial(hydrometer_example, standard),
        compare=compare,
        version=2,
        rules=(ALLOWED_LOSS, *OVEN_RULES),
        formulas=HYDROMETER_FORMULAS,
        form_items=standard.form_items,
        timer=timer(standard),
        rulings=HYDROMETER_RULINGS,
    )


def _methods(standard: Standard) -> tuple[Method, ...]:
    dry, wet = _sieving(standard, "dry", Text("dry sieving")), _sieving(standard, "wet", Text("wet sieving"))
    return _hydrometer(standard), dry, wet


DECLARED = (*_methods(TCVN_4198), *_methods(TCN_129), HYDROMETER, SIEVE, *PROPERTIES)
