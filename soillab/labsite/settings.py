from pathlib import Path

from soillab.labsite import catalogue

catalogue.compile_if_stale()
SECRET_KEY = "unused"
INSTALLED_APPS = ["soillab.labsite", "soillab.tests_app"]
LANGUAGE_CODE = "vi"
LANGUAGES = [("vi", "Tiếng Việt"), ("en", "English")]
LOCALE_PATHS = [Path(__file__).parent.parent / "locale"]
