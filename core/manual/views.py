"""Shows the user manual, which is written in Markdown under `docs/handbuch/`."""

import re
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from django.conf import settings
from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils.safestring import SafeString, mark_safe
from django.views.decorators.http import require_safe
from markdown_it import MarkdownIt

INDEX = "README.md"
_NOT_IN_AN_ANCHOR = re.compile(r"[^\w -]")
_LINKED_CHAPTER = re.compile(r"\[([^]]+)\]\((\w+\.md)\)")


class Chapter(NamedTuple):
    title: str
    html: SafeString


def files() -> dict[str, Path]:
    """The chapters and pictures, by the names under which they link to each other."""
    folder = Path(settings.RESOURCES) / "docs" / "handbuch"
    return {path.relative_to(folder).as_posix(): path for path in folder.rglob("*") if path.suffix in (".md", ".png")}


def contents() -> list[tuple[str, str]]:
    """The title and file name of each chapter, in the order of the first page."""
    return _LINKED_CHAPTER.findall(files()[INDEX].read_text(encoding="utf-8"))


def chapter(path: Path) -> Chapter:
    heading, _newline, text = path.read_text(encoding="utf-8").partition("\n")
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens = markdown.parse(text)
    for token, following in pairwise(tokens):
        if token.type == "heading_open":
            token.attrSet("id", _NOT_IN_AN_ANCHOR.sub("", following.content.lower()).replace(" ", "-"))
    html = markdown.renderer.render(tokens, markdown.options, {})
    return Chapter(heading.lstrip("# "), mark_safe(html.replace("<table>", '<table class="table">')))


@require_safe
def page(request: HttpRequest, name: str = INDEX) -> HttpResponseBase:
    if (path := files().get(name)) is None:
        raise Http404
    if path.suffix == ".png":
        return FileResponse(path.open("rb"))
    context = {"chapter": chapter(path), "contents": contents(), "current": name}
    return render(request, "core/manual.html", context)
