"""The forms of TCVN 4198, Annex C and of 14 TCN 129, tables A.1 and A.2."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import inf

from labsite.numbers import NotANumber, parse_number, plain
from labsite.text import Text

from ..core.layout import Calculated, Entries, Preset, Presets, Remark, Section, Table, Timer
from ..core.readings import Typed, as_text, is_blank
from ..core.sheet import conditions, required
from . import figures
from .readings import Grading, Hydrometer, Mark, Observation, Sedimentation, Sieve, Sieving
from .standards import ASTM_STACK, FIRST_TIMES, STANDARD_STACK, TCN_129, TCVN_4198, Standard

Stacks = Mapping[str, Sequence[float]]
"""The sizes for each table of sieves."""

SIEVE_COLUMNS = {
    TCVN_4198: (Sieve.size, Sieve.retained, figures.PASSING_MASS, figures.RETAINED, figures.PASSING),
    TCN_129: (Sieve.size, Sieve.retained, figures.RETAINED, figures.PASSING),
}
CORRECTIONS = {
    TCVN_4198: (figures.TEMPERATURE_CORRECTION, figures.WHOLE_CORRECTION, figures.CORRECTED, figures.VISCOSITY),
    TCN_129: (figures.MENISCUS, figures.TEMPERATURE_CORRECTION, figures.DISPERSANT, figures.CORRECTED),
}
MINUTES = {TCVN_4198: (figures.MINUTES,), TCN_129: ()}
TREATED = {TCVN_4198: (), TCN_129: (figures.SUSPENDED, figures.ORGANIC_TREATED, figures.SALT_TREATED)}

BLANK_ROWS = Remark(
    Text("A blank row above the coarsest mass means that nothing was retained; below it, that the sieve was not used.")
)
BANDS = Section(Text("Content of each size band"), Calculated("bands"))
CONDITIONS = {  # 14 TCN 129 asks a report for the method of dispersion
    TCVN_4198: conditions(Grading, Grading.sieve_set, Grading.dispersion),
    TCN_129: conditions(Grading, Grading.sieve_set, required(Grading.dispersion)),
}


def restacked(typed: Typed, stacks: Stacks) -> Typed:
    """Swap the unused sieves for these. Every row with a mass stays."""
    tables = {}
    for name, sizes in stacks.items():
        kept = [row for row in typed.get(name) or [] if row and not is_blank(row.get("retained"))]
        added = [{"size": plain(size)} for size in sizes if size not in map(_size, kept)]
        tables[name] = sorted([*kept, *added], key=_size, reverse=True)
    return typed | tables


def _size(row: Typed) -> float:
    try:
        return float(parse_number(as_text(row.get("size") or "")))
    except NotANumber:
        return -inf


def _two_stages(standard: Standard, stack: Sequence[float]) -> Stacks:
    if standard.specimen_top is None:
        # 14 TCN 129 sieves either the soil before the specimen is taken, or the specimen after it is washed.
        return {"sieves": stack, "specimen_sieves": [size for size in stack if size <= 20]}
    top = max(size for size in stack if size <= standard.specimen_top)
    return {"sieves": [size for size in stack if size >= top], "specimen_sieves": [s for s in stack if s < top]}


def _in_two_stages(standard: Standard, stack: Sequence[float], typed: Typed) -> Typed:
    """A stack that lacks the standard's sieve for the specimen says which one stands in for it."""
    stacks = _two_stages(standard, stack)
    typed = restacked(typed, stacks)
    stand_in = plain(_two_stages(standard, ASTM_STACK)["sieves"][-1])
    if standard.specimen_top and typed.get("specimen_top", "") in ("", stand_in):
        typed["specimen_top"] = "" if standard.specimen_top in stack else stand_in
    return typed


def _presets(apply: Callable[[Sequence[float], Typed], Typed]) -> Presets:
    return Presets(
        Text("Sieve stack"),
        {
            "standard": Preset(Text("Standard sieves"), partial(apply, STANDARD_STACK)),
            "astm": Preset(Text("ASTM sieves"), partial(apply, ASTM_STACK)),
        },
    )


def sieving_starter() -> Typed:
    return restacked({}, {"sieves": STANDARD_STACK})


def hydrometer_starter(standard: Standard) -> Typed:
    times = {"observations": [{"time": str(time)} for time in standard.times]}
    return restacked(times, _two_stages(standard, STANDARD_STACK))


def timer(standard: Standard) -> Timer:
    return Timer(
        rows=Sedimentation.observations,
        time=Observation.time,
        reading=Observation.reading,
        beside=(Observation.temperature,),
        vessel="hydrometer.cylinder",
        times=standard.times,
        stirring=standard.stirring,
        restir_after=FIRST_TIMES[-1],
        clause=standard.clauses.readings,
    )


def sieving_layout(standard: Standard) -> tuple[Section, ...]:
    return (
        Section(
            Text("Sieve analysis"),
            Entries(Sieving.mass, Grading.moisture, figures.DRY_MASS),
            _presets(lambda stack, typed: restacked(typed, {"sieves": stack})),
            Table(Sieving.sieves, *SIEVE_COLUMNS[standard]),
            BLANK_ROWS,
            Entries(Grading.pan, figures.RECOVERED),
        ),
        BANDS,
        CONDITIONS[standard],
    )


def hydrometer_layout(standard: Standard) -> tuple[Section, ...]:
    form, group = Sedimentation, Sedimentation.hydrometer
    return (
        Section(
            Text("Soil and specimen"),
            Entries(
                form.mass,
                form.moisture,
                figures.DRY_MASS,
                form.specimen_mass,
                form.specimen_moisture,
                form.specimen_top,
                form.particle_density,
                figures.SHARE,
                *TREATED[standard],
            ),
        ),
        Section(
            Text("Treatment for organic matter and salt"),
            Entries(
                figures.UNTREATED,
                form.mass_after_peroxide,
                figures.ORGANIC_MASS,
                form.wash_volume,
                form.salt_residues,
                figures.SALT_MASS,
            ),
            folded=True,
        ),
        Section(
            Text("Sieve analysis"),
            _presets(partial(_in_two_stages, standard)),
            Table(form.sieves, *SIEVE_COLUMNS[standard]),
            BLANK_ROWS,
            Entries(form.pan, figures.RECOVERED),
            Remark(Text("Retained out of the hydrometer specimen:")),
            Table(form.specimen_sieves, *SIEVE_COLUMNS[standard]),
            printed=34,
        ),
        Section(
            Text("Hydrometer analysis"),
            Entries(
                Hydrometer.number,
                Hydrometer.cylinder,
                Hydrometer.type,
                Hydrometer.meniscus,
                Hydrometer.dispersant,
                within=group,
            ),
            Table(
                form.observations,
                Observation.time,
                *MINUTES[standard],
                Observation.reading,
                Observation.temperature,
                figures.TEMPERATURE,
                *CORRECTIONS[standard],
                figures.DEPTH,
                figures.DIAMETER,
                figures.PASSING,
                Observation.omitted,
            ),
            Remark(Text("Stir again after the reading at 5 minutes. Later times count from the end of that stirring.")),
            printed=66,
        ),
        BANDS,
        Section(
            Text("Calibration of the hydrometer"),
            Remark(Text("The number of a registered hydrometer fills these in.")),
            Entries(Hydrometer.bulb_volume, Hydrometer.bulb_centre, Hydrometer.cylinder_diameter, within=group),
            Table(Hydrometer.marks, Mark.reading, Mark.distance, within=group),
            printed=0,
        ),
        CONDITIONS[standard],
    )
