"""Django's settings. `docs/operating.md` describes those that come from the environment."""

from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
from csp.constants import NONCE, NONE, SELF
from django.conf import global_settings

from konvolut import environment, static_files

django_stubs_ext.monkeypatch()

RESOURCES = environment.RESOURCES
FIXTURES = RESOURCES / "fixtures"

KONVOLUT_HOME = environment.home()
KONVOLUT_GND_URL = environment.gnd_url()
KONVOLUT_URL = environment.public_url()
KONVOLUT_SCHEMAS = environment.folder("KONVOLUT_SCHEMAS")
KONVOLUT_BACKUPS = environment.folder("KONVOLUT_BACKUPS")
KONVOLUT_BACKUPS_KEPT = environment.number("KONVOLUT_BACKUPS_KEPT", 14)
KONVOLUT_PROXY = environment.proxy()
KONVOLUT_PUBLIC_SECONDS = environment.number("KONVOLUT_PUBLIC_SECONDS", 5)
DEBUG = bool(environment.number("KONVOLUT_DEBUG", 0))

OWN_APPS = environment.PACKAGES
INSTALLED_APPS = [
    *OWN_APPS,
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    "django_prose_editor",
    "axes",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "core.web.compression.CompressedText",
    "konvolut.static_files.StaticFiles",
    "csp.middleware.CSPMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "core.web.middleware.language",
    "core.web.lanes.turning_away",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "core.web.middleware.WithoutNul",
    "core.web.repeats.acting_once",
    "core.web.middleware.RedirectsForForms",
    "core.web.middleware.MessagesForHtmx",
    "core.web.middleware.LoginRequired",
    "core.history.middleware.catching_up_later",
    "cataloguing.mentions.middleware.after_withdrawals",
    "core.web.middleware.PlainErrors",
    "axes.middleware.AxesMiddleware",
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
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.l10n",
                "django.templatetags.static",
                "core.templatetags.quick",
                "core.templatetags.site",
            ],
        },
    }
]
STORAGES = global_settings.STORAGES | {"default": environment.file_store()}
FORM_RENDERER = "core.web.forms.Renderer"
MESSAGE_TAGS = {40: "danger"}

STATIC_URL = static_files.versioned_url(RESOURCES / "static")
STATICFILES_DIRS = [RESOURCES / "static", environment.static_files_of("ninja"), environment.static_files_of("leaflet")]
WHITENOISE_USE_FINDERS = True

DATABASES: dict[str, Any] = {"default": environment.database(KONVOLUT_HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "OPTIONS": {"MAX_ENTRIES": 2000}}}

LANGUAGE_CODE = "de"
LANGUAGES = [("de", "Deutsch"), ("en", "English")]
LOCALE_PATHS = [RESOURCES / "locale"]
FORMAT_MODULE_PATH = "konvolut.formats"
TIME_ZONE = environment.time_zone()

# Sizes
LARGEST_UPLOAD = 2 * 1024**3
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 1024**2
DATA_UPLOAD_MAX_NUMBER_FIELDS = 100_000
DATA_UPLOAD_MAX_NUMBER_FILES = 1000

# Accounts
AUTH_USER_MODEL = "core.User"
LOGIN_URL = "core:login"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = "core:login"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_LOCKOUT_CALLABLE = "core.accounts.views.session.locked_out"
AXES_USERNAME_CALLABLE = "core.accounts.views.session.name_tried"
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True

# Security
SECRET_KEY = environment.secret_key(KONVOLUT_HOME)
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]"]
if _host := urlsplit(KONVOLUT_URL).hostname:
    ALLOWED_HOSTS.append(f"[{_host}]" if ":" in _host else _host)
    CSRF_TRUSTED_ORIGINS = [KONVOLUT_URL]
if KONVOLUT_URL.startswith("https:"):
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
    SECURE_SSL_HOST = urlsplit(KONVOLUT_URL).netloc
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
CSRF_FAILURE_VIEW = "portal.catalogue.frame.csrf_failure"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "script-src": [SELF, NONCE],  # the nonce is for import maps, which cannot be files
        "style-src": [SELF],
        "img-src": [SELF, "data:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"redacting": {"()": "konvolut.logs.RedactingFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "redacting"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        "axes": {"level": "ERROR"},  # its warnings repeat the name typed, which may be a password
        "urllib3": {"level": "ERROR"},  # and these the words searched for
        "pyvips": {"level": "ERROR"},  # it warns of unknown tags, and of damage that is refused in plain words
        "waitress.queue": {"level": "ERROR"},
    },
}
