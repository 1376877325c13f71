"""Hands each request to the threads of its lane, in place of the one pool that Waitress has."""

import time
from typing import Any, NamedTuple

from waitress.task import ThreadedTaskDispatcher

from core.web.lanes import TURNED_AWAY, Lane, lane_of

MOST_WAITING = 80
"""In one lane. A waiting request holds no thread, but one of the server's connections."""
MOST_LARGE_PICTURES_WAITING = 20
"""All lanes together must leave connections for the archivists."""
LONGEST_WAIT = {
    Lane.PUBLIC: 10.0,
    Lane.TILES: 20.0,
    Lane.LARGE_PICTURES: 20.0,
    Lane.LOGIN: 60.0,
    Lane.WRITING: 60.0,
    Lane.UPLOAD: 20.0,
}
"""In seconds. The archivists' reading is never turned away."""


class _Turn(NamedTuple):
    """The next request of a connection, as a task for Waitress's threads."""

    channel: Any
    deadline: float

    def service(self) -> None:
        if time.monotonic() > self.deadline:
            _turn_away(self.channel)
        self.channel.service()

    def cancel(self) -> None:
        self.channel.cancel()


class Dispatcher:
    def __init__(self, threads: int) -> None:
        counts = {Lane.READING: threads, Lane.WRITING: threads, Lane.LOGIN: 1, Lane.PUBLIC: max(2, threads // 4)}
        counts |= {Lane.TILES: counts[Lane.PUBLIC], Lane.LARGE_PICTURES: 1, Lane.UPLOAD: 2}
        self._pools: dict[Lane, Any] = {lane: ThreadedTaskDispatcher() for lane in Lane}
        for lane, pool in self._pools.items():
            pool.set_thread_count(counts[lane])

    def add_task(self, channel: Any) -> None:
        lane = _lane_of(channel.requests[0])
        if lane is Lane.READING:
            self._pools[lane].add_task(channel)
        elif self._is_full(lane):
            _turn_away(channel)
            self._pools[Lane.READING].add_task(channel)  # a refusal takes no time
        else:
            self._pools[lane].add_task(_Turn(channel, time.monotonic() + LONGEST_WAIT[lane]))

    def shutdown(self) -> None:
        for pool in self._pools.values():
            pool.shutdown()

    def _is_full(self, lane: Lane) -> bool:
        pool = self._pools[lane]
        most = MOST_LARGE_PICTURES_WAITING if lane is Lane.LARGE_PICTURES else MOST_WAITING
        with pool.lock:
            return len(pool.queue) >= most or bool(pool.queue and time.monotonic() > pool.queue[0].deadline)


def _lane_of(request: Any) -> Lane:
    if request.error:  # Waitress answers that itself
        return Lane.READING
    path = "/" + request.path.lstrip("/")  # as Waitress hands it on
    return lane_of(request.command.upper(), path, has_token="AUTHORIZATION" in request.headers)


def _turn_away(channel: Any) -> None:
    channel.requests[0].headers[TURNED_AWAY] = "1"
