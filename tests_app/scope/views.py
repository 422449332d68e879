"""The scope's pages. All staff may read them, since a sheet links here; a manager changes them."""

from itertools import groupby
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from labsite import history
from labsite.access import MANAGERS, STAFF, Request, allow
from labsite.history.recorder import Change
from labsite.services import Refused
from labsite.text import Text, local_number
from labsite.web.pages import errors_on, posted
from tests_app import methods
from tests_app.methods import twins
from tests_app.methods.core.method import Method
from tests_app.methods.core.rules import NAME as RULES
from tests_app.models import Adoption, ScopeEntry
from tests_app.services import scope

from .catalogue import Listed, catalogue
from .examples import worked_example
from .forms import AdoptionForm
from .proposals import KindOfWork, proposed_for


@allow(STAFF)
def scope_page(request: Request) -> HttpResponse:
    listed = list(catalogue().values())
    kind = request.GET.get("propose", "") if request.user.manages else ""
    proposal = KindOfWork(kind) if kind in KindOfWork.values else None
    ticked = {each.method.id for each in listed if each.in_use}
    if proposal:  # what the laboratory has adopted for itself is never proposed away
        ticked = {each.method.id for each in listed if each.in_use and each.adoption} | proposed_for(proposal)
    shown = [each for each in listed if each.in_use or each.method.id in ticked]
    context = {
        "title": Text("Methods and scope"),
        "in_use": _by_test(shown),
        "hidden": _by_test([each for each in listed if each not in shown]),
        "count": sum(each.in_use for each in listed),
        "hidden_count": len(listed) - len(shown),
        "waiting": [each for each in listed if each.in_use and each.awaits_adoption],
        "ticked": ticked,
        "kinds": KindOfWork.choices,
        "proposal": proposal,
    }
    return render(request, "scope/scope.html", context)


def _by_test(listed: list[Listed]) -> list[tuple[Text, list[Listed]]]:
    return [(test.name, list(group)) for test, group in groupby(listed, key=lambda each: each.method.test)]


@allow(MANAGERS)
@require_POST
def save_scope(request: Request) -> HttpResponse:
    """Only what the manager changed is applied, so that a page left open undoes no one's later work."""
    ticked, before = set(request.POST.getlist("in_use")), set(request.POST.getlist("was_in_use"))
    kind = request.POST.get("kind_of_work")
    try:
        wanted = {method_id: method_id in ticked for method_id in ticked ^ before}
        scope.set_in_use(request.user, wanted, kind if kind in KindOfWork.values else None)
    except Refused as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, str(Text("Saved. Ordering and sheets now offer the ticked methods.")))
    return redirect("scope")


@allow(STAFF)
def method_page(request: Request, method_id: str) -> HttpResponse:
    listed = _listed(method_id)
    return _method_page(request, listed, AdoptionForm(listed.method, listed.adoption))


@allow(MANAGERS)
def adopt(request: Request, method_id: str) -> HttpResponse:
    listed = _listed(method_id)
    form = AdoptionForm(listed.method, listed.adoption, **posted(request))
    if "try" not in request.POST and form.is_valid():
        with errors_on(form):
            return _onward(request, scope.adopt(request.user, method_id, form.terms(), form.cleaned_data["version"]))
    return _method_page(request, listed, form)


def _listed(method_id: str) -> Listed:
    if (listed := catalogue().get(method_id)) is None:
        raise Http404
    return listed


def _method_page(request: Request, listed: Listed, form: AdoptionForm) -> HttpResponse:
    method_id = listed.method.id
    action = reverse("scope-adopt", args=[method_id], query={"onward": 1} if "onward" in request.GET else None)
    entry = ScopeEntry.objects.visible_to(request.user).filter(method_id=method_id).first()
    origin = methods.methods()[twins.origin_id(method_id)]
    return _page(request, form, title=listed.name, listed=listed, entry=entry, origin=origin, action=action)


@allow(MANAGERS)
def twin_page(request: Request, method_id: str) -> HttpResponse:
    if (origin := methods.methods().get(method_id)) is None:
        raise Http404
    form = AdoptionForm(twins.designated(method_id + twins.SEPARATOR, ""), None, **posted(request))
    if "try" not in request.POST and form.is_valid():
        with errors_on(form):
            return _onward(request, scope.adopt_twin(request.user, method_id, form.terms()))
    return _page(request, form, title=Text("Adopt under another designation"), origin=origin, action=request.path)


def _page(request: Request, form: AdoptionForm, **context: Any) -> HttpResponse:
    """While the manager types, only the example is asked for again."""
    try:
        rules, errors = scope.checked_rules(form.method, form.typed_rules(), form.rules_before), []
    except ValidationError as error:
        rules = form.rules_before
        errors = [(_label(form.method, path), problems[0]) for path, problems in error.message_dict.items()]
    context |= {"form": form, "method": form.method, "rule_errors": errors, **worked_example(form.method, rules)}
    return render(request, "scope/example.html" if "try" in request.POST else "scope/method.html", context)


def _onward(request: Request, adoption: Adoption) -> HttpResponse:
    """A new laboratory has a dozen to adopt, and goes from each to the next."""
    listed = catalogue()
    adopted = listed[adoption.entry.method_id]
    messages.success(
        request, str(Text("Adopted: {method}, version {number}.", method=adopted.name, number=adoption.number))
    )
    waiting = next((each for each in listed.values() if each.in_use and each.awaits_adoption), None)
    if adoption.number == 1 and waiting and "onward" in request.GET:
        return redirect(reverse("scope-method", args=[waiting.method.id], query={"onward": 1}))
    return redirect("scope" if "onward" in request.GET else adoption.entry)


def _label(method: Method, path: str) -> str:
    name = path.removeprefix(f"{RULES}.")
    return next((str(rule.label) for rule in method.all_rules if rule.name == name), path)


@history.describe.register
def _describe(entry: ScopeEntry, change: Change) -> Change:
    if change.field == scope.FINGERPRINT:
        return Change(str(Text("Fingerprint of the content")), "", change.new[:16])
    if change.field == "number":
        return change._replace(field=str(Text("Version")))
    if change.field.startswith(f"{RULES}."):
        label = _label(twins.designated(entry.method_id, ""), change.field)
        return Change(label, local_number(change.old), local_number(change.new))
    return history.describe_field(Adoption, change)
