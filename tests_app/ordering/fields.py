from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from labsite.forms import DueDateField


class ComingDateField(DueDateField):
    """A due date that is being set now."""

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and value < timezone.localdate():
            raise forms.ValidationError(_("This day has already passed."))
