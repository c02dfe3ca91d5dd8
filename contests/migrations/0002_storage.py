from django.db import migrations

_PACKED = (
    ("contests_version", "records"),
    ("contests_packedoutcomes", "data"),
    ("contests_zipimport", "archive"),
)


class Migration(migrations.Migration):
    """A run reads and writes tens of megabytes here, and compressing them would take longer than the run."""

    dependencies = [("contests", "0001_initial")]

    operations = [
        migrations.RunSQL(
            f"ALTER TABLE {table} ALTER COLUMN {column} SET STORAGE EXTERNAL",
            f"ALTER TABLE {table} ALTER COLUMN {column} SET STORAGE EXTENDED",
        )
        for table, column in _PACKED
    ]
