"""Talking to whoever starts the server. They have chosen no language yet, so they get both."""

import logging
from logging.handlers import RotatingFileHandler

from django.conf import settings
from django.core.management import CommandError

from labsite import data_folder
from labsite.text import Text


def bilingual(message: Text) -> str:
    return "\n".join(message.in_every_language().values())


class Failure(CommandError):
    """Keeps its message, for a page to show in the reader's language."""

    def __init__(self, message: Text) -> None:
        super().__init__(bilingual(message))
        self.message = message


def failure(message: Text) -> CommandError:
    return Failure(message)


def say(message: Text | str) -> None:
    print(bilingual(message) if isinstance(message, Text) else message, end="\n\n", flush=True)


def log_to_file(name: str) -> None:
    """One file a process, because two cannot rotate the same one."""
    folder = data_folder.create() / "logs"
    folder.mkdir(exist_ok=True)
    handler = RotatingFileHandler(folder / f"{name}.log", maxBytes=5 * 2**20, backupCount=5, encoding="utf-8")
    handler.setFormatter(logging.Formatter(settings.LOG_FORMAT))
    logging.getLogger().addHandler(handler)
