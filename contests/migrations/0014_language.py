from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("contests", "0013_set_mode")]

    operations = [
        migrations.AddField(
            model_name="version",
            name="language",
            field=models.CharField(blank=True, db_default="", default="", max_length=10),
        ),
    ]
