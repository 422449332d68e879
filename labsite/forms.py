"""Form fields that read what people type the way the sheets do."""

from decimal import Decimal
from typing import Any

from django import forms
from django.db import models
from django.utils.translation import gettext_lazy as _

from .dates import NotADate, parse_date
from .numbers import NotANumber, parse_number
from .text import composed, local_number


class TextField(forms.CharField):
    def to_python(self, value: Any) -> str:
        return composed(super().to_python(value) or "")


class NumberField(forms.DecimalField):
    """Takes `2,5` and `2.5` alike."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off"})

    def to_python(self, value: Any) -> Any:
        if value is None or not str(value).strip():
            return None
        try:
            return parse_number(str(value))
        except NotANumber as error:
            raise forms.ValidationError(str(error.message)) from error

    def prepare_value(self, value: Any) -> Any:
        return local_number(f"{value:f}") if isinstance(value, Decimal) else value


class DateField(forms.DateField):
    """Typed day first. A browser's own date box would follow its language, and show 4 May as 05/04."""

    widget = forms.DateInput(format="%d/%m/%Y", attrs={"placeholder": _("dd/mm/yyyy"), "autocomplete": "off"})
    ahead = False

    def to_python(self, value: Any) -> Any:
        if not isinstance(value, str):
            return super().to_python(value)
        try:
            return parse_date(value, ahead=self.ahead) if value.strip() else None
        except NotADate as error:
            raise forms.ValidationError(str(error.message), code="invalid") from error


class DueDateField(DateField):
    """For what is still to come: with no year, it is the next such day."""

    ahead = True


def form_field(field: models.Field[Any, Any], **options: Any) -> forms.Field | None:
    """A ModelForm's `formfield_callback`."""
    if isinstance(field, models.DecimalField):
        options.setdefault("form_class", NumberField)
    elif isinstance(field, models.DateField):
        options.setdefault("form_class", DateField)
    elif type(field) in (models.CharField, models.TextField) and not field.choices:
        options.setdefault("form_class", TextField)
        if isinstance(field, models.TextField):
            options.setdefault("widget", forms.Textarea(attrs={"rows": 2}))
    return field.formfield(**options)
