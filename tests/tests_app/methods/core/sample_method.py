"""A made-up test that uses every kind of declaration, and is simple enough to work by hand."""

from dataclasses import dataclass

from labsite.text import Text
from tests_app.methods.core.fields import Number, OptionalNumber, Rows, Words
from tests_app.methods.core.layout import Curves, Entries, Section, Table
from tests_app.methods.core.method import Basis, Method, Test
from tests_app.methods.core.quantities import MASS, Quantity
from tests_app.methods.core.readings import Readings
from tests_app.methods.core.rounding import ANGLE, SCIENTIFIC, TENTH
from tests_app.methods.core.rules import Rule
from tests_app.methods.core.series import LongRows
from tests_app.methods.core.stresses import WithStresses
from tests_app.methods.core.work import Figure

STRESS = Quantity("kPa", 0, 1000)
LIMIT = Rule("limit", Text("Limit"), STRESS, "500.0")
PEAK = Figure("peak", Text("Peak"), TENTH, "kPa")
SLOPE = Figure("slope", Text("Slope"), ANGLE, "°")
FLOW = Figure("flow", Text("Flow"), SCIENTIFIC, "cm/s")


class Point(Readings):
    time = Number(Text("Time"), Quantity("s", 0, 1e6))
    stress = Number(Text("Stress"), STRESS)
    pore = OptionalNumber(Text("Pore"), STRESS)


class Specimen(Readings):
    seating = Number(Text("Seating"), STRESS)
    curve = LongRows(Text("Curve"), Point)


class Squeeze(WithStresses):
    specimens = Rows(Text("Specimens"), Specimen, start=1, least=1)
    tray = Number(Text("Tray"), MASS, default=0)
    source = Words(Text("Source"), printed="always")
    eye_peak = OptionalNumber(Text("Peak by eye"), STRESS, judgement=True)
    eye_reason = Words(Text("Reason"), judgement=True)


@dataclass
class Results:
    peak: float
    slope: float = 14.57
    flow: float = 1.66e-6


def calculate(sheet, work):
    [specimen] = sheet.specimens
    peak = specimen.seating + float(max(specimen.curve[Point.stress], default=0))
    [peak] = work.judged(sheet, Squeeze.eye_peak, reason=Squeeze.eye_reason) or [peak]
    if peak > work.rule(LIMIT):
        work.fail("high", "4.2", Text("Over {limit}.", limit=work.rule(LIMIT)), Text("Squeeze less."))
    return Results(peak)


def declared(basis):
    return Method(
        id="made-up.squeeze",
        standard="Made up",
        test=Test("squeeze", Text("Squeeze"), 0),
        name=Text("soft or hard"),
        readings=Squeeze,
        calculate=calculate,
        figures=(PEAK, SLOPE, FLOW),
        layout=(
            Section(
                Text("Specimens"),
                Table(Squeeze.specimens, Specimen.seating),
                Curves(Squeeze.specimens, Specimen.curve),
                Entries(Squeeze.unit, Squeeze.tray, Squeeze.source),
            ),
        ),
        gives={},
        example=lambda soil, random: {},
        basis=basis,
        rules=(LIMIT,),
    )


BY_TEXT, BY_PRACTICE = declared(Basis.TEXT), declared(Basis.PRACTICE)


def sheet(seating=10, curve=None, **more):
    return {"specimens": [{"seating": seating, "curve": curve}], **more}


def faults(method, readings):
    return [(problem.field, problem.kind) for problem in method.run(readings).problems]
