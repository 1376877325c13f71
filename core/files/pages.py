"""Opens the pages of an image or a PDF, upright and in the colours of a screen."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from core.files import media_types, tiff
from core.files.libraries import Unreadable, open_pdf, vips
from core.files.scaling import Size

_TURNED_SIDEWAYS = (5, 6, 7, 8)
_GREYS = ("b-w", "grey16")


class ImagePage(NamedTuple):
    path: Path
    media_type: str
    directory: tiff.Directory | None = None
    """Of a TIFF that has several."""

    @contextmanager
    def opened(self, access: str = "sequential") -> Iterator[Any]:
        """As it is stored. Nothing is decoded until its pixels are asked for."""
        image, options = vips().Image, {"access": access, "fail_on": "error"}
        if self.media_type != media_types.TIFF:
            yield (image.jpegload if self.media_type == media_types.JPEG else image.pngload)(str(self.path), **options)
        elif self.directory is None:
            # Otherwise a scan that is compressed in one strip passes for damaged.
            yield image.tiffload(str(self.path), unlimited=True, **options)
        else:
            with self.path.open("rb") as file:
                source = tiff.source_of(file, self.directory)
                yield image.tiffload_source(source, unlimited=True, **options)

    def read_through(self) -> None:
        try:
            with self.opened() as image:
                image.avg()
        except vips().Error as error:
            raise Unreadable from error

    @contextmanager
    def for_screens(self) -> Iterator[Any]:
        with self.opened() as image:
            if _orientation(image) == 1:
                yield _in_screen_colours(image)
                return
        with self.opened("random") as image:  # libvips unpacks a large one to the disk for this
            yield _in_screen_colours(image.autorot())


def image_pages(path: Path, media_type: str) -> Iterator[ImagePage]:
    if media_type == media_types.TIFF and len(list(islice(tiff.directories(path), 2))) > 1:
        yield from (ImagePage(path, media_type, directory) for directory in tiff.pages(path))
    else:
        yield ImagePage(path, media_type)


def upright_size(image: Any) -> Size:
    is_sideways = _orientation(image) in _TURNED_SIDEWAYS
    return Size(image.height, image.width) if is_sideways else Size(image.width, image.height)


def pdf_page(path: Path, number: int, size: Size) -> Any:
    with open_pdf(path) as document, closing(document[number]) as page:
        scale = min(size.width / page.get_width(), size.height / page.get_height())
        with closing(page.render(scale=scale, rev_byteorder=True)) as bitmap:
            pixels = memoryview(bitmap.buffer).cast("B")  # Python's own memory, which outlasts the bitmap
            image = vips().Image.new_from_memory(pixels, bitmap.width, bitmap.height, bitmap.n_channels, "uchar")
    return image.copy(interpretation="srgb")[:3].embed(0, 0, *size, extend="copy")


def pdf_properties(path: Path) -> dict[str, str]:
    """What its document information holds, by keys such as `Author`."""
    with open_pdf(path) as document:
        try:
            return dict(document.get_metadata_dict(skip_empty=True))
        except UnicodeError as error:
            raise Unreadable from error


def _orientation(image: Any) -> int:
    return int(image.get("orientation")) if image.get_typeof("orientation") else 1


def _in_screen_colours(image: Any) -> Any:
    """Eight bits of sRGB or grey, on white paper where it is transparent."""
    image = _by_its_profile(image) or image.colourspace("b-w" if image.interpretation in _GREYS else "srgb")
    colours = 1 if image.interpretation in _GREYS else 3
    if image.bands > colours:
        image = image[: colours + 1].flatten(background=255)
    return image.cast("uchar")


def _by_its_profile(image: Any) -> Any:
    """None without a profile that can be used. A broken one is no reason to refuse a scan."""
    try:
        return image.icc_transform("srgb", embedded=True, depth=8) if image.get_typeof("icc-profile-data") else None
    except vips().Error:
        return None
