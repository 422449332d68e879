from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from labsite.forms import DateField, TextField, form_field
from labsite.models import Client, User

from .models import Borehole, Delivery, Layer, Project, Sample
from .storage import Keeping

KEEPING_HELP = _("With the date sampled, it sets the storage deadline.")


def offer(form: forms.BaseForm, name: str, rows: Any) -> None:
    """Give a drop-down the only rows that may be chosen."""
    field = form.fields[name]
    assert isinstance(field, forms.ModelChoiceField)
    field.queryset = rows


class ClientForm(forms.ModelForm[Client]):
    class Meta:
        model = Client
        fields = ["name", "address", "phone", "email"]
        formfield_callback = form_field


class ProjectForm(forms.ModelForm[Project]):
    class Meta:
        model = Project
        fields = [
            *("client", "code", "name", "work_item", "location", "contract_number"),
            *("survey_unit", "supervising_engineer", "stress_unit"),
            *("dry_density_places", "oversize_always", "bilingual"),
            *("leading_names", "names_by_tcvn9362", "names_by_tcvn5747", "names_by_tcn123"),
            *("names_by_ip", "names_by_uscs", "names_by_aashto"),
        ]
        formfield_callback = form_field

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name in ("stress_unit", "leading_names"):
            self.fields[name].required = False  # left out, it stays as it is


class BoreholeForm(forms.ModelForm[Borehole]):
    class Meta:
        model = Borehole
        fields = ["name", "kind", "ground_level", "position"]
        formfield_callback = form_field


class LayerForm(forms.ModelForm[Layer]):
    class Meta:
        model = Layer
        fields = ["name", "description"]
        formfield_callback = form_field


class SampleForm(forms.ModelForm[Sample]):
    reason = TextField(
        label=_("Reason for the change"),
        required=False,
        max_length=500,
        help_text=_("Needed once a test of this sample is approved. Reports already issued keep their wording."),
    )

    class Meta:
        model = Sample
        fields = [
            *("borehole", "field_number", "depth_from", "depth_to", "type", "layer", "description"),
            *("position", "borrow_pit"),
            *("sampled_by", "survey_unit", "sampled_on", "received_on", "keeping", "condition", "wrapping_torn"),
        ]
        help_texts = {"keeping": KEEPING_HELP}
        formfield_callback = form_field

    def __init__(self, user: User, **options: Any) -> None:
        super().__init__(**options)
        offer(self, "borehole", self.instance.project.boreholes.all())
        offer(self, "layer", self.instance.project.layers.all())
        if not user.supervises:
            del self.fields["layer"]
        if not self.instance.pk:
            del self.fields["reason"]


class DeliveryForm(forms.ModelForm[Delivery]):
    """The delivery, and the values that its samples have in common."""

    COMMON = ("survey_unit", "type", "sampled_on", "condition", "keeping", "sampled_by", "borrow_pit", "shelf")

    kind = forms.ChoiceField(label=_("New names are"), choices=Borehole.Kind.choices)

    class Meta:
        model = Delivery
        fields = ["received_on", "delivered_by", "remarks"]
        formfield_callback = form_field

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.fields |= forms.fields_for_model(Sample, self.COMMON, formfield_callback=form_field)
        self.fields["survey_unit"].widget.attrs["placeholder"] = self.instance.project.survey_unit
        self.fields["keeping"].initial = Keeping.SOFT
        self.fields["keeping"].help_text = KEEPING_HELP

    def common(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self.COMMON}


class ShelfForm(forms.Form):
    shelf = TextField(label=_("Shelf"), required=False, max_length=60)
    reserve = TextField(
        label=_("Reserve portion"), required=False, max_length=200, help_text=_("What is kept for further tests.")
    )


class DisposalForm(forms.Form):
    day = DateField(label=_("Date disposed of"), initial=timezone.localdate)
    note = TextField(label=_("Remarks"), required=False, max_length=500)


class LayerChoiceForm(forms.Form):
    layer = forms.ModelChoiceField(Layer.objects.none(), label=_("Layer"), required=False, empty_label=_("No layer"))
