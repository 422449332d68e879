from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from labsite.forms import DateField, TextField
from labsite.models import User
from labsite.services import LONGEST_PROSE
from samples.forms import offer
from tests_app.models import Record
from tests_app.ordering.fields import ComingDateField
from tests_app.scope import methods_in_use

from .changes import Changes, possible_testers

AS_IT_IS = _("Leave as it is")
NOBODY = "nobody"


class ReasonForm(forms.Form):
    reason = TextField(label=_("Reason"), max_length=LONGEST_PROSE, help_text=_("Each test's history keeps it."))


class ChangeForm(ReasonForm):
    tested_on = DateField(label=_("Date tested"), required=False)
    tester = forms.ModelChoiceField(User.objects.none(), label=_("Tested by"), required=False, empty_label=AS_IT_IS)
    method = forms.ChoiceField(
        label=_("Method"),
        required=False,
        help_text=_("Readings that the new method lacks leave the sheet, and stay in the history."),
    )
    assignee = forms.ChoiceField(label=_("Assignee"), required=False)
    due_on = ComingDateField(label=_("Due date"), required=False)
    resubmit = forms.BooleanField(
        label=_("Reopen the sheets that are submitted or approved, and submit them again for approval"), required=False
    )

    field_order = ["tested_on", "tester", "method", "assignee", "due_on", "resubmit"]

    def __init__(self, user: User, records: Sequence[Record], **options: Any) -> None:
        super().__init__(**options)
        tests = {record.test for record in records}
        self.methods = {each.id: each for each in methods_in_use().values() if each.test.id in tests}
        self.staff = {str(person.pk): person for person in User.objects.staff()}
        fields: dict[str, Any] = self.fields
        named = ((each.id, f"{each.title} ({each.standard})") for each in self.methods.values())
        fields["method"].choices = [("", AS_IT_IS), *named]
        fields["assignee"].choices = [("", AS_IT_IS), (NOBODY, _("Unassigned")), *self.staff.items()]
        offer(self, "tester", possible_testers())
        if not user.supervises:
            del fields["assignee"], fields["due_on"]
        if all(record.editable and not (record.approved_id or record.return_reason) for record in records):
            del fields["resubmit"]

    def changes(self) -> Changes:
        given = self.cleaned_data
        return Changes(
            tested_on=given["tested_on"],
            tester=given["tester"],
            method=self.methods.get(given["method"]),
            assignee=self.staff.get(given.get("assignee", "")),
            unassign=given.get("assignee") == NOBODY,
            due_on=given.get("due_on"),
        )


class HandOverForm(ReasonForm):
    successor = forms.ModelChoiceField(
        User.objects.none(), label=_("Hand over to"), required=False, empty_label=_("Unassigned")
    )

    field_order = ["successor"]

    def __init__(self, person: User, **options: Any) -> None:
        super().__init__(**options)
        offer(self, "successor", User.objects.staff().exclude(pk=person.pk))
