"""What a manager does on the status and network pages."""

from pathlib import Path

from django.core.exceptions import ValidationError

from labsite import data_folder
from labsite.access import MANAGERS
from labsite.history import recorder
from labsite.history.recorder import Action
from labsite.models import Laboratory, User
from labsite.operations import daily, disk, series
from labsite.services import Refused, service
from labsite.text import Text

DOWNLOADED = Action("backup.downloaded", Text("Backup downloaded"))


def _change(actor: User, **values: object) -> Laboratory:
    laboratory = Laboratory.current()
    for name, value in values.items():
        setattr(laboratory, name, value)
    return recorder.save(actor, laboratory)


@service(MANAGERS)
def accept(actor: User, topic: str, key: str) -> None:
    _change(actor, accepted_findings=Laboratory.current().accepted_findings | {topic: key})


@service(MANAGERS)
def ask_for_backup(actor: User) -> None:
    daily.back_up_now.enqueue()


@service(MANAGERS)
def set_second_folder(actor: User, typed: str) -> None:
    folder = typed.strip().strip('"')  # Windows copies a path with its quotation marks
    if folder and (objection := _objection_to(Path(folder))):
        raise ValidationError({"backup_copies": str(objection)})
    _change(actor, backup_copies=folder)
    if folder:
        ask_for_backup(actor)


def _objection_to(folder: Path) -> Text | None:
    try:
        if not folder.is_absolute() or not folder.is_dir():
            return Text("The server has no such folder. Give its whole path, such as E:\\Backups or /media/usb.")
        if folder.resolve().is_relative_to(data_folder.location()):
            return Text("This is inside the data folder, and would be lost with it.")
        trial = folder / f".{series.prefix()}-trial"
        with disk.whole_file(trial):
            pass
        trial.unlink()
    except OSError as error:
        return Text("{path} cannot be written: {cause}", path=folder, cause=error.strerror or error)
    return None


@service(MANAGERS)
def take_newest_backup(actor: User) -> Path:
    backups = series.listed(series.own_folder())
    if not backups:
        raise Refused(Text("There is no backup yet. The worker makes the first within a few minutes."))
    recorder.log(actor, DOWNLOADED, Laboratory.current(), note=backups[0].path.name)
    return backups[0].path


@service(MANAGERS)
def open_to_network(actor: User, opened: bool) -> None:
    _change(actor, open_to_network=opened)


@service(MANAGERS)
def point_qr_codes_to(actor: User, url: str) -> None:
    _change(actor, site_url=url)
