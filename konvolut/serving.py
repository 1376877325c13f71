"""The web server, and the worker processes that it keeps alive."""

import errno
import logging
import os
import socket
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver
from django.utils.translation import gettext as _
from waitress.server import create_server

from core.errors import Refused

logger = logging.getLogger(__name__)


def listen(host: str, port: int) -> socket.socket:
    place = {"host": host, "port": port, "other": port + 1}
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            message = _("Port %(port)s is in use. Is Konvolut running already? Otherwise try --port %(other)s.")
        elif error.errno == errno.EACCES:
            message = _("This user may not open port %(port)s. Choose one above 1023 with --port.")
        else:
            message = _("“%(host)s” is not an address of this machine. Check --host.")
        raise Refused(message % place) from error


def web_server(listener: socket.socket, threads: int) -> Any:
    options: dict[str, Any] = {"clear_untrusted_proxy_headers": False}  # the set-up must see them; nothing trusts them
    if settings.KONVOLUT_URL:
        options = {
            "url_scheme": settings.KONVOLUT_URL.partition(":")[0],
            "trusted_proxy": settings.KONVOLUT_PROXY,
            "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto",
        }
    application = get_wsgi_application()
    get_resolver().reverse_dict  # noqa: B018  loads the views now, and not in several first requests at once
    return create_server(
        application,
        sockets=[listener],
        threads=threads,
        ident="Konvolut",
        connection_limit=400,
        max_request_body_size=settings.LARGEST_UPLOAD,
        **options,
    )


def keep_worker_alive(stop: threading.Event) -> None:
    """The worker ends when its standard input closes, so it outlives this process on no system, however that ends."""
    command = [sys.executable, "-P", "-m", "konvolut", "worker", "--supervised"]
    paths = [str(Path(__file__).resolve().parent.parent), os.environ.get("PYTHONPATH", "")]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, paths))}
    while not stop.is_set():
        with subprocess.Popen(command, stdin=subprocess.PIPE, env=environment) as worker:
            status = worker.wait()
        if not stop.wait(2):
            logger.warning("The worker ended with status %s and is started again", status)
