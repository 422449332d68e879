"""A manager's decisions on the laboratory's methods: which are in use, and under which designation and rules."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError

from labsite.access import MANAGERS
from labsite.history import recorder
from labsite.history.recorder import Action, Change
from labsite.models import Laboratory, User
from labsite.numbers import parse_number
from labsite.services import Refused, Stale, prose, service
from labsite.text import Text, name_key
from tests_app import methods
from tests_app.methods import twins
from tests_app.methods.core.fields import MISSING
from tests_app.methods.core.method import Method
from tests_app.methods.core.readings import Problem, Typed, Unavailable, as_text, is_blank, join
from tests_app.methods.core.rules import NAME as RULES
from tests_app.models import Adoption, Record, ScopeEntry, State
from tests_app.scope.catalogue import catalogue
from tests_app.scope.rules import latest_adoption, needs_adoption, rules_of

from .storing import copies_of, finish, recalculate, with_sheet

ADOPTED = Action("method.adopted", Text("Adopted"))
PUT_IN_USE = Action("method.put_in_use", Text("Put in use"))
HIDDEN = Action("method.hidden", Text("Hidden from the lists"))
FINGERPRINT = "fingerprint"
NO_SUCH_METHOD = Text("There is no such method.")


@dataclass(frozen=True)
class Terms:
    """
    What a manager confirms. Whatever is left out stays as last adopted, or else as proposed. A rule that is given
    blank is unset, which only one with no proposal can be. Only a twin takes a `designation`.
    """

    rules: Typed = field(default_factory=dict)
    designation: str | None = None
    form_code: str | None = None
    note: str = ""


@service(MANAGERS)
def set_in_use(actor: User, wanted: Mapping[str, bool], kind_of_work: str | None = None) -> None:
    """Hiding a method only shortens the lists: its records go on as they were."""
    before = catalogue()
    if wanted.keys() - before.keys():
        raise Refused(NO_SUCH_METHOD)
    if kind_of_work:
        laboratory = Laboratory.current()
        laboratory.kind_of_work = kind_of_work
        recorder.save(actor, laboratory)
    for method_id, proposed in catalogue().items():
        was = before[method_id].in_use
        in_use = wanted.get(method_id, was)
        if in_use != was or in_use != proposed.in_use:
            entry, _ = ScopeEntry.objects.update_or_create(method_id=method_id, defaults={"in_use": in_use})
            if in_use != was:
                recorder.log(actor, PUT_IN_USE if in_use else HIDDEN, entry)
    if not any(each.in_use for each in catalogue().values()):
        raise Refused(Text("At least one method must stay in use."))


@service(MANAGERS)
def adopt(actor: User, method_id: str, terms: Terms | None = None, version: int | None = None) -> Adoption:
    """The next version, after the `version` that the manager saw (0 for none). The first puts the method in use."""
    if (listed := catalogue().get(method_id)) is None:
        raise Refused(NO_SUCH_METHOD)
    if version is not None and version != (listed.adoption.number if listed.adoption else 0):
        raise Stale(Text("Someone else has adopted this method meanwhile. Look at it again."))
    entry, _ = ScopeEntry.objects.get_or_create(method_id=method_id, defaults={"in_use": listed.in_use})
    adoption = _adopt(actor, entry, listed.method, terms or Terms())
    if adoption.number == 1:
        set_in_use(actor, {method_id: True})
        _judge_waiting_sheets(actor, listed.method)
    return adoption


@service(MANAGERS)
def adopt_twin(actor: User, method_id: str, terms: Terms) -> Adoption:
    """The calculation of a declared method, as a method of its own under the designation in `terms`."""
    if method_id not in methods.methods():
        raise Refused(NO_SUCH_METHOD)
    earlier = ScopeEntry.objects.filter(method_id__startswith=method_id + twins.SEPARATOR).count()
    entry = ScopeEntry.objects.create(method_id=f"{method_id}{twins.SEPARATOR}{earlier + 2}")
    return _adopt(actor, entry, twins.designated(entry.method_id, ""), terms)


@service(MANAGERS)
def adopt_as_proposed(actor: User, method_ids: list[str], note: str = "") -> list[Adoption]:
    """Those of them that await adoption. For made-up laboratories: a real one compares each with its standard."""
    waiting = [each.method.id for each in catalogue().values() if each.awaits_adoption]
    return [adopt(actor, method_id, Terms(note=note)) for method_id in waiting if method_id in method_ids]


def checked_rules(method: Method, given: Typed, before: Mapping[str, str]) -> dict[str, str]:
    """All of a method's rules in the form to store, or a `ValidationError` by each one's path."""
    if RULES not in method.readings.fields:
        if given:
            message = Text(
                "The standard's text fixes this method's rules. Adopt it under another designation to set them."
            )
            raise ValidationError({RULES: str(message)})
        return {}
    typed, problems = {**before, **given}, list[Problem]()
    with suppress(Unavailable):
        method.readings.fields[RULES].read(typed, RULES, problems)
    problems += [Problem(join(RULES, name), MISSING) for name in method.proposed_rules if is_blank(typed[name])]
    if problems:
        raise ValidationError({each.field: str(each.message) for each in problems})
    return {name: f"{parse_number(as_text(value)):f}" for name, value in typed.items() if not is_blank(value)}


def _adopt(actor: User, entry: ScopeEntry, method: Method, terms: Terms) -> Adoption:
    last = latest_adoption(entry.method_id)
    form_code = last.form_code if last else method.form_code
    adoption = Adoption(
        entry=entry,
        number=last.number + 1 if last else 1,
        designation=_designation(method, terms),
        form_code=form_code if terms.form_code is None else _one_line(terms.form_code),
        rules=checked_rules(method, terms.rules, rules_of(method, last)),
        note=prose(terms.note),
        adopted_by=actor,
        adopted_by_name=str(actor),
    )
    adoption.clean_fields(exclude=[RULES])
    changes = _changes(method, last, adoption)
    if last and not (changes or adoption.note):
        raise Refused(Text("Nothing differs from the version in force."))
    adoption.save()
    entry.adoption = adoption
    entry.save()
    numbered = [Change("number", "", str(adoption.number)), Change(FINGERPRINT, "", adoption.fingerprint())]
    recorder.log(actor, ADOPTED, entry, [*changes, *numbered], adoption.note)
    return adoption


def _designation(method: Method, terms: Terms) -> str:
    wanted = method.standard if terms.designation is None else _one_line(terms.designation)
    origin = twins.origin_id(method.id)
    others = (each.method for each in catalogue().values() if each.method.id != method.id)
    taken = {name_key(other.standard) for other in others if twins.origin_id(other.id) == origin}
    if not twins.is_twin(method.id):
        objection = wanted != method.standard and Text("To use another designation, adopt this calculation under it.")
    elif not wanted:
        objection = MISSING
    else:
        objection = name_key(wanted) in taken and Text("This calculation already has that designation.")
    if objection:
        raise ValidationError({"designation": str(objection)})
    return wanted


def _one_line(text: str) -> str:
    return " ".join(prose(text).split())


def _changes(method: Method, last: Adoption | None, adoption: Adoption) -> list[Change]:
    """A first adoption is compared with the proposals."""
    changes = recorder.differences(last, adoption, only=("designation", "form_code"))
    old, new = rules_of(method, last), adoption.rules
    rules = (Change(join(RULES, name), old.get(name, ""), new.get(name, "")) for name in {**old, **new})
    return changes + [change for change in rules if change.old != change.new]


def _judge_waiting_sheets(actor: User, method: Method) -> None:
    """They were submitted under the proposals. No one has signed them, and they must be judged by the adopted rules."""
    waiting = Record.objects.filter(state=State.SUBMITTED, current__method_id=method.id)
    for key in waiting.values_list("pk", flat=True) if needs_adoption(method) else ():
        record = with_sheet(waiting).get(pk=key)
        recalculate(actor, record, copies_of(record.revision))
        if record.revision.deviation_reason and not record.revision.failures:
            record.revision.deviation_reason = ""
            record.revision.save()
        finish(actor, record)
