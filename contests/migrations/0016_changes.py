from django.db import migrations, models

NOTE_CHANGE = """
CREATE OR REPLACE FUNCTION contests_note_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM contests_change WHERE id IN (
        SELECT id FROM contests_change WHERE "table" = TG_TABLE_NAME FOR UPDATE SKIP LOCKED
    );
    INSERT INTO contests_change (id, "table") VALUES (gen_random_uuid(), TG_TABLE_NAME);
    RETURN NULL;
END $$
"""


class Migration(migrations.Migration):
    dependencies = [("contests", "0015_complaint_words")]

    operations = [
        migrations.CreateModel(
            name="Change",
            fields=[
                ("id", models.UUIDField(primary_key=True, serialize=False)),
                ("table", models.TextField()),
            ],
        ),
        migrations.RunSQL([NOTE_CHANGE], "DROP FUNCTION contests_note_change CASCADE"),
    ]
