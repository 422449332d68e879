"""The receipt, and sheets of labels."""

from collections.abc import Iterable

from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse

from labsite import pdf
from labsite.bulk import batches
from labsite.models import Laboratory

from .models import Delivery, Sample

ON_A_SHEET = 24


def label_address(request: HttpRequest, laboratory: Laboratory, sample: Sample) -> str:
    """Until the laboratory has set its site's address, the one that the user came by stands in."""
    return request.build_absolute_uri(laboratory.link(reverse("sample-scanned", args=[sample.number])))


def labels(request: HttpRequest, samples: Iterable[Sample]) -> bytes:
    laboratory = Laboratory.current()
    coded = [(sample, pdf.qr_svg(label_address(request, laboratory, sample))) for sample in samples]
    sheets = list(batches(coded, ON_A_SHEET))
    return pdf.render(render_to_string("samples/print/labels.html", {"sheets": sheets}))


def receipt(delivery: Delivery) -> bytes:
    samples = list(delivery.samples.select_related("borehole").order_by("pk"))
    context = {
        "laboratory": Laboratory.current(),
        "delivery": delivery,
        "project": delivery.project,
        "samples": samples,
        "survey_units": sorted({sample.survey_unit or delivery.project.survey_unit for sample in samples} - {""}),
    }
    return pdf.render(render_to_string("samples/print/receipt.html", context))
