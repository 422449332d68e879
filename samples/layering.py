"""Which layer a sample lies in, from the depths at which its borehole passes through each."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import pairwise

from labsite import bulk
from labsite.services import Refused
from labsite.text import Text, local_number

from .importing.values import BadValue, depths_of
from .models import Borehole, Layer, LayerRange, Sample

MOST_IN_A_CELL = 20


def layer_among(ranges: Sequence[LayerRange], sample: Sample) -> Layer | None:
    """By the sample's middle. On a boundary it is in the lower layer, if there is one."""
    middle = (sample.depth_from + (sample.depth_to or sample.depth_from)) / 2
    return next((each.layer for each in reversed(ranges) if each.depth_from <= middle <= each.depth_to), None)


def place_in_layers(samples: Sequence[Sample]) -> None:
    """Give those that have no layer the one that their borehole's ranges name. It saves nothing."""
    ranges = defaultdict(list)
    for ids in bulk.batches({sample.borehole_id for sample in samples}):
        for each in LayerRange.objects.filter(borehole__in=ids).select_related("layer"):
            ranges[each.borehole_id].append(each)
    for sample in samples:
        if sample.layer_id is None and sample.borehole_id in ranges:
            sample.layer = layer_among(ranges[sample.borehole_id], sample)


def follow_layer_ranges(stored: Sample | None, sample: Sample) -> None:
    """A new sample finds its layer. So does one whose place is corrected, unless its layer was set by hand."""
    if stored is None:
        place_in_layers([sample])
    elif _place(stored) != _place(sample) and stored.layer_id == sample.layer_id:
        was, now = (layer_among(list(each.borehole.layer_ranges.all()), each) for each in (stored, sample))
        if stored.layer == was:
            sample.layer = now


def _place(sample: Sample) -> tuple[object, ...]:
    return sample.borehole_id, sample.depth_from, sample.depth_to


def checked_ranges(borehole: Borehole, ranges: Iterable[LayerRange]) -> list[LayerRange]:
    """From the top down."""
    ordered = sorted(ranges, key=lambda each: each.depth_from)
    for each in ordered:
        each.borehole = borehole
        each.clean_fields()
        if each.layer.project_id != borehole.project_id:
            raise Refused(Text("This belongs to another project."))
        if each.depth_to <= each.depth_from:
            raise Refused(Text("The bottom of layer {layer} must be below its top.", layer=each.layer))
    for upper, lower in pairwise(ordered):
        if lower.depth_from < upper.depth_to:
            message = Text(
                "Layers {upper} and {lower} overlap, from {depth} m.",
                upper=upper.layer,
                lower=lower.layer,
                depth=lower.depth_from.normalize(),
            )
            raise Refused(message)
    return ordered


def read_ranges(cells: Mapping[Layer, str]) -> list[LayerRange]:
    """A cell has a layer's bottom, or its top and bottom, or several of either with semicolons between."""
    ends: list[tuple[Layer, Decimal | None, Decimal]] = []
    for layer, typed in cells.items():
        for part in filter(None, (part.strip() for part in re.split(r";|, ", typed, maxsplit=MOST_IN_A_CELL))):
            try:
                first, second = depths_of(part)
            except BadValue as bad:
                raise Refused(Text("Layer {layer}: {cause}", layer=layer, cause=bad.message)) from bad
            ends.append((layer, None, first) if second is None else (layer, first, second))

    def bottom_above(depth: Decimal) -> Decimal:
        return max((bottom for *_rest, bottom in ends if bottom < depth), default=Decimal(0))

    return [
        LayerRange(layer=layer, depth_from=bottom_above(bottom) if top is None else top, depth_to=bottom)
        for layer, top, bottom in ends
    ]


def typed_ranges(ranges: Iterable[LayerRange]) -> dict[int, str]:
    """The cells, by layer id, that `read_ranges` reads as these. A top is left out where the layer above gives it."""
    parts, above = defaultdict(list), Decimal(0)
    for each in ranges:
        ends = [each.depth_to] if each.depth_from == above else [each.depth_from, each.depth_to]
        parts[each.layer_id].append("–".join(local_number(f"{end.normalize():f}") for end in ends))
        above = each.depth_to
    return {layer_id: "; ".join(typed) for layer_id, typed in parts.items()}
