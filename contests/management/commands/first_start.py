from typing import Any

from django.conf import settings
from django.core.management import BaseCommand
from django.urls import reverse

from contests.accounts.first_administrator.actions import first_administrator_token, has_administrator


class Command(BaseCommand):
    help = "While the site has no administrator, print a link that makes one."

    def handle(self, *args: Any, **options: Any) -> None:
        if not has_administrator():
            path = reverse("first-administrator", args=[first_administrator_token()])
            self.stdout.write(
                "This site has no administrator yet. To become one, open this link within a day:\n"
                f"  {settings.SITE_URL}{path}"
            )
