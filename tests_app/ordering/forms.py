from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from django import forms
from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext_lazy as _

from labsite.forms import TextField
from labsite.models import User
from labsite.text import Text
from samples.forms import offer
from samples.models import Borehole, Layer, Project, Sample
from tests_app import methods
from tests_app.methods.core.method import Method
from tests_app.models import Record, State
from tests_app.scope import methods_in_use
from tests_app.services.orders import default_method

from . import expiry
from .fields import ComingDateField
from .packages import TestSet, names_of


def _named(method: Method) -> str:
    return ", ".join(filter(None, (method.standard, str(method.name))))


def methods_by_test() -> dict[str, list[Method]]:
    """The methods in use."""
    found = defaultdict(list)
    for method in methods_in_use().values():
        found[method.test.id].append(method)
    return found


def method_field(label: Text, offered: list[Method], initial: Method, *, required: bool) -> forms.ChoiceField:
    choices = [(each.id, _named(each)) for each in offered]
    return forms.ChoiceField(label=str(label), choices=choices, initial=initial.id, required=required)


class StandardsForm(forms.Form):
    def __init__(self, project: Project, **options: Any) -> None:
        super().__init__(**options)
        for test_id, offered in methods_by_test().items():
            usual = default_method(project, test_id)
            self.fields[test_id] = method_field(usual.test.name, offered, usual, required=True)


class TestsForm(forms.Form):
    """A line for each test in use, with a tick box and a choice of method."""

    __test__ = False  # not pytest's

    tests = forms.MultipleChoiceField(widget=forms.CheckboxSelectMultiple, required=False)

    def add_lines(self, lines: dict[str, forms.ChoiceField]) -> None:
        self.fields |= lines
        self.fields["tests"].choices = [(key, field.label) for key, field in lines.items()]  # type: ignore[attr-defined]

    def rows(self) -> list[tuple[Any, forms.BoundField]]:
        """Each test's tick box, with its choice of method."""
        return [(box, self[box.data["value"]]) for box in self["tests"]]

    def ticked(self) -> list[str]:
        return [box.data["value"] for box in self["tests"] if box.data["value"] in self.cleaned_data.get("tests", ())]


def lines_of(offered: list[Method], usual: Method) -> Iterator[tuple[str, Text, list[Method], Method]]:
    """A test's own line, and one more for each other part of the soil that has methods of its own."""
    yield usual.test.id, usual.test.name, offered, usual
    parts = list(dict.fromkeys(each.part for each in (usual, *offered) if each.part))
    for part in parts[1:]:
        own = [each for each in offered if each.part == part]
        yield f"{usual.test.id}-{part}", own[0].title, own, own[0]


class OrderForm(TestsForm):
    package = forms.ChoiceField(required=False)
    assignee = forms.ModelChoiceField(
        User.objects.none(), label=_("Assignee"), required=False, empty_label=_("Unassigned")
    )
    due_on = ComingDateField(label=_("Due date"), required=False)
    beside_other_methods = forms.BooleanField(
        label=_("Also order a test where the sample has it by another method"), required=False
    )

    def __init__(self, project: Project, packages: Mapping[str, TestSet] | None = None, **options: Any) -> None:
        super().__init__(**options)
        self.project, self.packages, self.in_use = project, packages or {}, methods_in_use()
        self.fields["package"].choices = [(key, key) for key in self.packages]  # type: ignore[attr-defined]
        self.add_lines(
            {
                key: method_field(label, choices, usual, required=False)
                for test_id, offered in methods_by_test().items()
                for key, label, choices, usual in lines_of(offered, default_method(project, test_id))
            }
        )
        offer(self, "assignee", User.objects.staff())

    def clean(self) -> None:
        if not (self.cleaned_data.get("tests") or self.cleaned_data.get("package") or self.errors):
            self.add_error("tests", _("Tick at least one test."))

    def package_rows(self) -> list[tuple[TestSet, list[Text | str]]]:
        return [(each, names_of(each.tests)) for each in self.packages.values()]

    def chosen_package(self) -> TestSet | None:
        return self.packages.get(self.cleaned_data["package"])

    def wanted(self) -> list[Method]:
        """What was ticked by hand."""
        return [self.in_use[self.cleaned_data[key] or self.fields[key].initial] for key in self.ticked()]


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
