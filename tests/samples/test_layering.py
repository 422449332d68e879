from decimal import Decimal

import pytest
from django.urls import reverse

from labsite.history import entries_of
from samples import services
from samples.models import LayerRange
from tests.samples.test_voiding import imported, received


@pytest.fixture
def grid(lab, visit):
    """Types the cells of HK1, by layer name, and gives the page."""
    browser, address = visit(lab.supervisor), reverse("project-layers-by-depth", args=[lab.project.pk])
    browser.post(address, {"new_layers": "10, 2a; 2, 1, 1"})

    def send(cells):
        ids = dict(lab.project.layers.values_list("name", "pk"))
        form = {f"depths-{lab.borehole.pk}-{ids[name]}": typed for name, typed in cells.items()}
        return browser.post(address, form, follow=True)

    return send


def layers(lab):
    return [str(sample.layer or "") for sample in lab.borehole.samples.all()]


def test_bottoms_alone_put_each_sample_into_the_layer_of_its_middle(lab, grid, english):
    for _ in range(5):
        lab.sample()  # their middles are at 2.1, 4.1, 6.1, 8.1 and 10.1 m
    page = grid({"1": "4,1", "2": "6; 9", "2a": "7"})
    assert layers(lab) == ["1", "2", "2a", "2", ""]
    assert [cell.typed for cell in page.context["rows"][0].cells] == ["4.1", "6; 9", "7", ""]
    assert "In no layer: 1" in page.text
    assert entries_of(lab.borehole)[0].lines[0].new == "1: 0–4.1 m; 2: 4.1–6 m; 2a: 6–7 m; 2: 7–9 m"


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"1": "5", "2": "4-8"}, "Layers 1 and 2 overlap, from 4 m."),
        ({"1": "5", "2": "5"}, "overlap"),
        ({"1": "8-4"}, "must be below its top"),
        ({"2a": "sâu"}, "Layer 2a: “sâu” is not a depth"),
    ],
)
def test_ranges_that_cannot_be_are_refused_and_stay_typed(grid, cells, words):
    page = grid(cells)
    assert words in page.text and all(f'value="{typed}"' in page.text for typed in cells.values())
    assert not LayerRange.objects.exists()


def test_samples_that_come_later_or_are_corrected_find_their_layer(lab, grid):
    grid({"1": "10", "2": "55", "10": "70"})
    sample = lab.sample()
    imported(lab), received(lab, 1)
    assert layers(lab) == ["1", "2", "10"]
    sample.depth_from, sample.depth_to = Decimal(12), None
    assert str(services.save_sample(lab.supervisor, sample).layer) == "2"


def test_a_layer_set_by_hand_outlasts_a_change_to_other_depths(lab, grid):
    lens, _other = lab.sample(), lab.sample()
    grid({"1": "3", "2": "9"})
    services.put_in_layer(lab.supervisor, [lens], lab.project.layers.get(name="2a"))
    grid({"2": "", "10": "9"})
    assert layers(lab) == ["2a", "10"]
