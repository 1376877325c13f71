"""Works get their authors as relations, and the vocabulary gets the roles for works."""

from typing import Any

from django.db import migrations, models

from core.db.projections import rebuild_afterwards

ROLES = (
    ("author", "Verfasser", "author", "Verfasser von", "author of", "other", 5),
    ("part_of", "Teil von", "part of", "enthält", "contains", "hierarchical", 283),
    ("based_on", "beruht auf", "based on", "Vorlage für", "basis of", "other", 286),
)


def add_roles(apps: Any, _editor: Any) -> None:
    """An empty vocabulary gets all its starting values later. An institution's own term may have taken a label."""
    terms = apps.get_model("core", "Term").objects.filter(vocabulary="relation_roles")
    for code, label, english, inverse, inverse_english, category, sort in ROLES if terms.exists() else ():
        if not terms.filter(code=code).exists():
            terms.create(
                vocabulary="relation_roles",
                label=f"{label} (Werk)" if terms.filter(label=label).exists() else label,
                english=english,
                code=code,
                sort=sort,
                details={"inverse": inverse, "inverse_english": inverse_english, "category": category},
            )


class Migration(migrations.Migration):
    dependencies = [("authority", "0004_give_to_their_authors"), ("core", "0003_renamed_terms")]

    operations = [
        migrations.AddField(
            "relation",
            "is_internal",
            models.BooleanField(
                "internal", null=True, blank=True, help_text="An author whom only internal units or statements name."
            ),
        ),
        migrations.RunPython(add_roles),
        rebuild_afterwards("authors of works"),
    ]
