"""Puts templates, static files, vocabularies and the compiled translations into the wheel."""

import tempfile
from pathlib import Path

import polib
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class Resources(BuildHookInterface):
    def initialize(self, version, build_data):
        self.scratch = tempfile.TemporaryDirectory()
        if version == "editable":
            return
        root, compiled = Path(self.root), Path(self.scratch.name) / "django.mo"
        polib.pofile(str(root / "locale/de/LC_MESSAGES/django.po")).save_as_mofile(str(compiled))
        included = build_data["force_include"]
        included[str(compiled)] = "konvolut/resources/locale/de/LC_MESSAGES/django.mo"
        for name in ("templates", "static", "fixtures", "docs"):
            if (root / name).is_dir():
                included[str(root / name)] = f"konvolut/resources/{name}"

    def finalize(self, version, build_data, artifact_path):
        self.scratch.cleanup()
