from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("contests", "0014_language")]

    operations = [
        migrations.AlterField(
            model_name="complaint",
            name="about",
            field=models.CharField(
                choices=[
                    ("qsos", "One or more QSOs"),
                    ("section", "The section"),
                    ("fault", "An error that the robot found in the log"),
                    ("penalty", "A penalty or a manager's decision"),
                ],
                default="qsos",
                max_length=16,
            ),
        ),
    ]
