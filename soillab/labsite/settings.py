"""What differs between installations comes from the environment; docs/running.md lists the variables."""

import os
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import dj_database_url
import django_stubs_ext
from csp.constants import NONE, SELF
from django.utils.functional import SimpleLazyObject

from soillab.labsite import catalogue, data_folder

django_stubs_ext.monkeypatch()
catalogue.compile_if_stale()


def _installed(package: str) -> Path:
    spec = find_spec(package)
    assert spec and spec.origin
    return Path(spec.origin).parent


PACKAGE = _installed("soillab")
DATA_DIR = data_folder.location()
DEBUG = os.environ.get("SOILLAB_DEBUG") == "1"
SECRET_KEY = os.environ.get("SOILLAB_SECRET_KEY") or SimpleLazyObject(data_folder.secret_key)
ALLOWED_HOSTS = os.environ.get("SOILLAB_HOSTS", "*").split(",")

INSTALLED_APPS = [
    "soillab.labsite",
    "soillab.samples",
    "soillab.tests_app",
    "soillab.reports",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "bootstrap",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_htmx",
    "django_tasks",
    "django_tasks_db",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "soillab.labsite.middleware.LanguageMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "soillab.labsite.middleware.AccessMiddleware",
    "soillab.labsite.middleware.RefusalMiddleware",
]
ROOT_URLCONF = "soillab.labsite.urls"
WSGI_APPLICATION = "soillab.labsite.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [PACKAGE / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "soillab.labsite.templatetags.lab"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "soillab.labsite.pages.laboratory_context",
            ],
        },
    }
]
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"

_database: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "soillab.sqlite3"}
if _url := os.environ.get("DATABASE_URL"):
    _database = dict(dj_database_url.parse(_url))
if "sqlite" in _database["ENGINE"]:
    # IMMEDIATE makes writers queue instead of failing. FULL keeps an acknowledged save through a power cut.
    _database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
DATABASES = {"default": _database | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}

AUTH_USER_MODEL = "labsite.User"
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:", "blob:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

LANGUAGE_CODE = "vi"
LANGUAGES = [("vi", "Tiếng Việt"), ("en", "English")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [PACKAGE / "locale"]
FORMAT_MODULE_PATH = "soillab.labsite.formats"
TIME_ZONE = "Asia/Ho_Chi_Minh"

MEDIA_ROOT = DATA_DIR / "files"  # has no URL: files are served only by views, under the access rules
STATIC_URL = "/static/"
STATICFILES_DIRS = [
    PACKAGE / "static",
    ("fonts", _installed("font_source_sans_pro") / "files"),
    ("plotly", _installed("plotly") / "package_data"),
]
WHITENOISE_USE_FINDERS = True
