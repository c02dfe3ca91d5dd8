import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import contests.models.fields


class Migration(migrations.Migration):
    dependencies = [
        ("contests", "0008_stretch"),
    ]

    operations = [
        migrations.CreateModel(
            name="Device",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("shared", models.BooleanField(default=False)),
                ("expires_at", models.DateTimeField(db_index=True)),
            ],
        ),
        migrations.CreateModel(
            name="KnownAddress",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("station", models.TextField(unique=True)),
                ("email", models.EmailField(blank=True, max_length=254)),
                ("set_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name="Redaction",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "field",
                    models.CharField(
                        choices=[
                            ("club", "Club"),
                            ("antenna", "Antenna"),
                            ("antenna_height", "Antenna height"),
                            ("exchange", "Exchange"),
                        ],
                        max_length=16,
                    ),
                ),
                ("made_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Sender",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("email", models.EmailField(blank=True, max_length=254)),
            ],
        ),
        migrations.CreateModel(
            name="StationLink",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("email", models.EmailField(db_index=True, max_length=254)),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("expires_at", models.DateTimeField(db_index=True)),
            ],
        ),
        migrations.AddField(
            model_name="entry",
            name="asks_to_join",
            field=models.CharField(blank=True, db_default="", default="", max_length=64),
        ),
        migrations.AddField(
            model_name="entry",
            name="party",
            field=models.PositiveIntegerField(db_default=0, default=0),
        ),
        migrations.AddField(
            model_name="run",
            name="parties",
            field=contests.models.fields.JsonText(default=list),
        ),
        migrations.AddField(
            model_name="upload",
            name="browser",
            field=models.CharField(blank=True, db_default="", default="", max_length=64),
        ),
        migrations.AddField(
            model_name="upload",
            name="network",
            field=models.CharField(blank=True, db_default="", default="", max_length=32),
        ),
        migrations.AddField(
            model_name="upload",
            name="receipt_mailed",
            field=models.BooleanField(db_default=True, default=True),
        ),
        migrations.AddField(
            model_name="upload",
            name="size",
            field=models.PositiveIntegerField(db_default=0, default=0),
        ),
        migrations.AlterField(
            model_name="version",
            name="hold",
            field=models.CharField(
                blank=True,
                choices=[
                    ("no_link", "There is already a log for this call and band, from another sender."),
                    ("published", "Results have already been published."),
                    ("late", "It would replace a log after the deadline."),
                    ("answered_late", "It came in time, but was finished after the deadline."),
                    ("imported", "There is already a different log for this call and band."),
                ],
                max_length=16,
            ),
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(django.db.models.functions.text.Upper("email"), name="entry_address"),
        ),
        migrations.AddField(
            model_name="knownaddress",
            name="set_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="redaction",
            name="entry",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="redactions", to="contests.entry"
            ),
        ),
        migrations.AddField(
            model_name="redaction",
            name="made_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddConstraint(
            model_name="sender",
            constraint=models.UniqueConstraint(
                condition=models.Q(("email", ""), _negated=True),
                fields=("email",),
                name="one_sender_an_address",
            ),
        ),
        migrations.AddField(
            model_name="device",
            name="sender",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="devices", to="contests.sender"
            ),
        ),
        migrations.AddField(
            model_name="version",
            name="sender",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="versions",
                to="contests.sender",
            ),
        ),
        migrations.AddIndex(
            model_name="version",
            index=models.Index(django.db.models.functions.text.Upper("email"), name="version_address"),
        ),
        migrations.RunSQL(
            """UPDATE contests_upload u SET size = least(2e9, coalesce(
                   (SELECT sum(octet_length(data)) FROM contests_uploadedfile WHERE upload_id = u.id), 0))
               WHERE confirmed_at IS NULL""",
            migrations.RunSQL.noop,
        ),
    ]
