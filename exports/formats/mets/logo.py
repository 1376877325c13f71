"""Draws the owner's logo in the one size that the DFG-Viewer takes."""

import tempfile
from contextlib import suppress
from functools import lru_cache

import orjson

from core.text.folding import clean_line
from core.text.shortening import shortened

WIDTH, HEIGHT = 108, 50
_PAGE = f"#set page(width: {WIDTH}pt, height: {HEIGHT}pt, margin: 2pt)\n#set align(center + horizon)\n"
_IMAGE = '#image(bytes(json(bytes(sys.inputs.data))), width: 100%, height: 100%, fit: "contain")'
_NAME = """#set text(lang: "de", hyphenate: true, weight: "bold")
#set par(leading: 0.35em)
#layout(room => {
  let name(size) = block(width: room.width, text(size: size * 1pt, json(bytes(sys.inputs.data))))
  let size = range(15, 6, step: -1).find(size => measure(name(size)).height <= room.height)
  block(height: room.height, clip: true, name(if size == none { 6 } else { size }))
})"""


@lru_cache(maxsize=16)
def logo_for(name: str, logo: bytes) -> bytes:
    """A PNG of the catalogue's logo, or of the institution's name where there is none that can be read."""
    import typst  # loaded here, as few processes ever need it

    def drawn(body: str, data: object) -> bytes:
        with tempfile.TemporaryDirectory() as nothing:  # an SVG may name files, and must find none
            source, inputs = (_PAGE + body).encode(), {"data": orjson.dumps(data).decode()}
            png = typst.compile(source, root=nothing, sys_inputs=inputs, ignore_system_fonts=True, format="png", ppi=72)
        assert isinstance(png, bytes)
        return png

    if logo:
        with suppress(typst.TypstError):
            return drawn(_IMAGE, list(logo))
    return drawn(_NAME, shortened(clean_line(name)))
