"""Reading the settings that come from the environment. A malformed one stops start-up with its name and a remedy."""

import gettext
import ipaddress
import os
import re
import secrets
import zoneinfo
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
import platformdirs
import polib
from filelock import FileLock

from core.files.atomic import atomic_write

PACKAGES = ("konvolut", "portal", "exports", "cataloguing", "authority", "core")
_PACKAGE = Path(__file__).resolve().parent
RESOURCES = _PACKAGE / "resources" if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent
_PRAGMAS = ("journal_mode=WAL", "synchronous=FULL", f"journal_size_limit={64 * 1024**2}", "cache_size=-65536")


def compile_if_stale(catalogue: Path) -> None:
    """For a checkout, whose users need no GNU gettext. An installed release has only the compiled form."""
    compiled = catalogue.with_suffix(".mo")
    if catalogue.exists() and (not compiled.exists() or compiled.stat().st_mtime < catalogue.stat().st_mtime):
        with atomic_write(compiled) as file:
            file.write(polib.pofile(str(catalogue)).to_binary())


compile_if_stale(RESOURCES / "locale/de/LC_MESSAGES/django.po")
# Django cannot translate before it has its settings.
_ = gettext.translation("django", RESOURCES / "locale", ["de"], fallback=True).gettext


class BadSetting(Exception):
    def __init__(self, name: str, remedy: str) -> None:
        super().__init__(_("The setting %(name)s cannot be used. %(remedy)s") % {"name": name, "remedy": remedy})


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def static_files_of(package: str) -> Path:
    """For a package whose scripts we serve, and which would only slow start-up as an app."""
    spec = find_spec(package)
    return Path(spec.origin if spec and spec.origin else package).parent / "static"


def home() -> Path:
    folder = Path(text("KONVOLUT_HOME") or platformdirs.user_data_dir("konvolut", appauthor=False))
    folder = folder.expanduser().absolute()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise _not_writable(folder) from error
    if not os.access(folder, os.W_OK):
        raise _not_writable(folder)
    return folder


def _not_writable(folder: Path) -> BadSetting:
    return BadSetting("KONVOLUT_HOME", _("“%(path)s” is not a folder that Konvolut may write to.") % {"path": folder})


def secret_key(folder: Path) -> str:
    path = folder / "secret.key"
    try:
        if not path.exists() or not path.stat().st_size:
            with FileLock(folder / "secret.lock"):
                if not path.exists() or not path.stat().st_size:
                    with atomic_write(path, mode=0o600) as file:
                        file.write(secrets.token_urlsafe(50).encode())
        if os.name == "posix" and path.stat().st_mode & 0o077:
            path.chmod(0o600)
        return path.read_text(encoding="utf-8").strip()
    except OSError as error:
        raise _not_writable(folder) from error


def gnd_url() -> str:
    value = text("KONVOLUT_GND_URL", "https://lobid.org")
    if value.lower() == "off":
        return "off"
    if not _is_web_address(value):
        raise BadSetting("KONVOLUT_GND_URL", _("Give an address such as https://lobid.org, or “off”."))
    return value.rstrip("/")


def public_url() -> str:
    value = text("KONVOLUT_URL").rstrip("/")
    if value and not (_is_web_address(value) and not urlsplit(value).path):
        raise BadSetting("KONVOLUT_URL", _("Give an address without a path, such as https://archiv.example.org."))
    return value.lower()


def _is_web_address(value: str) -> bool:
    try:
        parts = urlsplit(value)
        is_whole = bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False
    return is_whole and parts.scheme in ("http", "https") and not any(mark in value for mark in " ?#")


def folder(name: str) -> str:
    value = text(name)
    if value and not Path(value).expanduser().is_dir():
        raise BadSetting(name, _("There is no folder “%(path)s”.") % {"path": value})
    return str(Path(value).expanduser().absolute()) if value else ""


def number(name: str, default: int) -> int:
    value = text(name, str(default))
    if not (value.isascii() and value.isdigit() and len(value) < 10):
        raise BadSetting(name, _("Give a whole number, such as %(number)s.") % {"number": default})
    return int(value)


def time_zone() -> str:
    value = text("KONVOLUT_TIME_ZONE", "Europe/Berlin")
    try:
        zoneinfo.ZoneInfo(value)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError) as error:
        raise BadSetting("KONVOLUT_TIME_ZONE", _("Give a time zone such as Europe/Vienna.")) from error
    return value


def database(folder: Path) -> dict[str, Any]:
    kept_open = {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
    if not (url := text("DATABASE_URL")):
        pragmas = "; ".join(f"PRAGMA {pragma}" for pragma in _PRAGMAS)
        options = {"transaction_mode": "IMMEDIATE", "timeout": 60, "init_command": pragmas}
        name = folder / "konvolut.sqlite3"
        return {"ENGINE": "django.db.backends.sqlite3", "NAME": name, "OPTIONS": options, **kept_open}
    remedy = _("Write it as postgres://USER:PASSWORD@HOST:5432/DATABASE, or leave it empty to use SQLite.")
    try:
        parsed: dict[str, Any] = dict(dj_database_url.parse(url))
    except ValueError:
        raise BadSetting("DATABASE_URL", remedy) from None  # the cause would show the password
    if parsed["ENGINE"] != "django.db.backends.postgresql" or not parsed["NAME"]:
        raise BadSetting("DATABASE_URL", remedy)
    # PostgreSQL's compiler costs short searches more time than it saves.
    options = {"connect_timeout": 10, "options": "-c jit=off", **parsed.get("OPTIONS", {})}
    return parsed | kept_open | {"OPTIONS": options}


def file_store() -> dict[str, Any]:
    """A bucket always gets its keys from here, so that boto3 looks for none elsewhere."""
    if not (url := text("KONVOLUT_S3_URL")):
        return {"BACKEND": "core.files.store.FolderStore"}
    parts = urlsplit(url) if _is_web_address(url) else urlsplit("")
    bucket, _slash, prefix = parts.path.strip("/").partition("/")
    if not re.fullmatch(r"[\w.-]+", bucket, re.ASCII) or re.search("[@_]", parts.netloc):
        raise BadSetting("KONVOLUT_S3_URL", _("Give the server and the bucket, such as https://s3.example.org/scans."))
    for name in ("KONVOLUT_S3_KEY", "KONVOLUT_S3_SECRET"):
        if not text(name):
            raise BadSetting(name, _("It is needed together with KONVOLUT_S3_URL."))
    if not (find_spec("storages") and find_spec("boto3")):
        raise BadSetting("KONVOLUT_S3_URL", _("Install Konvolut with its extra “s3”: pip install '.[s3]'"))
    options = {
        "endpoint_url": f"{parts.scheme}://{parts.netloc}",
        "bucket_name": bucket,
        "location": prefix,
        "access_key": text("KONVOLUT_S3_KEY"),
        "secret_key": text("KONVOLUT_S3_SECRET"),
        "region_name": text("KONVOLUT_S3_REGION", "us-east-1"),
    }
    return {"BACKEND": "core.files.bucket.BucketStore", "OPTIONS": options}


def proxy() -> str:
    value = text("KONVOLUT_PROXY", "127.0.0.1")
    try:
        return value if value == "*" else str(ipaddress.ip_address(value))
    except ValueError as error:
        raise BadSetting("KONVOLUT_PROXY", _("Give the IP address of the proxy, such as 127.0.0.1.")) from error
