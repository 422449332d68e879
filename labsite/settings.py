"""What differs between installations comes from the environment; docs/running/starting.md lists the variables."""

import json
import os
import warnings
from contextlib import suppress
from datetime import timedelta
from typing import Any

import dj_database_url
import django_stubs_ext
from csp.constants import NONE, SELF
from django.utils.functional import SimpleLazyObject

from labsite import data_folder, folders, translations

django_stubs_ext.monkeypatch()
translations.compile_if_stale()
warnings.filterwarnings("ignore", "DSA is deprecated")  # raised by importing pyHanko; nothing that a user can act on


def _listed(variable: str) -> list[str]:
    return os.environ.get(variable, "").replace(",", " ").split()


def _number(variable: str, default: int) -> int:
    given = os.environ.get(variable, "").strip() or str(default)
    if not given.isdecimal() or not int(given):
        raise SystemExit(f"{variable} must be a whole number above 0, not {given!r}.")
    return int(given)


def _options(variable: str) -> dict[str, Any]:
    with suppress(ValueError):
        if isinstance(given := json.loads(os.environ.get(variable) or "{}"), dict):
            return given
    raise SystemExit(f'{variable} must be a JSON object, such as {{"location": "/srv/files"}}.')


DATA_DIR = data_folder.location()
DEBUG = os.environ.get("SOILLAB_DEBUG") == "1"
SECRET_KEY = os.environ.get("SOILLAB_SECRET_KEY") or SimpleLazyObject(data_folder.secret_key)
ALLOWED_HOSTS = [*(_listed("SOILLAB_HOSTS") or ["*"]), "localhost", "127.0.0.1"]  # health checks come from here

OUR_APPS = ["labsite", "samples", "tests_app", "reports", "soillab"]
INSTALLED_APPS = [
    *OUR_APPS,
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "bootstrap",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_htmx",
    "django_tasks",
    "django_tasks_db",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "labsite.web.middleware.LanguageMiddleware",
    "soillab.api.middleware.ApiMiddleware",
    "labsite.web.request_limits.RequestGuardMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "labsite.accounts.sessions.ActivityMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "labsite.web.middleware.AccessMiddleware",
    "labsite.web.middleware.RefusalMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "labsite.urls"
WSGI_APPLICATION = "labsite.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [folders.ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "labsite.templatetags.lab"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "labsite.web.pages.laboratory_context",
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
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [{"NAME": "labsite.accounts.passwords.PasswordRules"}]
PASSWORD_RESET_TIMEOUT = 2 * 3600
SESSION_COOKIE_AGE = 60 * _number("SOILLAB_IDLE_MINUTES", 120)
SESSION_EXPIRE_AT_BROWSER_CLOSE = True
OTP_TOTP_ISSUER = "SoilLab"
# By the pair: staff share computers and one public address, and a stranger must not be able to lock a colleague out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_CLIENT_IP_CALLABLE = "labsite.accounts.throttle.client_address"
AXES_LOCKOUT_CALLABLE = "labsite.accounts.throttle.locked_page"
AXES_SENSITIVE_PARAMETERS = ["username", "code", "current_password", "new_password", "repeated_password"]

BEHIND_HTTPS_PROXY = os.environ.get("SOILLAB_HTTPS") == "1"
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = BEHIND_HTTPS_PROXY
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = BEHIND_HTTPS_PROXY
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if BEHIND_HTTPS_PROXY else 0
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if BEHIND_HTTPS_PROXY else None
SECURE_REDIRECT_EXEMPT = ["^health/$"]
CSRF_TRUSTED_ORIGINS = _listed("SOILLAB_ORIGINS")
CSRF_FAILURE_VIEW = "labsite.web.errors.csrf_failure"
LARGEST_REQUEST_MB = 64
DATA_UPLOAD_MAX_MEMORY_SIZE = 30 * 2**20  # all but the files of a form
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000  # a grid of 200 rows and 50 columns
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
LOCALE_PATHS = [folders.ASSETS / "locale"]
FORMAT_MODULE_PATH = "labsite.formats"
TIME_ZONE = "Asia/Ho_Chi_Minh"

MEDIA_ROOT = DATA_DIR / "files"  # has no URL: files are served only by views, under the access rules
STATIC_URL = "/static/"
STATICFILES_DIRS = [folders.ASSETS / "static"]
STATICFILES_FINDERS = [
    "django.contrib.staticfiles.finders.FileSystemFinder",
    "django.contrib.staticfiles.finders.AppDirectoriesFinder",
    "labsite.web.assets.BorrowedFilesFinder",
]
PUBLISH_STATIC = not DEBUG  # else they are served from where they lie, so that an edit shows at once
STORAGES = {
    "default": {
        "BACKEND": os.environ.get("SOILLAB_STORAGE") or "django.core.files.storage.FileSystemStorage",
        "OPTIONS": _options("SOILLAB_STORAGE_OPTIONS"),
    },
    "staticfiles": {"BACKEND": "labsite.web.assets.VersionedStorage"},
}

DAILY_BACKUP = os.environ.get("SOILLAB_DAILY_BACKUP") != "0"
BACKUP_COPIES = os.environ.get("SOILLAB_BACKUP_COPIES", "")  # used while the manager has named no second folder
STATUS_BANNER = True

EMAIL_BACKEND = "labsite.mail.RecordingBackend"
EMAIL_HOST = os.environ.get("SOILLAB_MAIL_HOST", "")
EMAIL_PORT = _number("SOILLAB_MAIL_PORT", 587)
EMAIL_HOST_USER = os.environ.get("SOILLAB_MAIL_USER", "")
EMAIL_HOST_PASSWORD = os.environ.get("SOILLAB_MAIL_PASSWORD", "")
EMAIL_USE_SSL = EMAIL_PORT == 465
EMAIL_USE_TLS = not EMAIL_USE_SSL and os.environ.get("SOILLAB_MAIL_TLS") != "0"
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = os.environ.get("SOILLAB_MAIL_FROM") or EMAIL_HOST_USER
MAIL_IS_SET_UP = bool(EMAIL_HOST and DEFAULT_FROM_EMAIL)

LOG_FORMAT = "%(asctime)s %(levelname)s %(name)s: %(message)s"
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"dated": {"format": LOG_FORMAT}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "dated"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},  # a mistyped address is not the server's fault
        "waitress.queue": {"level": "ERROR"},
    },
}
