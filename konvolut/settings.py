"""Django's settings, read from the environment."""

import os
from pathlib import Path
from typing import Any

import dj_database_url
import django_stubs_ext
import platformdirs

django_stubs_ext.monkeypatch()

RESOURCES = Path(__file__).resolve().parent.parent
FIXTURES = RESOURCES / "fixtures"

KONVOLUT_HOME = Path(os.environ.get("KONVOLUT_HOME") or platformdirs.user_data_dir("konvolut"))
KONVOLUT_HOME.mkdir(parents=True, exist_ok=True)
KONVOLUT_GND_URL = os.environ.get("KONVOLUT_GND_URL", "https://lobid.org")
KONVOLUT_URL = os.environ.get("KONVOLUT_URL", "")
KONVOLUT_SCHEMAS = os.environ.get("KONVOLUT_SCHEMAS", "")

SECRET_KEY = os.urandom(32).hex()
ALLOWED_HOSTS = ["127.0.0.1", "localhost"]

INSTALLED_APPS = [
    "konvolut",
    "portal",
    "exports",
    "cataloguing",
    "authority",
    "core",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django_htmx",
    "django_prose_editor",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
]
ROOT_URLCONF = "konvolut.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [RESOURCES / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]
STATIC_URL = "/static/"
STATICFILES_DIRS = [RESOURCES / "static"]

DATABASES: dict[str, Any] = {
    "default": (dj_database_url.config() if os.environ.get("DATABASE_URL") else None)
    or {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": KONVOLUT_HOME / "konvolut.sqlite3",
        "OPTIONS": {"transaction_mode": "IMMEDIATE", "timeout": 60, "init_command": "PRAGMA journal_mode=WAL"},
    }
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
AUTH_USER_MODEL = "core.User"

LANGUAGE_CODE = "de"
LANGUAGES = [("de", "Deutsch"), ("en", "English")]
LOCALE_PATHS = [RESOURCES / "locale"]
TIME_ZONE = "Europe/Berlin"
