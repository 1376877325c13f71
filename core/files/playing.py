"""Reads from a sound recording or a film how long it plays."""

from functools import lru_cache
from typing import NamedTuple

from core.files.originals import open_original
from core.models.files import StoredFile


class Playback(NamedTuple):
    seconds: float
    width: int
    height: int
    """Both are 0 if there is nothing to see."""


@lru_cache(maxsize=4096)
def playback_of(checksum: str) -> Playback | None:
    """Nothing if the file does not tell. Only its headers are read."""
    from pymediainfo import MediaInfo  # loaded here, as few processes ever need it

    with open_original(StoredFile.objects.get(checksum=checksum)) as original:
        found = MediaInfo.parse(original, parse_speed=0)
    milliseconds = max((_number(track.duration) for track in found.tracks), default=0)
    if not milliseconds:
        return None
    sizes = ((int(_number(track.width)), int(_number(track.height))) for track in found.video_tracks)
    return Playback(milliseconds / 1000, *next((size for size in sizes if all(size)), (0, 0)))


def _number(value: str | float | None) -> float:
    try:
        return max(float(value or 0), 0)
    except ValueError:
        return 0
