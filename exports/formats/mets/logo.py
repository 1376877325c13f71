"""Draws the owner's logo in the one size that the DFG-Viewer takes."""

import tempfile
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

import orjson

from core.text.folding import clean_line
from core.text.shortening import shortened

WIDTH, HEIGHT = 108, 50
_PAGE = f"#set page(width: {WIDTH}pt, height: {HEIGHT}pt, margin: 2pt)\n#set align(center + horizon)\n"
_IMAGE = '#image(bytes(json(bytes(sys.inputs.data))), width: 100%, height: 100%, fit: "contain")'
_NAME = """#set par(leading: 0.35em)
#let name = json(bytes(sys.inputs.data))
#layout(room => {
  let sized(size, words) = text(size: size * 1pt, weight: "bold", words)
  let fits(size) = (
    measure(sized(size, name), width: room.width).height <= room.height
      and name.split().all(word => measure(sized(size, word)).width <= room.width)
  )
  let size = range(15, 6, step: -1).find(fits)
  block(height: room.height, sized(if size == none { 6 } else { size }, name))
})"""


@lru_cache(maxsize=16)
def logo_for(name: str, logo: bytes) -> bytes:
    """A PNG of the catalogue's logo, or of the institution's name where there is none that can be read."""
    import typst  # loaded here, as few processes ever need it

    def drawn(body: str, data: object) -> bytes:
        with tempfile.TemporaryDirectory() as folder:  # an SVG may name files, and finds none but in here
            source, inputs = Path(folder, "logo.typ"), {"data": orjson.dumps(data).decode()}
            source.write_text(_PAGE + body, encoding="utf-8")
            return typst.compile(source, sys_inputs=inputs, ignore_system_fonts=True, format="png", ppi=72)

    if logo:
        with suppress(typst.TypstError):
            return drawn(_IMAGE, list(logo))
    return drawn(_NAME, shortened(clean_line(name)))
