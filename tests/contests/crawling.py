"""Follows every link that a visitor can find."""

import html
import re
from urllib.parse import urlsplit

MARKERS = re.compile(r"Private|PRIVATE|@example\.org")
_LINK = re.compile(r'(?:href=|"next":|_url":)"([^"#]+)"')


def crawl(fetch, *paths):
    """Each page's text by its path. `fetch` gives the text at a path."""
    pages, queue = {}, ["/", "/api/v1/contests/", "/api/v1/schema/", *paths]
    while queue:
        path = queue.pop()
        if path not in pages and not path.startswith("/static/"):
            pages[path] = fetch(path)
            for link in (urlsplit(html.unescape(found)) for found in _LINK.findall(pages[path])):
                queue.append((link.path or urlsplit(path).path) + (f"?{link.query}" if link.query else ""))
    return pages
