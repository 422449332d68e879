from datetime import date
from typing import Any

from django import forms
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from labsite.forms import DateField, TextField
from labsite.models import User
from samples.forms import offer
from samples.models import Borehole, Layer, Project, Sample
from tests_app import methods
from tests_app.methods.core.method import Method
from tests_app.models import Record, State
from tests_app.services.orders import default_method

from . import expiry


def _test_choices() -> list[tuple[str, str]]:
    return [(test.id, str(test.name)) for test in methods.tests().values()]


def _named(method: Method) -> str:
    return ", ".join(filter(None, (method.standard, str(method.name))))


def _method_fields(project: Project, *, required: bool) -> dict[str, forms.Field]:
    return {
        test_id: forms.ChoiceField(
            label=name,
            choices=[(each.id, _named(each)) for each in methods.methods().values() if each.test.id == test_id],
            initial=default_method(project, test_id).id,
            required=required,
        )
        for test_id, name in _test_choices()
    }


class StandardsForm(forms.Form):
    def __init__(self, project: Project, **options: Any) -> None:
        super().__init__(**options)
        self.fields |= _method_fields(project, required=True)


class OrderForm(forms.Form):
    tests = forms.MultipleChoiceField(
        choices=_test_choices,
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": _("Tick at least one test.")},
    )
    assignee = forms.ModelChoiceField(
        User.objects.none(), label=_("Assignee"), required=False, empty_label=_("Unassigned")
    )
    due_on = DateField(label=_("Due date"), required=False)
    beside_other_methods = forms.BooleanField(
        label=_("Also order a test where the sample has it by another method"), required=False
    )

    def __init__(self, project: Project, **options: Any) -> None:
        super().__init__(**options)
        self.project = project
        self.fields |= _method_fields(project, required=False)
        offer(self, "assignee", User.objects.staff())

    def clean_due_on(self) -> date | None:
        day = self.cleaned_data["due_on"]
        if day and day < timezone.localdate():
            raise forms.ValidationError(_("This day has already passed."))
        return day

    def rows(self) -> list[tuple[Any, forms.BoundField]]:
        """Each test's tick box, with its choice of method."""
        return [(box, self[box.data["value"]]) for box in self["tests"]]

    def wanted(self) -> list[Method]:
        return [
            methods.methods().get(self.cleaned_data[test]) or default_method(self.project, test)
            for test in methods.tests()
            if test in self.cleaned_data["tests"]
        ]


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
        live = records.exclude(state=State.CANCELLED)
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
            "": every,
            "expiring": expiry.about_to_expire(user),
            "expired": expiry.lately_expired(user),
            "stored": every.filter(disposed_on=None),
            "disposed": every.filter(disposed_on__isnull=False),
        }
        return shown[asked["show"]].filter(**{name: asked[name] for name in ("type", "shelf") if asked[name]})
