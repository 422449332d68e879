from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from labsite.forms import TextField
from labsite.numbers import LONGEST, plain
from labsite.services import LONGEST_PROSE
from labsite.text import Text, local_number
from tests_app.methods.core.method import Method
from tests_app.methods.core.readings import join
from tests_app.methods.core.rules import NAME as RULES
from tests_app.methods.core.rules import Rule
from tests_app.methods.twins import is_twin
from tests_app.models import Adoption
from tests_app.models.scope import LONGEST_DESIGNATION, LONGEST_FORM_CODE
from tests_app.services.scope import Terms

from .rules import rules_of, same_value


@dataclass(frozen=True)
class RuleLine:
    rule: Rule
    field: forms.BoundField

    @property
    def differs(self) -> bool:
        return not same_value(self.field.value(), self.rule.proposal)

    @property
    def range(self) -> Text:
        quantity = self.rule.quantity
        ends = {"low": Decimal(plain(quantity.low)), "high": Decimal(plain(quantity.high))}
        return Text("over {low}, up to {high}", **ends) if quantity.above_low else Text("{low} to {high}", **ends)


class AdoptionForm(forms.Form):
    """The service judges the rules, so that this page and the API refuse the same things in the same words."""

    version = forms.IntegerField(widget=forms.HiddenInput, min_value=0)
    designation = TextField(
        label=_("Designation"),
        max_length=LONGEST_DESIGNATION,
        help_text=_("As reports will cite it, with its year, such as AASHTO T 265-22."),
    )
    form_code = TextField(
        label=_("Form code"),
        max_length=LONGEST_FORM_CODE,
        required=False,
        help_text=_("Printed on this method's result sheets. Left blank, they carry the laboratory's general one."),
    )
    note = TextField(
        label=_("Note"),
        max_length=LONGEST_PROSE,
        required=False,
        widget=forms.Textarea(attrs={"rows": 2}),
        help_text=_("For the history: which copy of the standard you compared, or why a rule changed."),
    )
    compared = forms.BooleanField(
        label=_("I have compared the formulas and the rules with the laboratory's copy of the standard"),
        error_messages={"required": _("Tick this to confirm.")},
    )

    def __init__(self, method: Method, adoption: Adoption | None, **options: Any) -> None:
        self.method, self.rules_before = method, rules_of(method, adoption)
        initial = {
            "version": adoption.number if adoption else 0,
            "designation": method.standard,
            "form_code": adoption.form_code if adoption else method.form_code,
            **{join(RULES, name): local_number(value) for name, value in self.rules_before.items()},
        }
        super().__init__(initial=initial, **options)
        if not is_twin(method.id):
            del self.fields["designation"]
        self.adjustable = method.all_rules if RULES in method.readings.fields else ()
        box = forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off", "class": "cell cell-number"})
        for rule in self.adjustable:
            self.fields[join(RULES, rule.name)] = TextField(required=False, max_length=LONGEST, widget=box)

    def limits(self) -> list[RuleLine]:
        return [self._line(rule) for rule in self.adjustable if rule in self.method.rules]

    def digits(self) -> list[RuleLine]:
        return [self._line(rule) for rule in self.adjustable if rule not in self.method.rules]

    def digits_need_attention(self) -> bool:
        return not self.limits() or any(line.differs or line.field.errors for line in self.digits())

    def typed_rules(self) -> dict[str, str]:
        sent = {rule.name: join(RULES, rule.name) for rule in self.adjustable}
        return {name: self.data[key] for name, key in sent.items() if key in self.data}

    def terms(self) -> Terms:
        given = self.cleaned_data
        return Terms(self.typed_rules(), given.get("designation"), given["form_code"], given["note"])

    def _line(self, rule: Rule) -> RuleLine:
        return RuleLine(rule, self[join(RULES, rule.name)])
