"""Narrowing a list of samples."""

from typing import Any

from django import forms
from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext_lazy as _

from labsite.forms import TextField
from labsite.models import User
from samples.forms import offer
from samples.models import Borehole, Layer, Project, Sample
from tests_app import methods
from tests_app.models import Record, State

from . import expiry


def _test_choices() -> list[tuple[str, str]]:
    return [(test.id, str(test.name)) for test in methods.tests().values()]


class ProjectFilter(forms.Form):
    UNORDERED, WAITING = "unordered", "waiting"

    borehole = forms.ModelChoiceField(
        Borehole.objects.none(), label=_("Borehole"), required=False, empty_label=_("All")
    )
    layer = forms.ModelChoiceField(Layer.objects.none(), label=_("Layer"), required=False, empty_label=_("All"))
    test = forms.ChoiceField(label=_("Test"), required=False, choices=lambda: [("", _("All")), *_test_choices()])
    state = forms.ChoiceField(
        label=_("State"),
        required=False,
        choices=[("", _("All")), (UNORDERED, _("Not ordered")), (WAITING, _("Not begun")), *State.choices],
    )

    def __init__(self, project: Project, **options: Any) -> None:
        super().__init__(**options)
        self.project = project
        offer(self, "borehole", project.boreholes.all())
        offer(self, "layer", project.layers.all())

    def samples(self) -> QuerySet[Sample]:
        samples = self.project.samples.all()
        if not self.is_valid():
            return samples.none()
        asked = self.cleaned_data
        samples = samples.filter(**{name: asked[name] for name in ("borehole", "layer") if asked[name]})
        records = Record.objects.filter(sample=OuterRef("pk"), **({"test": asked["test"]} if asked["test"] else {}))
        live = records.live()
        match asked["state"]:
            case "":
                return samples.filter(Exists(live)) if asked["test"] else samples
            case self.UNORDERED:
                return samples.filter(~Exists(live))
            case self.WAITING | State.DRAFT as state:
                drafts = records.filter(state=State.DRAFT, current__tested_on__isnull=state == self.WAITING)
                return samples.filter(Exists(drafts))
            case state:
                return samples.filter(Exists(records.filter(state=state)))


class StoreFilter(forms.Form):
    show = forms.ChoiceField(
        label=_("Show"),
        required=False,
        choices=[
            ("", _("All")),
            ("expiring", _("Deadline within 7 days, testing not begun")),
            ("expired", _("Deadline passed in the last 30 days, testing not begun")),
            ("stored", _("In store")),
            ("disposed", _("Disposed of")),
        ],
    )
    type = forms.ChoiceField(label=_("Sample type"), required=False, choices=[("", _("All")), *Sample.Type.choices])
    shelf = TextField(label=_("Shelf"), required=False, max_length=60)

    def samples(self, user: User) -> QuerySet[Sample]:
        every = Sample.objects.visible_to(user).order_by("-pk")
        if not self.is_valid():
            return every.none()
        asked = self.cleaned_data
        shown = {
            "": every.filter(project__archived_on=None),
            "expiring": expiry.about_to_expire(user),
            "expired": expiry.lately_expired(user),
            "stored": every.filter(disposed_on=None),
            "disposed": every.filter(disposed_on__isnull=False),
        }
        return shown[asked["show"]].filter(**{name: asked[name] for name in ("type", "shelf") if asked[name]})
