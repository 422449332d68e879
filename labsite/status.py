"""What the status page watches that knows nothing of soil."""

import shutil
from datetime import timedelta
from ipaddress import ip_address
from urllib.parse import urlsplit

from django.conf import settings
from django.utils import timezone

from . import data_folder
from .accounts.addresses import opens_only_on_the_server
from .models import Laboratory, RefusedMail
from .operations import journal, series
from .server.heartbeats import a_worker_is_running
from .server.network import Listeners
from .text import Text
from .upkeep.findings import MOST_DETAILS, RECENT, Finding, in_words, moment, watch

LONGEST_GAP = timedelta(hours=36)
LITTLE_GB, TOO_LITTLE_GB = 5, 1
LOCAL_DOMAINS = (".local", ".lan", ".internal", ".home.arpa")


@watch(Text("Last good backup"))
def backup(laboratory: Laboratory) -> Finding:
    backups, tried = series.listed(series.own_folder()), journal.read().backup
    last = Text("The last good one was made at {time}.", time=moment(backups[0].made_at)) if backups else ""
    if not settings.DAILY_BACKUP:
        return Finding("warning", Text("Daily backups are turned off by SOILLAB_DAILY_BACKUP."), key="off")
    if tried and tried.faults:
        failed = Text("The backup of {time} failed. {last}", time=moment(tried.at), last=last)
        return Finding("fail", failed, in_words(tried.faults))
    if laboratory.is_demo:
        return Finding(
            "good", last or Text("The demo is backed up only when you ask. A real laboratory is, every day.")
        )
    if not backups:
        return Finding("warning", Text("There is no backup yet. The worker makes the first within a few minutes."))
    if timezone.now() - backups[0].made_at > LONGEST_GAP:
        return Finding("fail", Text("Today's backup has not been made. {last}", last=last))
    return Finding("good", last)


@watch(Text("Copy on another disk"))
def backup_copy(laboratory: Laboratory) -> Finding:
    folder, tried = series.second_folder(), journal.read().copy_made
    if folder is None:
        message = Text(
            "Backups are only on the disk that holds the data, and would be lost with it. Name a second folder."
        )
        return Finding("warning", message, key="none")
    if tried and tried.faults:
        return Finding("fail", Text("The newest backup could not be copied."), in_words(tried.faults))
    copies = series.listed(folder)
    if not copies:
        return Finding("warning", Text("No copy is to be found in {folder}.", folder=folder))
    if folder.stat().st_dev == data_folder.location().stat().st_dev:
        return Finding("warning", Text("{folder} is on the same disk as the data.", folder=folder), key=str(folder))
    return Finding("good", Text("The backup of {time} is in {folder}.", time=moment(copies[0].made_at), folder=folder))


@watch(Text("Last verification"))
def verification(laboratory: Laboratory) -> Finding:
    last = journal.read().verified
    if last is None:
        return Finding("warning", Text("The data has not been verified yet."), key="never")
    if last.faults:
        found = Text("Differences were found at {time}. `soillab verify` lists them all.", time=moment(last.at))
        return Finding("fail", found, in_words(last.faults))
    clean = Text("No difference was found at {time}.", time=moment(last.at))
    return Finding("warning", clean, key=str(last.at)) if timezone.now() - last.at > RECENT else Finding("good", clean)


@watch(Text("Free space"))
def free_space(laboratory: Laboratory) -> Finding:
    free = round(shutil.disk_usage(data_folder.create()).free / 2**30, 1)
    if free >= LITTLE_GB:
        return Finding("good", Text("{size} GB is free on the data's disk.", size=free))
    message = Text("Only {size} GB is free on the data's disk. Once it is full, nothing can be saved.", size=free)
    return Finding("fail" if free < TOO_LITTLE_GB else "warning", message)


@watch(Text("Background worker"))
def worker(laboratory: Laboratory) -> Finding:
    if a_worker_is_running():
        return Finding("good", Text("It is running."))
    return Finding("fail", Text("No worker is running, so backups, volumes and mail are waiting. Start SoilLab again."))


@watch(Text("E-mail"))
def mail(laboratory: Laboratory) -> Finding:
    refused = list(RefusedMail.objects.filter(at__gte=timezone.now() - RECENT).order_by("-pk")[:MOST_DETAILS])
    if refused:
        details = [f"{moment(each.at)} · {each.address} · {each.subject}: {each.cause}" for each in refused]
        return Finding("warning", Text("Mail was refused in the last seven days."), details, key=str(refused[0].pk))
    if not settings.MAIL_IS_SET_UP:
        return Finding("good", Text("E-mail is not set up, so clients are not told of new reports."))
    return Finding("good", Text("Nothing was refused in the last seven days."))


@watch(Text("Address in QR codes"))
def qr_address(laboratory: Laboratory) -> Finding:
    url, listeners = laboratory.site_url, Listeners.running
    host = urlsplit(url).hostname or ""
    if not url or opens_only_on_the_server(url):
        message = Text("Reports' QR codes point to {address}, which opens only on the server itself.", address=url)
        return Finding("warning", message, key=url, page="network")
    if listeners and _is_private_number(host) and url not in listeners.urls:
        message = Text("Reports' QR codes point to {address}, where this server is not listening.", address=url)
        return Finding("fail", message, key=f"{url} {listeners.urls}", page="network")
    if _is_private_number(host) or host.endswith(LOCAL_DOMAINS) or not {".", ":"} & set(host):
        message = Text("Reports' QR codes point to {address}, which clients cannot open from outside.", address=url)
        return Finding("warning", message, key=url, page="laboratory")
    return Finding("good", Text("Reports' QR codes point to {address}.", address=url))


def _is_private_number(host: str) -> bool:
    try:
        return not ip_address(host).is_global
    except ValueError:
        return False
