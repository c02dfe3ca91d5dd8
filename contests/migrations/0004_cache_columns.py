from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("contests", "0003_erased_by_and_withdrawn"),
    ]

    operations = [
        migrations.AlterField(
            model_name="sharedvalue",
            name="expires_at",
            field=models.DateTimeField(db_column="expires", db_index=True),
        ),
        migrations.AlterField(
            model_name="sharedvalue",
            name="key",
            field=models.TextField(db_column="cache_key", primary_key=True, serialize=False),
        ),
    ]
