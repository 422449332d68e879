import re
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from labsite.forms import TextField, form_field
from labsite.models import User
from labsite.numbers import NotANumber, parse_number, plain
from labsite.text import local_number
from reports.models import ColumnSet
from samples.models import Project
from tests_app.properties.values import PROPERTIES

from .columns import IDENTITY_COLUMNS, by_family
from .layouts import PRESETS, STATISTICS, Layout, Preset, settings_of

ALWAYS_SHOWN = ("borehole", "field_number")
NAMING = [field.name for field in Project._meta.fields if field.name.startswith("names_by_")]
OF_PROJECT = ("stress_unit", "dry_density_places", "leading_names", *NAMING)


def presets(user: User) -> dict[str, Preset]:
    own = ColumnSet.objects.visible_to(user).filter(offered=True)
    return PRESETS | {str(each.pk): Preset(each.name, each.layout) for each in own}


class SizesField(forms.CharField):
    """A list such as `2; 0,5; 0,1`. A comma parts two sizes only if a space follows it."""

    def prepare_value(self, value: Any) -> Any:
        return value if isinstance(value, str | None) else "; ".join(local_number(plain(size)) for size in value)

    def clean(self, value: Any) -> tuple[float, ...]:
        typed = filter(None, re.split(r",?\s+|;", super().clean(value)))
        try:
            return tuple(sorted({float(parse_number(size)) for size in typed}, reverse=True))
        except NotANumber as error:
            raise forms.ValidationError(str(error.message)) from error


def _ticks(label: Any, choices: Any) -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(label=label, choices=choices, required=False, widget=forms.CheckboxSelectMultiple)


class LayoutForm(forms.Form):
    seen = forms.IntegerField(widget=forms.HiddenInput, required=False)
    cuts = SizesField(
        label=_("Sizes at which the grading is cut into bands (mm)"),
        help_text=_("Part them with semicolons. With none, the table has no size bands."),
        required=False,
        max_length=400,
    )
    keep_as = TextField(
        label=_("Also keep these choices as a set, named"),
        help_text=_("Any project can then start from it. A set of the same name is replaced."),
        required=False,
        max_length=80,
    )

    def __init__(self, project: Project, start: Preset | None, **options: Any) -> None:
        settings = settings_of(project)
        self.old = settings.layout
        initial: dict[str, Any] = {**self.old.as_json(), "seen": settings.number}
        initial |= {name: getattr(project, name) for name in OF_PROJECT}
        if start:
            initial |= dict.fromkeys(NAMING, False) | start.choices
        initial["properties"] = [name for name in PROPERTIES if name not in initial["hidden"]]
        initial["identity"] = [key for key in initial["identity"] if key not in ALWAYS_SHOWN]
        super().__init__(initial=initial, **options)
        identity = [(key, column.heading) for key, column in IDENTITY_COLUMNS.items() if key not in ALWAYS_SHOWN]
        self.fields["identity"] = _ticks(_("Beside the borehole and the sample number"), identity)
        self.fields["properties"] = _ticks("", [(name, name) for name in PROPERTIES])
        self.fields["statistics"] = _ticks(_("Statistics under each layer"), list(STATISTICS.items()))
        for name in OF_PROJECT:
            self.fields[name] = form_field(Project._meta.get_field(name))  # type: ignore[arg-type, assignment]

    def families(self) -> list[tuple[Any, list[tuple[Any, bool]]]]:
        """The properties under their headings, each with whether it is ticked."""
        ticked = self["properties"].value() or ()
        return [(title, [(each, each.name in ticked) for each in own]) for title, own in by_family(PROPERTIES)]

    def naming(self) -> list[forms.BoundField]:
        return [self[name] for name in NAMING]

    def layout(self) -> Layout:
        chosen = self.cleaned_data
        return replace(
            self.old,
            identity=tuple(key for key in IDENTITY_COLUMNS if key in (*ALWAYS_SHOWN, *chosen["identity"])),
            cuts=chosen["cuts"],
            hidden=_in_order(self.old.hidden, set(PROPERTIES) - set(chosen["properties"])),
            statistics=tuple(name for name in STATISTICS if name in chosen["statistics"]),
        )

    def of_project(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in OF_PROJECT}


def _in_order(old: tuple[str, ...], names: set[str]) -> tuple[str, ...]:
    """The old list itself if it says the same, so that saving an untouched form is no change."""
    return old if names == set(old) & PROPERTIES.keys() else tuple(sorted(names))
