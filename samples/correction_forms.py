"""The forms that put a mistake right. Each asks why."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from labsite.forms import TextField, form_field
from labsite.models import Client, User
from labsite.text import Text

from .forms import offer
from .models import Delivery, Project, Sample


class ReasonForm(forms.Form):
    reason = TextField(label=_("Reason"), max_length=500, help_text=_("It is kept in the history."))


class MoveForm(ReasonForm):
    project = forms.ModelChoiceField(Project.objects.none(), label=_("To the project"))

    field_order = ["project", "reason"]

    def __init__(self, user: User, source: Project, **options: Any) -> None:
        super().__init__(**options)
        offer(self, "project", Project.objects.visible_to(user).active().exclude(pk=source.pk).order_by("sort_key"))


class ClientMoveForm(ReasonForm):
    client = forms.ModelChoiceField(Client.objects.none(), label=_("To the client"))

    field_order = ["client", "reason"]

    def __init__(self, user: User, project: Project, **options: Any) -> None:
        super().__init__(**options)
        offer(self, "client", Client.objects.visible_to(user).exclude(pk=project.client_id))


class CardsForm(ReasonForm):
    """What many cards can have in common. A value that the samples differ in is offered blank."""

    ADVICE = Text("What you change here goes on every card below. Where the samples differ, a blank changes nothing.")
    COMMON: tuple[str, ...] = (
        *("received_on", "sampled_on", "survey_unit", "sampled_by"),
        *("borrow_pit", "type", "keeping", "condition"),
    )

    def __init__(self, samples: Sequence[Sample], **options: Any) -> None:
        super().__init__(**options)
        for name, field in forms.fields_for_model(Sample, self.COMMON, formfield_callback=form_field).items():
            values = {getattr(sample, name) for sample in samples}
            field.show_hidden_initial = False
            field.initial = next(iter(values)) if len(values) == 1 else None
            if len(values) != 1:
                field.required, field.help_text = False, _("The samples differ.")
                if isinstance(field, forms.ChoiceField):
                    field.choices = [("", "—"), *Sample._meta.get_field(name).flatchoices]  # type: ignore[union-attr]
            self.fields[name] = field
        self.fields["reason"] = self.fields.pop("reason")  # last

    def corrections(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self.COMMON if name in self.changed_data}


class DeliveryCorrectionForm(CardsForm, forms.ModelForm[Delivery]):
    COMMON = tuple(name for name in CardsForm.COMMON if name != "received_on")

    class Meta:
        model = Delivery
        fields = ["received_on", "delivered_by", "remarks"]
        formfield_callback = form_field
