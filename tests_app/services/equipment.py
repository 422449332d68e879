"""Keeping the equipment register. Open sheets follow a change to it. Signed ones are flagged, and never altered."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import timezone

from labsite.access import STAFF, SUPERVISORS
from labsite.history import recorder
from labsite.history.recorder import Action, Change
from labsite.models import User
from labsite.services import Refused, prose, require, service
from labsite.text import Text, composed
from samples.storage import add_months
from tests_app import methods
from tests_app.methods.core.method import Kind, to_json
from tests_app.methods.core.readings import Typed, is_blank
from tests_app.models import Calibration, Equipment, ItemUse, Record
from tests_app.models.equipment import item_key
from tests_app.models.records import EDITABLE
from tests_app.sheets import paths
from tests_app.sheets.assessment import assess
from tests_app.sheets.editing import storable

from .storing import copies_flagged, copies_of, finish, fresh, recalculate

CALIBRATED = Action("equipment.calibrated", Text("Calibration entered"))
VOIDED = Action("equipment.voided", Text("Calibration voided"))
COPY_KEPT = Action("record.calibration_kept", Text("Result kept although a calibration changed"))

EARLIEST = date(1990, 1, 1)  # an earlier date is a slip of the year
MOST_AT_ONCE = 500


@service(STAFF)
def save_item(actor: User, item: Equipment) -> Equipment:
    """Any member of staff may add an item. Changing or retiring one is a supervisor's."""
    _kind(item.kind_id)
    item.number = composed(item.number)
    item.clean_fields()
    item.clean()
    stored = Equipment.objects.filter(pk=item.pk).first() if item.pk else None
    if stored:
        require(SUPERVISORS, actor)
        if stored.kind_id != item.kind_id:
            raise Refused(Text("An item's kind cannot change. Retire it, and add another."))
        if stored.key != item.key and stored.uses.exists():
            message = Text("Sheets name this item by its number, so that cannot change. Retire it, and add another.")
            raise ValidationError({"number": str(message)})
    item.validate_constraints()
    item.save()
    if changes := _differences(stored, item):
        recorder.log(actor, recorder.CHANGED if stored else recorder.CREATED, item, changes)
    return item


@service(STAFF)
def calibrate(
    actor: User,
    item: Equipment,
    readings: Typed,
    calibrated_on: date,
    due_on: date | None = None,
    certificate: str = "",
) -> Calibration:
    """Only complete readings are taken. With no `due_on`, it holds for the kind's usual months."""
    calibration = _worked(actor, item, readings, calibrated_on, due_on, certificate)
    calibration.save()
    recorder.log(actor, CALIBRATED, item, _described(calibration))
    _flag_copies(calibration)
    _recalculate_open_sheets(actor, item.kind_id, [item.key])
    return calibration


@service(STAFF)
def calibrate_many(
    actor: User,
    kind_id: str,
    readings_by_number: Mapping[str, Typed],
    calibrated_on: date,
    due_on: date | None = None,
    certificate: str = "",
) -> list[Equipment]:
    """Calibrates all or none, adding the items that the register lacks. Returns those that it added."""
    kind = _kind(kind_id)
    if len(readings_by_number) > MOST_AT_ONCE:
        raise Refused(Text("There can be at most {most} rows.", most=MOST_AT_ONCE))
    numbers = {item_key(number): number for number in readings_by_number}
    if len(numbers) < len(readings_by_number):
        raise Refused(Text("Two rows have the same number."))
    known = {item.key: item for item in Equipment.objects.filter(kind_id=kind.id, key__in=numbers)}
    added = [
        Equipment(kind_id=kind.id, number=composed(number), key=key)
        for key, number in numbers.items()
        if key not in known
    ]
    for item in added:
        item.clean_fields()
    Equipment.objects.bulk_create(added)
    calibrations = Calibration.objects.bulk_create(
        _worked(actor, item, readings_by_number[numbers[item.key]], calibrated_on, due_on, certificate)
        for item in [*known.values(), *added]
    )
    recorder.log_many(actor, recorder.CREATED, [(item, _differences(None, item)) for item in added])
    recorder.log_many(actor, CALIBRATED, [(each.equipment, _described(each)) for each in calibrations])
    for calibration in calibrations[: len(known)]:
        _flag_copies(calibration)
    _recalculate_open_sheets(actor, kind.id, list(numbers))
    return added


@service(SUPERVISORS)
def void(actor: User, calibration: Calibration, reason: str) -> Calibration:
    calibration = Calibration.objects.get(pk=calibration.pk)
    if calibration.void_reason:
        raise Refused(Text("This calibration is void already."))
    calibration.void_reason = _reason(reason)
    calibration.save(update_fields=["void_reason"])
    which = Change("calibrated_on", calibration.calibrated_on.isoformat(), "")
    recorder.log(actor, VOIDED, calibration.equipment, [which], calibration.void_reason)
    _flag_copies(calibration)
    _recalculate_open_sheets(actor, calibration.equipment.kind_id, [calibration.equipment.key])
    return calibration


