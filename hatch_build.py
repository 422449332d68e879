"""Compiles the translations, and puts them into the wheel with the templates, static files and docs."""

import subprocess
import sys
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

COMPILE = "from labsite import translations; translations.compile_if_stale()"


class BundleAssets(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # which reads them from the checkout
            return
        subprocess.run([sys.executable, "-c", COMPILE], cwd=self.root, check=True)
        for folder in ("templates", "static", "locale", "docs"):
            build_data["force_include"][folder] = f"labsite/bundled/{folder}"
