"""Takes withdrawn figures out of what tables and exports read, with whatever other sheets worked out from them."""

from collections import defaultdict
from collections.abc import Iterable
from copy import copy
from dataclasses import replace

from samples.models import Project
from tests_app.methods.core.method import to_json
from tests_app.models import Borrowing, Revision
from tests_app.properties.counting import Count, Source
from tests_app.properties.derived import Derived
from tests_app.sheets import paths

from .models import withdrawn_revisions


class Withdrawn:
    def __init__(self, project: Project) -> None:
        self.revisions = withdrawn_revisions(project.pk)
        self._copies: defaultdict[int, list[str]] = defaultdict(list)
        if self.revisions:
            revisions = Revision.objects.filter(pk__in=self.revisions).values_list("pk", "record", "record__approved")
            # A record that has been amended and approved since lends its new figure, which is not withdrawn.
            lenders = {record for pk, record, approved in revisions if approved in (pk, None)}
            for each in Borrowing.objects.filter(source__in={record for _, record, _ in revisions}):
                if each.source_id in lenders or each.source_changed:  # a stale copy is still the old figure
                    self._copies[each.revision_id].append(each.path)

    def touches(self, revision: Revision) -> bool:
        return revision.pk in self.revisions or revision.pk in self._copies

    def cleared(self, derived: Derived) -> Derived:
        """The same object if it has lost nothing. A repeat that was set aside does not take the lost one's place."""
        lists = (derived.count.counting, derived.count.awaiting_choice, derived.count.set_aside)
        if not any(self.touches(source.revision) for sources in lists for source in sources):
            return derived
        return replace(derived, count=Count(*map(self._cleared, lists)))

    def _cleared(self, sources: Iterable[Source]) -> list[Source]:
        standing = (source for source in sources if source.revision.pk not in self.revisions)
        return [kept for source in standing if (kept := self._without_copies(source))]

    def _without_copies(self, source: Source) -> Source | None:
        """It keeps the results that come out the same without the withdrawn figure."""
        if source.revision.pk not in self._copies:
            return source
        revision = copy(source.revision)
        revision.readings = paths.with_values(revision.readings, dict.fromkeys(self._copies[revision.pk], ""))
        outcome = revision.method.run(revision.readings, version=revision.calculation_version)
        if outcome.problems:
            return None
        results = to_json(outcome.results)
        revision.results = {name: old if results.get(name) == old else None for name, old in revision.results.items()}
        revision.reported = {name: old for name, old in revision.reported.items() if outcome.reported.get(name) == old}
        return replace(source, revision=revision)
