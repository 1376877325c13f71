"""Konvolut in processes of its own, as it is really run."""

import io
import os
import re
import subprocess
import sys
import tarfile
import uuid
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import requests

ROOT = Path(__file__).resolve().parent.parent
PASSWORD = "drei lange wörter"
FIRST_RELEASE = "826ec35"


def has_first_release():
    """A shallow clone or an unpacked archive does not."""
    return not subprocess.run(["git", "cat-file", "-e", FIRST_RELEASE], cwd=ROOT, capture_output=True).returncode


def unpack_first_release(folder):
    archive = subprocess.run(["git", "archive", FIRST_RELEASE], cwd=ROOT, capture_output=True, check=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


class Installation:
    def __init__(self, home, database_url="", code=ROOT):
        self.home, self.code = Path(home), code
        self.settings = {"KONVOLUT_HOME": str(home), "DATABASE_URL": database_url, "KONVOLUT_GND_URL": "off"}
        self.settings["PYTHONDONTWRITEBYTECODE"] = ""  # or each command would compile a copy of the code anew

    def start(self, *arguments, settings=None, **options):
        environment = os.environ | self.settings | {"DJANGO_SETTINGS_MODULE": "konvolut.settings"} | (settings or {})
        command = [sys.executable, self.code / "manage.py", *map(str, arguments)]
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        return subprocess.Popen(command, env=environment, encoding="utf-8", **pipes | options)

    def run(self, *arguments, status=0, typed="", **options):
        """Gives standard output, or standard error where a failure is expected."""
        process = self.start(*arguments, **options)
        output, errors = process.communicate(typed)
        assert process.returncode == status, errors + output
        assert "Traceback" not in errors
        return errors if status else output

    @contextmanager
    def serving(self, *arguments, log=None, **options):
        with Path(log or self.home.with_name("serve.log")).open("a") as errors:
            server = self.start("serve", "--port", 0, *arguments, stderr=errors, **options)
        with server:
            try:
                server.url = re.search(r"http://\S+(?=/)", server.stdout.readline())[0]
                yield server
            finally:
                server.terminate()


class Browser(requests.Session):
    """Sends what htmx sends."""

    def __init__(self, url, cookies=()):
        super().__init__()
        self.url, self.trust_env = url, False
        self.cookies.update(cookies)

    def request(self, method, url, headers=None, **options):
        if method == "POST":
            headers = {"HX-Request": "true", "X-CSRFToken": self.cookies.get("csrftoken")} | (headers or {})
        return super().request(method, self.url + url, headers=headers, **{"timeout": 180} | options)

    def set_up(self):
        self.get("/einrichten/")
        typed = {"isil": "DE-1a", "name": "Archiv", "username": "erna", "password": PASSWORD, "repeated": PASSWORD}
        assert self.post("/einrichten/", typed, allow_redirects=False).status_code == 302
        return self


@contextmanager
def new_database(server=None):
    """An empty database on the PostgreSQL server that the tests run on; without one, the empty URL of SQLite."""
    server = server or os.environ.get("DATABASE_URL")
    if not server:
        yield ""
        return
    name = f"test_installation_{uuid.uuid4().hex[:8]}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    try:
        yield urlsplit(server)._replace(path=f"/{name}").geturl()
    finally:
        with psycopg.connect(server, autocommit=True) as connection:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")
