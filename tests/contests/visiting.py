"""An anonymous visitor who follows every link, guesses at every route, and unpacks what comes back."""

import html
import io
import re
import zipfile
from collections import Counter, deque
from dataclasses import dataclass
from urllib.parse import parse_qsl, unquote, urlsplit

from django.conf import settings
from django.test import Client
from django.urls import URLResolver, get_resolver, resolve
from pypdf import PdfReader

from tests.contests.publishing import body

_LINK = re.compile(r'(?:href=|src=|action=|"next":|_url":)"([^"#]+)')
_PARAMETER = re.compile(r"<(?:\w+:)?(\w+)>|\(\?P<(\w+)>(?:[^()]|\([^()]*\))*\)")
_QUERIES_A_ROUTE = 2  # With the same parameters: sorting and filtering have no end.


def routes(patterns=None, prefix=""):
    """As `ResolverMatch.route` spells them."""
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        route = prefix + (str(pattern.pattern).removeprefix("^") if prefix else str(pattern.pattern))
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, route)
        else:
            yield route


def guess(route, values):
    """A path for this route. A parameter that `values` does not name is 1."""
    path = _PARAMETER.sub(lambda found: str(values.get(found[1] or found[2], 1)), route)
    return "/" + path.strip("^$").replace("\\", "")


def text_of(data):
    """All the text in a page, zip, workbook or PDF, with its files' names and its metadata."""
    if data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return "\n".join(f"{name}\n{text_of(archive.read(name))}" for name in archive.namelist())
    if data.startswith(b"%PDF"):
        pdf = PdfReader(io.BytesIO(data))
        return "\n".join([str(pdf.metadata), *(page.extract_text() for page in pdf.pages)])
    return html.unescape(data.decode(errors="replace"))


@dataclass
class Visit:
    path: str
    route: str
    status: int
    location: str
    text: str  # With the headers.

    @property
    def refused(self):
        """Whether it is for those who have signed in, or only takes a POST."""
        to_sign_in = re.match(r"/admin/login/|/accounts/(sign-in|login)/", self.location)
        return self.status in (401, 403, 405) or bool(to_sign_in)


def visit_all(paths, *, most_a_route):
    """`most_a_route(path)` is how many different paths of one route may come before this one."""
    client, queue, queued, counts = Client(), deque(paths), set(paths), Counter()
    while queue:
        path = queue.popleft()
        response = client.get(path)
        location, text = response.get("Location", ""), text_of(body(response))
        route = response.wsgi_request.resolver_match.route if response.wsgi_request.resolver_match else ""
        yield Visit(path, route, response.status_code, location, f"{response.serialize_headers()}\n{text}")
        for link in (
            [location, *dict.fromkeys(_LINK.findall(text))] if location or response.status_code == 200 else ()
        ):
            found = _on_this_site(link, path)
            if found and found not in queued:
                queued.add(found)
                parts = urlsplit(found)
                names = {name for name, _ in parse_qsl(parts.query)} - {"publication", "cursor"}
                kind = (resolve(unquote(parts.path)).route, frozenset(names), most_a_route(found))
                counts[kind] += 1
                if counts[kind] <= (_QUERIES_A_ROUTE if names else most_a_route(found)):
                    queue.append(found)


def _on_this_site(link, page):
    parts = urlsplit(link.removeprefix(settings.SITE_URL))
    path = parts.path or urlsplit(page).path
    if not link or parts.scheme or not path.startswith("/") or path.startswith(settings.STATIC_URL):
        return None
    return f"{path}?{parts.query}" if parts.query else path
