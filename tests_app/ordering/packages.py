"""Named sets of tests, and which of their tests make sense for a sample."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.core.exceptions import ValidationError

from labsite.access import SUPERVISORS
from labsite.history import recorder
from labsite.models import User
from labsite.services import service
from labsite.sorting import natural_key
from labsite.text import Text, name_key
from samples.models import Project, Sample
from tests_app import methods
from tests_app.methods.core.method import Method
from tests_app.models import Package
from tests_app.scope import known_methods, methods_in_use
from tests_app.services.orders import default_method
from tests_app.sheets.assessment import NEEDS_INTACT_SOIL

# The properties of a soil as it lay in the ground, and those that take more soil than an undisturbed sample holds.
OF_THE_STRUCTURE = {
    *("bulk_density", "cohesion", "a_1_2", "preconsolidation"),
    *("unconfined_strength", "uu_cohesion", "cu_cohesion"),
}
OF_A_BULK_SAMPLE = {"max_dry_density"}


@dataclass(frozen=True)
class TestSet:
    """A package as it is offered. Each of `tests` is a method's id, or a test's id for the project's method."""

    __test__ = False  # not pytest's

    key: str
    name: Text | str
    tests: tuple[str, ...]

    def methods_for(self, project: Project, in_use: Mapping[str, Method]) -> list[Method]:
        usable = {method.test.id for method in in_use.values()}
        found = (default_method(project, each) if each in usable else in_use.get(each) for each in self.tests)
        return [method for method in found if method]

    def not_in_use(self, in_use: Mapping[str, Method]) -> list[Text | str]:
        usable = {*in_use, *(method.test.id for method in in_use.values())}
        return names_of([each for each in self.tests if each not in usable])


NINE = Text("The 9 usual properties")
NINE_PROPERTIES = TestSet(
    "nine", NINE, ("grading", "moisture", "bulk_density", "particle_density", "limits", "shear", "compression")
)


def on_offer(user: User) -> dict[str, TestSet]:
    own = sorted(Package.objects.visible_to(user).filter(retired=False), key=lambda each: natural_key(each.name))
    sets = [NINE_PROPERTIES, *(TestSet(str(each.pk), each.name, tuple(each.tests)) for each in own)]
    return {each.key: each for each in sets}


def names_of(tests: list[str] | tuple[str, ...]) -> list[Text | str]:
    names: dict[str, Text | str] = {test.id: test.name for test in methods.tests().values()}
    if not names.keys() >= set(tests):
        names |= {method.id: f"{method.title} ({method.standard})" for method in known_methods().values()}
    return [names.get(each, each) for each in tests]


def unfit_for(sample: Sample, method: Method) -> Text | None:
    """Why a package leaves this test out. It can still be ordered by hand, for a remoulded specimen."""
    if not method.standard:  # values from elsewhere, for which no soil is tested here
        return None
    gives = method.gives.keys()
    if sample.type == Sample.Type.DISTURBED and gives & OF_THE_STRUCTURE:
        return Text("It needs an undisturbed sample.")
    if sample.type == Sample.Type.UNDISTURBED:
        if sample.wrapping_torn and gives & (OF_THE_STRUCTURE | NEEDS_INTACT_SOIL):
            return Text("The wrapping was torn, so the soil is no longer as it was in the ground.")
        if gives & OF_A_BULK_SAMPLE:
            return Text("It needs a bulk sample of disturbed soil.")
    return None


@service(SUPERVISORS)
def save_package(actor: User, package: Package) -> Package:
    stored = Package.objects.filter(pk=package.pk).first()
    known = {*methods_in_use(), *methods.tests(), *(stored.tests if stored else ())}
    if not package.tests or not known.issuperset(package.tests):
        raise ValidationError({"tests": str(Text("Tick at least one test."))})
    others = Package.objects.exclude(pk=package.pk).values_list("name", flat=True)
    if name_key(package.name) in map(name_key, (*others, *NINE.in_every_language().values())):
        raise ValidationError({"name": str(Text("Another package has this name."))})
    return recorder.save(actor, package)
