"""HTTP to the GND service, within its limits: time-outs, retries, pauses, and no redirect to anywhere else."""

import threading
import time
from collections import deque
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal
from urllib.parse import urljoin

import orjson
import requests
from django.conf import settings
from django.core.cache import cache
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from urllib3.exceptions import HTTPError, InvalidHeader, ReadTimeoutError
from urllib3.util import Retry

from core.errors import Refused

LARGEST_REPLY = 20_000_000
_MOST_REDIRECTS = 5
_USUAL_PAUSE, _LONGEST_PAUSE = 5.0, 3600.0


@dataclass(frozen=True)
class Pace:
    """How long a caller can wait, in seconds, and how often a request is tried again."""

    timeout: float
    longest_wait: float
    retry: Retry


INTERACTIVE = Pace(timeout=6, longest_wait=2, retry=Retry(total=1))
PATIENT = Pace(timeout=20, longest_wait=120, retry=Retry(total=3, backoff_factor=1))


_CAUSES = {
    "off": _("The connection to the GND is switched off."),
    "slow": _("The GND did not answer in time. Try again later."),
    "busy": _("The GND asks for a pause between requests. Try again in a minute."),
    "down": _("The GND cannot be reached at the moment. Try again later."),
}


class Unavailable(Refused):
    """The GND gave no usable answer."""

    def __init__(self, cause: Literal["off", "slow", "busy", "down"], message: StrOrPromise = "") -> None:
        super().__init__(str(message or _CAUSES[cause]))
        self.cause = cause


def malformed() -> Unavailable:
    return Unavailable("down", _("The answer of the GND was incomplete or unreadable. Try again later."))


class Throttle:
    """Lets this process make so many requests in so many seconds."""

    def __init__(self, most: int, seconds: float) -> None:
        self._turns: deque[float] = deque(maxlen=most)
        self._seconds, self._lock = seconds, threading.Lock()

    def wait(self, longest: float) -> None:
        with self._lock:
            now = time.monotonic()
            turn = max(now, self._turns[0] + self._seconds) if len(self._turns) == self._turns.maxlen else now
            if turn - now > longest:
                raise Unavailable("busy")
            self._turns.append(turn)
        time.sleep(turn - now)


# The service limits searches with wildcards to 30 a minute. Ours never hold one.
_THROTTLE = Throttle(most=10, seconds=1)


def fetch(base: str, path: str, pace: Pace) -> dict[str, Any] | None:
    """The JSON object at this path, or None if there is none.

    `Retry` is not mounted on an adapter: there it would miss a reply that breaks off, and pass throttle and deadline.
    """
    retry = pace.retry
    while True:
        try:
            return _follow(base, path, pace)
        except Unavailable as failure:
            if not retry.total or (failure.cause == "slow" and pace.timeout > pace.longest_wait):
                raise
        retry = retry.increment()
        retry.sleep()


def _follow(base: str, path: str, pace: Pace) -> dict[str, Any] | None:
    url = base + path
    for _hop in range(_MOST_REDIRECTS):
        _await_turn(base, pace)
        response, body = _request(url, pace.timeout)
        if not response.is_redirect:
            return _read(base, response, body)
        try:
            url = urljoin(url, response.headers["Location"])
        except ValueError:
            break
        if not url.startswith(base + "/"):
            break
    raise Unavailable("down")


def _await_turn(base: str, pace: Pace) -> None:
    pause = cache.get(f"gnd-pause:{base}", 0) - time.time()
    if pause > pace.longest_wait:
        raise Unavailable("busy")
    time.sleep(max(pause, 0))
    _THROTTLE.wait(pace.longest_wait)


def _request(url: str, timeout: float) -> tuple[requests.Response, bytes]:
    agent = f"Konvolut (archival cataloguing; {settings.KONVOLUT_URL or 'local installation'})"
    headers = {"User-Agent": agent.encode("ascii", "ignore").decode(), "Accept": "application/json"}
    deadline, body = time.monotonic() + timeout, bytearray()
    try:
        with requests.get(url, headers=headers, timeout=timeout, allow_redirects=False, stream=True) as response:
            # `read1` returns what has come, so that a reply which trickles in still meets the deadline.
            while chunk := response.raw.read1(65536, decode_content=True):
                body += chunk
                if len(body) > LARGEST_REPLY:
                    raise malformed()
                if time.monotonic() > deadline:
                    raise Unavailable("slow")
    except (requests.Timeout, ReadTimeoutError) as error:
        raise Unavailable("slow") from error
    except (requests.RequestException, ValueError) as error:
        raise Unavailable("down") from error
    except HTTPError as error:
        raise malformed() from error
    return response, bytes(body)


def _read(base: str, response: requests.Response, body: bytes) -> dict[str, Any] | None:
    if response.status_code in (404, 410):
        return None
    if response.status_code == 429 or (response.status_code == 503 and "Retry-After" in response.headers):
        pause = _USUAL_PAUSE
        with suppress(InvalidHeader):
            pause = min(Retry().parse_retry_after(response.headers.get("Retry-After", "")), _LONGEST_PAUSE)
        cache.set(f"gnd-pause:{base}", time.time() + pause, pause + 1)
        raise Unavailable("busy")
    if response.status_code != 200:
        raise Unavailable("down")
    with suppress(orjson.JSONDecodeError):
        if isinstance(reply := orjson.loads(body), dict):
            return reply
    raise malformed()
