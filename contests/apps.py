from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _


class ContestsConfig(AppConfig):
    name = "contests"
    verbose_name = _("Contests")

    def ready(self) -> None:
        from contests.models.change import watch_tables
        from contests.models.society import preload_societies

        post_migrate.connect(preload_societies, sender=self)
        post_migrate.connect(watch_tables, sender=self)
