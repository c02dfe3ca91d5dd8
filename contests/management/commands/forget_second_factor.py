from argparse import ArgumentParser
from typing import Any

from allauth.mfa.models import Authenticator
from django.core.management import BaseCommand, CommandError


class Command(BaseCommand):
    help = "Let an account sign in with its password alone, after its phone or SECRET_KEY was lost."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email")

    def handle(self, *_args: object, **options: Any) -> None:
        if not Authenticator.objects.filter(user__email__iexact=options["email"]).delete()[0]:
            raise CommandError("No account with this address has a second factor.")
        self.stdout.write("Done. Set up two-factor sign-in again from the account's page.")
