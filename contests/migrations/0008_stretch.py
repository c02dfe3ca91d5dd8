from django.db import migrations, models

import contests.models.fields


class Migration(migrations.Migration):
    dependencies = [
        ("contests", "0007_soapbox"),
    ]

    operations = [
        migrations.AddField(
            model_name="preview",
            name="stretch",
            field=contests.models.fields.JsonText(default=None),
        ),
        migrations.AddField(
            model_name="proposal",
            name="stretch",
            field=contests.models.fields.JsonText(default=None),
        ),
        migrations.AddField(
            model_name="ruling",
            name="stretch",
            field=contests.models.fields.JsonText(default=None),
        ),
        migrations.AlterField(
            model_name="preview",
            name="kind",
            field=models.CharField(
                choices=[
                    ("shift_clock", "Shift the clock"),
                    ("set_locator", "Set the own locator"),
                    ("set_call", "Set the own call"),
                    ("swap_serials", "Swap the serial columns"),
                    ("shift_serials", "Shift the sent serials"),
                    ("set_report", "Set the sent report"),
                    ("set_exchange", "Set the own exchange"),
                    ("set_band", "Set the band"),
                    ("strike", "Strike a QSO"),
                    ("reinstate", "Reinstate a QSO"),
                    ("set_section", "Change the section"),
                    ("check_log", "Make it a check log"),
                    ("exclude", "Exclude the log from checking"),
                    ("deduct", "Deduct points"),
                    ("disqualify", "Disqualify"),
                    ("yellow_card", "Give a yellow card"),
                    ("revoke", "Revoke a ruling"),
                ],
                max_length=16,
            ),
        ),
        migrations.AlterField(
            model_name="proposal",
            name="kind",
            field=models.CharField(
                choices=[
                    ("shift_clock", "Shift the clock"),
                    ("set_locator", "Set the own locator"),
                    ("set_call", "Set the own call"),
                    ("swap_serials", "Swap the serial columns"),
                    ("shift_serials", "Shift the sent serials"),
                    ("set_report", "Set the sent report"),
                    ("set_exchange", "Set the own exchange"),
                    ("set_band", "Set the band"),
                    ("strike", "Strike a QSO"),
                    ("reinstate", "Reinstate a QSO"),
                    ("set_section", "Change the section"),
                    ("check_log", "Make it a check log"),
                    ("exclude", "Exclude the log from checking"),
                    ("deduct", "Deduct points"),
                    ("disqualify", "Disqualify"),
                    ("yellow_card", "Give a yellow card"),
                    ("revoke", "Revoke a ruling"),
                ],
                max_length=16,
            ),
        ),
        migrations.AlterField(
            model_name="ruling",
            name="kind",
            field=models.CharField(
                choices=[
                    ("shift_clock", "Shift the clock"),
                    ("set_locator", "Set the own locator"),
                    ("set_call", "Set the own call"),
                    ("swap_serials", "Swap the serial columns"),
                    ("shift_serials", "Shift the sent serials"),
                    ("set_report", "Set the sent report"),
                    ("set_exchange", "Set the own exchange"),
                    ("set_band", "Set the band"),
                    ("strike", "Strike a QSO"),
                    ("reinstate", "Reinstate a QSO"),
                    ("set_section", "Change the section"),
                    ("check_log", "Make it a check log"),
                    ("exclude", "Exclude the log from checking"),
                    ("deduct", "Deduct points"),
                    ("disqualify", "Disqualify"),
                    ("yellow_card", "Give a yellow card"),
                    ("revoke", "Revoke a ruling"),
                ],
                max_length=16,
            ),
        ),
    ]
