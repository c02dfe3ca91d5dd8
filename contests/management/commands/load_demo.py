from typing import Any

from django.core.management import BaseCommand, CommandError

from contests.demo import accounts, archive, contests, cup, site
from contests.models import Contest, User


class Command(BaseCommand):
    help = "Fill a demo site with simulated contests in every phase, and print its sign-ins."

    def handle(self, *args: Any, **options: Any) -> None:
        # Whoever tries the demo may add accounts and contests, so the demo's own accounts are the sign.
        if not accounts.exist() and (User.objects.exists() or Contest.objects.exists()):
            raise CommandError(
                "This database holds a real site, and the demo would add accounts with a known password. "
                "Give the demo a folder of its own with --data."
            )
        organiser = accounts.load()
        site.load_settings()
        contests.load(organiser)
        cup.load(organiser)
        site.load_notes()
        archive.load(organiser)
        self.stdout.write(f"The contests are simulated. Sign in with the password {accounts.PASSWORD}")
        for role, email, _ in accounts.ACCOUNTS:
            self.stdout.write(f"  {role}: {email}")
