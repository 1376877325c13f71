"""Merging the catalogues in `locale/de/` into the one file that Django reads. Needs neither Django nor GNU gettext."""

import os
from pathlib import Path


def compiled_path(locale: Path) -> Path:
    return locale / "de" / "LC_MESSAGES" / "django.mo"


def compile_messages(locale: Path, target: Path) -> None:
    import polib

    entries = {
        (entry.msgctxt, entry.msgid): entry
        for path in sorted(locale.glob("de/*.po"))
        for entry in polib.pofile(str(path), encoding="utf-8").translated_entries()
    }
    merged = polib.POFile()
    merged.metadata = {"Content-Type": "text/plain; charset=UTF-8", "Plural-Forms": "nplurals=2; plural=(n != 1);"}
    merged.extend(entries.values())
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f"{os.getpid()}.mo")
    merged.save_as_mofile(str(draft))
    draft.replace(target)


def compile_if_stale(locale: Path) -> None:
    """An installed release has no catalogues, only their compiled form."""
    sources, target = list(locale.glob("de/*.po")), compiled_path(locale)
    if not sources:
        return
    newest = max(path.stat().st_mtime for path in [*sources, locale / "de"])
    if not target.exists() or target.stat().st_mtime < newest:
        compile_messages(locale, target)
