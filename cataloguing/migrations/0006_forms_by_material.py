"""An institution's forms and shared templates. Files and items are asked for more core elements."""

from typing import Any

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import core.fields
from core.db.projections import rebuild_afterwards


def move_pins(apps: Any, _editor: Any) -> None:
    """The letter's place is now its place of origin."""
    for pins in apps.get_model("cataloguing", "Pins").objects.filter(form="letter"):
        pins.elements = pins.elements.replace("places", "origins")
        pins.save()


class Migration(migrations.Migration):
    dependencies = [
        ("cataloguing", "0005_veils"),
        ("core", "0006_further_terms"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="FormLayout",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("material", models.CharField(max_length=30, verbose_name="Form")),
                (
                    "elements",
                    core.fields.DocumentField(
                        default=list, help_text="Each name with its width in twelfths, in order.", verbose_name="Fields"
                    ),
                ),
                (
                    "resource_types",
                    core.fields.DocumentField(blank=True, default=list, verbose_name="Further resource types"),
                ),
            ],
        ),
        migrations.AddField(
            model_name="unittemplate",
            name="institution",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="core.institution",
                verbose_name="Institution",
            ),
        ),
        migrations.AlterField(
            model_name="unittemplate",
            name="description",
            field=core.fields.DocumentField(default=dict, verbose_name="Elements"),
        ),
        migrations.AlterField(
            model_name="unittemplate",
            name="level",
            field=models.CharField(
                choices=[
                    ("collection", "Collection"),
                    ("fonds", "Sub-collection"),
                    ("class", "Heading"),
                    ("file", "File"),
                    ("item", "Item"),
                ],
                max_length=10,
                verbose_name="Level",
            ),
        ),
        migrations.AlterField(
            model_name="unittemplate",
            name="name",
            field=models.CharField(max_length=100, verbose_name="Name"),
        ),
        migrations.AlterField(
            model_name="unittemplate",
            name="user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddConstraint(
            model_name="unittemplate",
            constraint=models.UniqueConstraint(fields=("institution", "name"), name="one_shared_template_per_name"),
        ),
        migrations.AddField(
            model_name="formlayout",
            name="institution",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="core.institution",
                verbose_name="Institution",
            ),
        ),
        migrations.AddConstraint(
            model_name="formlayout",
            constraint=models.UniqueConstraint(fields=("institution", "material"), name="one_layout_per_material"),
        ),
        migrations.RunPython(move_pins),
        rebuild_afterwards("unit columns"),
    ]
