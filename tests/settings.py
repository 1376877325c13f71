"""The site's settings, with a throw-away home and without the GND unless a test asks for the stand-in."""

import atexit
import os
import shutil
import tempfile

os.environ["KONVOLUT_HOME"] = _home = tempfile.mkdtemp(prefix="konvolut-test-")
os.environ["KONVOLUT_GND_URL"] = "off"
os.environ.pop("KONVOLUT_S3_URL", None)
atexit.register(shutil.rmtree, _home, ignore_errors=True)

from konvolut.settings import *  # noqa: E402, F403
from konvolut.settings import DATABASES  # noqa: E402

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that the threads of a live server each have their own connection.
    DATABASES["default"]["TEST"] = {"NAME": os.path.join(_home, "test.sqlite3")}  # noqa: PTH118
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
DATABASES["default"]["CONN_MAX_AGE"] = 0  # a live server's threads must not outlast the test database
WHITENOISE_AUTOREFRESH = True  # spares each test client a scan of all static files
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