@service(SUPERVISORS)
def keep_copies(actor: User, uses: Iterable[ItemUse], reason: str) -> None:
    """Dismiss flags. One returns if the calibration in force on its test date changes again."""
    flagged = ItemUse.objects.flagged().filter(pk__in=[use.pk for use in uses])
    by_record: dict[Record, list[Change]] = defaultdict(list)
    for use in flagged.select_related("revision__record"):
        number = paths.value_at(use.revision.typed, use.path)
        by_record[use.revision.record].append(Change(use.path, "", number))
    if not by_record:
        raise Refused(Text("No flagged test was chosen, or its flag is gone already."))
    recorder.log_many(actor, COPY_KEPT, by_record.items(), _reason(reason))
    flagged.update(superseded=False)
    copies_flagged.send(ItemUse)


def usual_due_date(kind: Kind, calibrated_on: date) -> date:
    return add_months(calibrated_on, kind.months)


def check_dates(calibrated_on: date, due_on: date | None) -> None:
    if calibrated_on > timezone.localdate():
        raise ValidationError({"calibrated_on": str(Text("This date is in the future."))})
    if calibrated_on < EARLIEST:
        raise ValidationError({"calibrated_on": str(Text("This is too long ago. Check the year."))})
    if due_on and due_on <= calibrated_on:
        raise ValidationError({"due_on": str(Text("This must be after the date calibrated."))})


def _kind(kind_id: str) -> Kind:
    kinds = methods.equipment_kinds()
    if kind_id not in kinds:
        raise Refused(Text("Choose one of: {values}.", values=list(kinds)))
    return kinds[kind_id]


def _reason(given: str) -> str:
    if not (reason := prose(given)):
        raise Refused(Text("Give a reason."))
    return reason


def _differences(stored: Equipment | None, item: Equipment) -> list[Change]:
    return [change for change in recorder.differences(stored, item) if change.field not in ("key", "kind_id")]


def _worked(
    actor: User, item: Equipment, readings: Typed, calibrated_on: date, due_on: date | None, certificate: str
) -> Calibration:
    kind = item.kind
    check_dates(calibrated_on, due_on)
    typed = storable(kind, readings)
    outcome = kind.run(typed)
    if outcome.problems:
        places = paths.describe_problems(kind.readings, outcome.problems)
        raise Refused(Text("The calibration of {item} is not complete. {places}", item=item, places=places))
    if is_blank(typed) and not certificate.strip():
        raise Refused(Text("A calibration needs its certificate's number, or a reading."))
    calibration = Calibration(
        equipment=item,
        calibrated_on=calibrated_on,
        due_on=due_on or usual_due_date(kind, calibrated_on),
        certificate=prose(certificate),
        readings=typed,
        results=to_json(outcome.results),
        entered_by=actor,
    )
    calibration.clean_fields(exclude=("equipment", "entered_by"))
    return calibration


def _described(calibration: Calibration) -> Sequence[Change]:
    facts = {name: str(getattr(calibration, name)) for name in ("calibrated_on", "due_on", "certificate")}
    return [Change(name, "", text) for name, text in (facts | paths.flatten(calibration.readings)).items() if text]


def _recalculate_open_sheets(actor: User, kind_id: str, keys: list[str]) -> None:
    """Last week's sheets may have been typed before their equipment was entered, and other tests rest on them."""
    naming = Record.objects.filter(
        state__in=EDITABLE, current__item_uses__kind_id=kind_id, current__item_uses__key__in=keys
    )
    for record in map(fresh, naming.distinct()):
        revision, now = record.revision, assess(record)
        if (now.readings, now.checks) != (revision.readings, revision.checks):
            recalculate(actor, record, copies_of(revision))
            finish(actor, record)


def _flag_copies(changed: Calibration) -> None:
    """After a calibration was entered or voided, look again at the tests of the days that it covers."""
    valid = Calibration.objects.filter(equipment=changed.equipment_id, void_reason="")
    in_force = valid.filter(calibrated_on__lte=changed.calibrated_on).first()
    if in_force and (in_force.calibrated_on, in_force.pk) > (changed.calibrated_on, changed.pk):
        return  # a later entry for the same day covers them
    uses: QuerySet[ItemUse] = ItemUse.objects.filter(
        equipment=changed.equipment_id, revision__tested_on__gte=changed.calibrated_on
    )
    if following := valid.filter(calibrated_on__gt=changed.calibrated_on).last():
        uses = uses.filter(revision__tested_on__lt=following.calibrated_on)
    cleared = uses.filter(calibration=in_force, superseded=True).update(superseded=False)
    raised = uses.exclude(calibration=in_force).update(superseded=True)
    if cleared or raised:
        copies_flagged.send(ItemUse)
