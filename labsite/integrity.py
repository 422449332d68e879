"""The guard on the history, and the checks that know nothing of soil."""

from collections.abc import Iterator

from django.apps import apps

from .filestore import Unreachable
from .history import recorder
from .models import Event
from .operations import stored_files, triggers
from .operations.verifying import check
from .text import Text

triggers.register(triggers.Guard(Event, "The history cannot be changed"))


@check
def guards_are_in_place() -> Iterator[Text]:
    for trigger in triggers.missing():
        yield Text("The guard {name} is missing or altered. `soillab migrate` puts it back.", name=trigger.name)


@check
def history_is_one_chain() -> Iterator[Text]:
    expected, after_gaps = 1, set()
    for position in Event.objects.values_list("pk", flat=True).iterator():
        if position > expected:
            yield Text("Entries {first} to {last} of the history are missing.", first=expected, last=position - 1)
            after_gaps.add(position)
        expected = position + 1
    for event in recorder.broken_links():
        if event.position not in after_gaps:
            yield Text("Entry {position} of the history does not match its hash.", position=event.position)


@check
def files_match_their_hashes() -> Iterator[Text]:
    try:
        for file in stored_files.named_by(apps.get_models()):
            if fault := file.fault(stored_files.digest_of(file.name)):
                yield fault
    except Unreachable as error:
        yield Text("The file store cannot be reached, so its files were not checked: {cause}", cause=str(error))
