import json

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from labsite import history
from labsite.access import SUPERVISORS, Request, allow
from labsite.history.recorder import Change
from labsite.sorting import natural_key
from labsite.text import Text
from labsite.web.pages import form_page, posted
from tests_app.models import Package

from .package_forms import PackageForm
from .packages import NINE_PROPERTIES, names_of, save_package


@allow(SUPERVISORS)
def package_list(request: Request) -> HttpResponse:
    own = sorted(Package.objects.visible_to(request.user), key=lambda each: (each.retired, natural_key(each.name)))
    context = {
        "title": Text("Test packages"),
        "usual": (NINE_PROPERTIES.name, names_of(NINE_PROPERTIES.tests)),
        "packages": [(each, names_of(each.tests)) for each in own],
    }
    return render(request, "ordering/packages.html", context)


@allow(SUPERVISORS)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    package = get_object_or_404(Package.objects.visible_to(request.user), pk=pk) if pk else Package()
    title, back = str(package) or Text("Add a package"), reverse("packages")

    def save(form: PackageForm) -> str:
        save_package(request.user, form.instance)
        return back

    form = PackageForm(instance=package, **posted(request))
    return form_page(request, form, save, title=title, back=back, template="ordering/package.html")


@history.describe.register
def _describe(package: Package, change: Change) -> Change:
    if change.field == "tests":
        old, new = ("; ".join(map(str, names_of(json.loads(each or "[]")))) for each in (change.old, change.new))
        change = Change(change.field, old, new)
    return history.describe_field(Package, change)
