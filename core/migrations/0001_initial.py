import django.contrib.auth.models
import django.contrib.auth.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import core.fields
import core.models.jobs


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [
        migrations.CreateModel(
            name="Counter",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.TextField(unique=True)),
                ("value", models.BigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="Institution",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("isil", models.CharField(max_length=32, unique=True, verbose_name="ISIL")),
                ("name", models.TextField(verbose_name="Name")),
                ("gnd_id", models.CharField(blank=True, max_length=20, verbose_name="GND number")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="E-mail address")),
                ("url", models.URLField(blank=True, max_length=500, verbose_name="Website")),
                ("address", models.TextField(blank=True, verbose_name="Postal address")),
                ("sector", models.TextField(blank=True, verbose_name="Sector")),
                ("state", models.TextField(blank=True, verbose_name="Federal state")),
                (
                    "metadata_licence",
                    models.URLField(blank=True, max_length=500, verbose_name="Licence of the descriptions"),
                ),
                ("copy_licence", models.URLField(blank=True, max_length=500, verbose_name="Rights in digital copies")),
                (
                    "hidden_record_elements",
                    core.fields.DocumentField(
                        blank=True, default=list, verbose_name="Hidden fields of authority records"
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Site",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("is_public", models.BooleanField(default=True, verbose_name="Public catalogue and interfaces")),
                ("name", models.TextField(blank=True, verbose_name="Name of the catalogue")),
                ("introduction", models.TextField(blank=True, verbose_name="Welcome text")),
                ("imprint", models.TextField(blank=True, verbose_name="Imprint")),
                ("privacy", models.TextField(blank=True, verbose_name="Privacy statement")),
                ("logo", models.BinaryField(blank=True, default=b"")),
                ("logo_type", models.CharField(blank=True, max_length=40)),
                ("tile_url", models.TextField(blank=True, verbose_name="Address of the map tiles")),
                ("tile_credit", models.TextField(blank=True, verbose_name="Credit for the map tiles")),
            ],
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                ("first_name", models.CharField(blank=True, max_length=150, verbose_name="first name")),
                ("last_name", models.CharField(blank=True, max_length=150, verbose_name="last name")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email address")),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                ("date_joined", models.DateTimeField(default=django.utils.timezone.now, verbose_name="date joined")),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True,
                        help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.group",
                        verbose_name="groups",
                    ),
                ),
                (
                    "user_permissions",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Specific permissions for this user.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.permission",
                        verbose_name="user permissions",
                    ),
                ),
            ],
            options={
                "verbose_name": "user",
                "verbose_name_plural": "users",
                "abstract": False,
            },
            managers=[
                ("objects", django.contrib.auth.models.UserManager()),
            ],
        ),
        migrations.CreateModel(
            name="ChangeSet",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("user_name", models.TextField(blank=True)),
                ("action", models.TextField(help_text="A message id, translated when it is shown.")),
                ("subject", models.TextField(blank=True)),
                ("size", models.IntegerField(default=0)),
                (
                    "right",
                    models.CharField(help_text="The right that it took, and that undoing it takes.", max_length=20),
                ),
                (
                    "is_reversal",
                    models.BooleanField(default=False, help_text="An undo, as against the first doing or a redo."),
                ),
                ("is_undone", models.BooleanField(default=False)),
                ("is_pending", models.BooleanField(default=False, help_text="Still being written, batch by batch.")),
                (
                    "undoes",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="undos",
                        to="core.changeset",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "institution",
                    models.ForeignKey(
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="core.institution",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "key",
                    models.CharField(
                        default=core.models.jobs.new_key, help_text="The name of its folder.", max_length=24
                    ),
                ),
                ("name", models.CharField(max_length=60)),
                ("task", models.TextField(help_text="The dotted path of the task.")),
                ("title", models.TextField()),
                ("right", models.CharField(max_length=20)),
                ("language", models.CharField(max_length=10)),
                ("arguments", core.fields.DocumentField(default=dict)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_index=True,
                        default="waiting",
                        max_length=10,
                    ),
                ),
                (
                    "worker",
                    models.CharField(blank=True, help_text="The sign of life of whoever runs it.", max_length=40),
                ),
                ("result", core.fields.DocumentField(default=dict)),
                ("error", models.TextField(blank=True)),
                ("output_name", models.TextField(blank=True)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("finished_at", models.DateTimeField(null=True)),
                (
                    "institution",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="core.institution"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("administrator", "Administrator"),
                            ("archivist", "Archivist"),
                            ("authority_editor", "Authority editor"),
                            ("trainee", "Trainee"),
                            ("reader", "Reader"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "institution",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="memberships", to="core.institution"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Term",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("vocabulary", models.CharField(db_index=True, max_length=40)),
                ("label", models.TextField(verbose_name="Term")),
                ("english", models.TextField(blank=True, verbose_name="English")),
                ("code", models.TextField(blank=True, verbose_name="Code")),
                ("sort", models.IntegerField(default=1000, verbose_name="Sort number")),
                ("details", core.fields.DocumentField(blank=True, default=dict, verbose_name="Details")),
                ("is_own", models.BooleanField(default=False, verbose_name="The institution's own")),
                ("is_offered", models.BooleanField(default=True, verbose_name="Offered in forms")),
            ],
            options={
                "ordering": ["sort", "pk"],
                "constraints": [models.UniqueConstraint(fields=("vocabulary", "label"), name="one_term_per_label")],
            },
        ),
        migrations.CreateModel(
            name="Change",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "step",
                    models.IntegerField(
                        help_text="Changes written together share a step; undo takes the steps backwards."
                    ),
                ),
                ("kind", models.CharField(max_length=20)),
                ("object_id", models.BigIntegerField()),
                (
                    "action",
                    models.CharField(
                        choices=[("create", "Create"), ("update", "Update"), ("delete", "Delete")], max_length=6
                    ),
                ),
                ("label", models.TextField()),
                ("scope", models.BigIntegerField(help_text="The collection that the object lay in.", null=True)),
                (
                    "former_scope",
                    models.BigIntegerField(help_text="The collection that it was moved out of.", null=True),
                ),
                (
                    "owner",
                    models.BigIntegerField(help_text="The institution whose members may read this change.", null=True),
                ),
                (
                    "head",
                    models.BigIntegerField(help_text="Of a deletion: the object that this one went with.", null=True),
                ),
                ("before", core.fields.DocumentField(null=True)),
                ("after", core.fields.DocumentField(null=True)),
                (
                    "change_set",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="changes",
                        to="core.changeset",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["change_set", "step"], name="changes_by_step"),
                    models.Index(fields=["object_id", "kind"], name="changes_by_object"),
                    models.Index(fields=["scope", "change_set"], name="changes_by_scope"),
                    models.Index(
                        condition=models.Q(("former_scope__isnull", False)), fields=["former_scope"], name="moved_out"
                    ),
                    models.Index(
                        condition=models.Q(("head", models.F("object_id"))), fields=["id"], name="deleted_heads"
                    ),
                ],
            },
        ),
        migrations.AddIndex(
            model_name="changeset",
            index=models.Index(condition=models.Q(("is_pending", True)), fields=["id"], name="pending_change_sets"),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(fields=("user", "institution"), name="one_role_per_institution"),
        ),
    ]
