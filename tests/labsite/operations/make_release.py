"""
Saves this version's small made-up laboratory into releases/. Run it once, when the version is released:

    python -m tests.labsite.operations.make_release
"""

import json
import os
from pathlib import Path

import django
from django.core.management import call_command

from labsite import __version__

RELEASES = Path(__file__).parent / "releases"


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"  # which works in a scratch folder
    for name in ("DATABASE_URL", "SOILLAB_SECRET_KEY", "SOILLAB_STORAGE", "SOILLAB_STORAGE_OPTIONS"):
        os.environ.pop(name, None)
    django.setup()
    from tests.labsite.operations.everything import a_bit_of_everything  # imports models

    call_command("migrate", verbosity=0)
    facts, backup = a_bit_of_everything(), RELEASES / f"{__version__}.zip"
    call_command("verify")
    backup.unlink(missing_ok=True)
    call_command("backup", backup)
    backup.with_suffix(".json").write_text(json.dumps(facts, indent=2) + "\n")


if __name__ == "__main__":
    main()
