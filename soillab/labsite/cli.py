"""The `soillab` command. Its subcommands are Django management commands."""

import os
import sys

from django.core.management import execute_from_command_line


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "soillab.labsite.settings")
    execute_from_command_line(["soillab", *sys.argv[1:]])
