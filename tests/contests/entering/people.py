"""Entrants, each with a browser of their own."""

import re

from django.test import Client

from contests.models import Mail, Version
from tests.contests.helpers import confirm, drop

MY_STATION = "/entry/my-station/"


class Person(Client):
    def __init__(self, email, **defaults):
        super().__init__(**defaults)
        self.email = email

    def send(self, *files, to="/contests/may/upload/", **answers):
        """The last version that it made."""
        self.receipt = confirm(drop(*files, to=to), len(files), self, **{"email": self.email} | answers)
        assert "we have your log" in self.receipt.text, self.receipt.text
        return Version.objects.last()

    def review(self, *files, to="/contests/may/upload/"):
        return self.get(drop(*files, to=to))

    def press_send(self, page, **changes):
        """As a browser would: the form as it is shown, with these boxes changed."""
        review = page.context["review"]
        boxes = [*review.sender, *(box for card in review.ready for box in card.form)]
        data = {box.html_name: box.value() for box in boxes if box.value() not in (None, False)}
        data |= dict(re.findall(r'type="hidden" name="(seen|declaration)" value="([^"]*)"', page.text))
        data |= {name.replace("__", "-"): value for name, value in changes.items()}
        return self.post(page.request["PATH_INFO"], data, follow=True)

    def prove(self, **data):
        """Follows the newest link in their mail, and asks for one if there is none."""
        if not links_to(self.email):
            self.post(MY_STATION, {"email": self.email})
        assert self.post(links_to(self.email)[-1], data).url == MY_STATION
        return self

    def station(self):
        return self.get(MY_STATION).text


def links_to(address):
    bodies = Mail.objects.filter(to=address).order_by("id").values_list("body", flat=True)
    return re.findall(r"/entry/my-station/link/\S+", "\n".join(bodies))


def subjects_to(address):
    return "\n".join(Mail.objects.filter(to=address).values_list("subject", flat=True))
