from django import forms
from django.utils.translation import gettext_lazy as _

from labsite.forms import DueDateField
from labsite.models import User


class AssignmentForm(forms.Form):
    assignee = forms.ModelChoiceField(
        User.objects.staff(), label=_("Assignee"), required=False, empty_label=_("Unassigned")
    )
    due_on = DueDateField(label=_("Due date"), required=False)
