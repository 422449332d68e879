"""Where the program's own files are. `data_folder` says where a laboratory's are."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent  # holds the packages
# A wheel carries templates, static files and translations in here, to keep such common names out of site-packages.
_BUNDLED = ROOT / "labsite" / "bundled"
INSTALLED = _BUNDLED.is_dir()
ASSETS = _BUNDLED if INSTALLED else ROOT
