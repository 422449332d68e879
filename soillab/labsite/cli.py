"""The `soillab` command. Its subcommands are Django management commands."""

import os
import sys

from django.core.management import execute_from_command_line

from soillab.labsite import data_folder


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "soillab.labsite.settings")
    if sys.argv[1:2] == ["demo"] and not os.environ.get(data_folder.VARIABLE):
        os.environ[data_folder.VARIABLE] = str(data_folder.DEMO)
    execute_from_command_line(["soillab", *sys.argv[1:]])
