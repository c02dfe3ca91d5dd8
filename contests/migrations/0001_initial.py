# ruff: noqa: E501

import django.contrib.postgres.fields
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import contests.models.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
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
                ("email", models.EmailField(max_length=254, unique=True, verbose_name="e-mail")),
                ("name", models.CharField(blank=True, max_length=100, verbose_name="name or call")),
                ("is_active", models.BooleanField(default=True, verbose_name="active")),
                (
                    "is_staff",
                    models.BooleanField(default=False, verbose_name="may open the administration pages"),
                ),
                ("is_organiser", models.BooleanField(default=False, verbose_name="may create contests")),
                (
                    "date_joined",
                    models.DateTimeField(default=django.utils.timezone.now, verbose_name="joined"),
                ),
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
        ),
        migrations.CreateModel(
            name="Contest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("rulebook_text", models.TextField()),
                ("rulebook_settings", models.TextField()),
                ("starts_at", models.DateTimeField(verbose_name="start")),
                ("ends_at", models.DateTimeField(verbose_name="end")),
                ("slug", models.SlugField(max_length=80, unique=True, verbose_name="name in addresses")),
                ("title", models.CharField(max_length=150, verbose_name="title")),
                ("rulebook_name", models.CharField(blank=True, max_length=80)),
                ("simulated", models.BooleanField(default=False)),
                ("logs_due", models.DateTimeField(verbose_name="deadline for logs")),
                (
                    "manager_uploads_due",
                    models.DateTimeField(
                        blank=True, null=True, verbose_name="deadline for managers' uploads"
                    ),
                ),
                (
                    "preliminary_due",
                    models.DateTimeField(blank=True, null=True, verbose_name="preliminary results due"),
                ),
                (
                    "validation_due",
                    models.DateTimeField(blank=True, null=True, verbose_name="deadline for validation"),
                ),
                ("final_due", models.DateTimeField(blank=True, null=True, verbose_name="final results due")),
                ("revision", models.PositiveIntegerField(default=0)),
                ("scored_revision", models.PositiveIntegerField(default=0)),
                ("run_failed_at", models.DateTimeField(blank=True, null=True)),
                (
                    "organisers",
                    models.ManyToManyField(blank=True, related_name="contests", to=settings.AUTH_USER_MODEL),
                ),
            ],
            options={
                "ordering": ["-starts_at", "-id"],
            },
        ),
        migrations.CreateModel(
            name="Entry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("station", models.TextField(db_index=True)),
                ("band", models.CharField(max_length=16)),
                ("location", models.CharField(blank=True, max_length=10)),
                (
                    "token",
                    models.CharField(default=contests.models.fields.new_token, max_length=64, unique=True),
                ),
                ("email", models.EmailField(blank=True, max_length=254)),
                ("link_mailed_at", models.DateTimeField(null=True)),
                (
                    "contest",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="entries",
                        to="contests.contest",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "entries",
            },
        ),
        migrations.CreateModel(
            name="Mail",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("to", models.EmailField(max_length=254)),
                ("subject", models.TextField()),
                ("body", models.TextField()),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("due_at", models.DateTimeField(default=django.utils.timezone.now, null=True)),
                ("sent_at", models.DateTimeField(null=True)),
                ("attempts", models.PositiveIntegerField(default=0)),
                ("error", models.TextField(blank=True)),
                (
                    "contest",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="mails",
                        to="contests.contest",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PackedOutcomes",
            fields=[
                ("digest", models.UUIDField(primary_key=True, serialize=False)),
                ("data", models.BinaryField()),
                (
                    "contest",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="contests.contest",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Publication",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                (
                    "kind",
                    models.CharField(
                        choices=[("preliminary", "Preliminary results"), ("final", "Final results")],
                        max_length=16,
                    ),
                ),
                ("note", models.TextField(blank=True)),
                ("published_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "contest",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="publications",
                        to="contests.contest",
                    ),
                ),
                (
                    "published_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-number"],
            },
        ),
        migrations.AddField(
            model_name="contest",
            name="publication",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="contests.publication",
            ),
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("rulebook_text", models.TextField()),
                ("rulebook_settings", models.TextField()),
                ("starts_at", models.DateTimeField(verbose_name="start")),
                ("ends_at", models.DateTimeField(verbose_name="end")),
                ("revision", models.PositiveIntegerField()),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "versions",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                ("rulings", contests.models.fields.JsonText(default=list)),
                ("notes", contests.models.fields.JsonText(default=list)),
                ("set_aside", contests.models.fields.JsonText(default=list)),
                ("lost_rulings", contests.models.fields.JsonText(default=list)),
                ("log_count", models.PositiveIntegerField()),
                ("qso_count", models.PositiveIntegerField()),
                (
                    "contest",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="runs",
                        to="contests.contest",
                    ),
                ),
            ],
            options={
                "ordering": ["-revision"],
            },
        ),
        migrations.CreateModel(
            name="ResultTable",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("slug", models.TextField()),
                ("name", models.TextField()),
                ("kind", models.CharField(max_length=16)),
                ("band", models.TextField()),
                ("section", models.TextField()),
                ("title", models.TextField()),
                ("factors", contests.models.fields.JsonText()),
                ("size", models.PositiveIntegerField()),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="tables", to="contests.run"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="ResultRow",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField()),
                ("rank", models.PositiveIntegerField()),
                ("national_rank", models.PositiveIntegerField()),
                ("call", models.TextField()),
                ("station", models.TextField()),
                ("locator", models.TextField()),
                ("country", models.TextField()),
                ("entries", contests.models.fields.JsonText()),
                ("score", models.BigIntegerField()),
                ("exact_score", models.TextField()),
                ("claimed_score", models.BigIntegerField(null=True)),
                ("qsos", models.PositiveIntegerField()),
                ("deleted_qsos", models.PositiveIntegerField()),
                ("deleted_points_percent", models.FloatField()),
                ("unique_qsos", models.PositiveIntegerField()),
                ("odx_call", models.TextField()),
                ("odx_locator", models.TextField()),
                ("odx_km", models.PositiveIntegerField(null=True)),
                ("parts", contests.models.fields.JsonText()),
                ("session_points", models.TextField()),
                (
                    "table",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rows",
                        to="contests.resulttable",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rows",
                        to="contests.run",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.AddField(
            model_name="publication",
            name="run",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="publications", to="contests.run"
            ),
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "token",
                    models.CharField(default=contests.models.fields.new_token, max_length=64, unique=True),
                ),
                (
                    "channel",
                    models.CharField(
                        choices=[("web", "Web"), ("import", "Import"), ("sample", "Sample")],
                        default="web",
                        max_length=16,
                    ),
                ),
                ("entry_token", models.CharField(blank=True, max_length=64)),
                ("completions", contests.models.fields.JsonText(default=dict)),
                ("received_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("confirmed_at", models.DateTimeField(null=True)),
                (
                    "contest",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="uploads",
                        to="contests.contest",
                    ),
                ),
                (
                    "sent_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="UploadedFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.TextField()),
                ("data", models.BinaryField()),
                (
                    "upload",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="files",
                        to="contests.upload",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Version",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("file_names", contests.models.fields.JsonText()),
                ("email", models.EmailField(blank=True, max_length=254)),
                ("answers", contests.models.fields.JsonText(default=dict)),
                ("findings", contests.models.fields.JsonText(default=list)),
                ("received_at", models.DateTimeField()),
                ("late", models.BooleanField(default=False)),
                ("header", contests.models.fields.JsonText()),
                ("records", models.BinaryField()),
                ("sections", contests.models.fields.JsonText(default=None)),
                ("declared", contests.models.fields.JsonText(default=dict)),
                ("check_log", models.BooleanField(default=False)),
                ("borrowed", models.BooleanField(default=False)),
                ("qsos", models.PositiveIntegerField()),
                ("claimed_score", models.BigIntegerField()),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("accepted", "Accepted"),
                            ("held", "Waiting for a manager"),
                            ("refused", "Refused"),
                        ],
                        max_length=16,
                    ),
                ),
                (
                    "hold",
                    models.CharField(
                        blank=True,
                        choices=[
                            (
                                "no_link",
                                "There is already a log for this call and band, and its private link was not used.",
                            ),
                            ("published", "Results have already been published."),
                            ("late", "It would replace a log after the deadline."),
                            ("imported", "There is already a different log for this call and band."),
                        ],
                        max_length=16,
                    ),
                ),
                ("entry_token", models.CharField(blank=True, max_length=64)),
                ("decided_at", models.DateTimeField(null=True)),
                ("decision_note", models.TextField(blank=True)),
                (
                    "decided_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "entry",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="versions",
                        to="contests.entry",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="versions",
                        to="contests.upload",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="LogResult",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("packed_summary", contests.models.fields.JsonText()),
                (
                    "entry",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="results",
                        to="contests.entry",
                    ),
                ),
                (
                    "outcomes",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="contests.packedoutcomes",
                    ),
                ),
                (
                    "run",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="logs",
                        to="contests.run",
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="contests.version",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="entry",
            name="current",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.RESTRICT,
                related_name="+",
                to="contests.version",
            ),
        ),
        migrations.CreateModel(
            name="ZipImport",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.TextField()),
                ("archive", models.BinaryField()),
                ("borrowed", models.BooleanField(default=False)),
                ("total", models.PositiveIntegerField(null=True)),
                ("done", models.PositiveIntegerField(default=0)),
                ("taken", models.PositiveIntegerField(default=0)),
                ("problems", contests.models.fields.JsonText(default=list)),
                ("failures", models.PositiveSmallIntegerField(default=0)),
                ("finished_at", models.DateTimeField(null=True)),
                (
                    "contest",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="imports",
                        to="contests.contest",
                    ),
                ),
                (
                    "upload",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="contests.upload"
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.AddConstraint(
            model_name="user",
            constraint=models.UniqueConstraint(
                django.db.models.functions.text.Lower("email"), name="user_email_in_any_case"
            ),
        ),
        migrations.AddIndex(
            model_name="mail",
            index=models.Index(
                condition=models.Q(("due_at__isnull", False)), fields=["due_at"], name="mail_due"
            ),
        ),
        migrations.AddConstraint(
            model_name="contest",
            constraint=models.CheckConstraint(
                condition=models.Q(("ends_at__gt", models.F("starts_at"))),
                name="contest_ends_after_start",
                violation_error_message="The contest must end after it starts.",
            ),
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.UniqueConstraint(fields=("contest", "revision"), name="one_run_a_revision"),
        ),
        migrations.AddIndex(
            model_name="resultrow",
            index=models.Index(fields=["run", "id"], name="rows_of_run"),
        ),
        migrations.AddIndex(
            model_name="resultrow",
            index=models.Index(fields=["table", "position"], name="rows_of_table"),
        ),
        migrations.AddIndex(
            model_name="resultrow",
            index=models.Index(fields=["station"], name="rows_of_station"),
        ),
        migrations.AddConstraint(
            model_name="publication",
            constraint=models.UniqueConstraint(
                fields=("contest", "number"), name="publications_are_numbered"
            ),
        ),
        migrations.AddIndex(
            model_name="upload",
            index=models.Index(
                condition=models.Q(("confirmed_at", None)), fields=["received_at"], name="upload_unconfirmed"
            ),
        ),
        migrations.AddConstraint(
            model_name="version",
            constraint=models.UniqueConstraint(fields=("entry", "number"), name="versions_are_numbered"),
        ),
        migrations.AddConstraint(
            model_name="logresult",
            constraint=models.UniqueConstraint(fields=("run", "entry"), name="one_result_a_run"),
        ),
        migrations.AddConstraint(
            model_name="entry",
            constraint=models.UniqueConstraint(
                fields=("contest", "station", "band", "location"), name="one_entry_a_band"
            ),
        ),
    ]
