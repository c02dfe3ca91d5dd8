from django.db import migrations, models

KINDS = [
    ("shift_clock", "Shift the clock"),
    ("set_locator", "Set the own locator"),
    ("set_call", "Set the own call"),
    ("swap_serials", "Swap the serial columns"),
    ("shift_serials", "Shift the sent serials"),
    ("set_report", "Set the sent report"),
    ("set_exchange", "Set the own exchange"),
    ("set_band", "Set the band"),
    ("set_mode", "Set the mode"),
    ("strike", "Strike a QSO"),
    ("reinstate", "Reinstate a QSO"),
    ("set_section", "Change the section"),
    ("check_log", "Make it a check log"),
    ("exclude", "Exclude the log from checking"),
    ("deduct", "Deduct points"),
    ("disqualify", "Disqualify"),
    ("yellow_card", "Give a yellow card"),
    ("revoke", "Revoke a ruling"),
]


class Migration(migrations.Migration):
    dependencies = [("contests", "0012_site")]

    operations = [
        migrations.AlterField(
            model_name=name, name="kind", field=models.CharField(choices=KINDS, max_length=16)
        )
        for name in ("preview", "proposal", "ruling")
    ]
