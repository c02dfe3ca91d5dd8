from typing import Any

import django.db.models.deletion
from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import migrations, models

import contests.models.fields


def _claims_from(default: str) -> Any:
    return models.CharField(
        choices=[("end", "From the end of the contest"), ("deadline", "After the deadline for logs")],
        default=default,
        help_text="Before the deadline only entrants who choose it are listed, and only with their totals.",
        max_length=16,
        verbose_name="show claimed scores",
    )


def _previous(model: str) -> Any:
    return models.OneToOneField(
        blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="next", to=model
    )


def _person_or_autopilot() -> Any:
    return models.ForeignKey(
        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
    )


class Migration(migrations.Migration):
    dependencies = [("contests", "0004_cache_columns")]

    operations = [
        # Contests that exist keep their claimed scores hidden until the deadline.
        migrations.AddField("contest", "claims_from", _claims_from("deadline")),
        migrations.AlterField("contest", "claims_from", _claims_from("end")),
        migrations.AddField("contest", "previous", _previous("contests.contest")),
        migrations.AddField("contest", "closed_at", models.DateTimeField(blank=True, null=True)),
        migrations.AddField("contest", "autopilot", models.BooleanField(default=False)),
        migrations.AddField("contest", "autopilot_stop", contests.models.fields.JsonText(default=dict)),
        migrations.AddField("contest", "autopilot_stopped_at", models.DateTimeField(blank=True, null=True)),
        migrations.AddField("contest", "autopilot_looked_at", models.DateTimeField(blank=True, null=True)),
        migrations.AddField("series", "previous", _previous("contests.series")),
        migrations.AddField("series", "autopilot", models.BooleanField(default=False)),
        migrations.AlterField("publication", "published_by", _person_or_autopilot()),
        migrations.AlterField("mailing", "started_by", _person_or_autopilot()),
        migrations.AlterField(
            "mailing",
            "publication",
            models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="mailing",
                to="contests.publication",
            ),
        ),
        migrations.AddField("mail", "certificates", ArrayField(models.BigIntegerField(), default=list)),
        migrations.AddField(
            "mailing",
            "year_awards",
            models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="mailing",
                to="contests.certificateset",
            ),
        ),
    ]
