"""Compresses answers that are drawn for one visitor. Shared ones come compressed from their cache."""

import gzip
import secrets
from io import BytesIO

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.middleware.gzip import GZipMiddleware
from django.utils.cache import patch_vary_headers

from contests.common.caching import accepts_gzip

_SHORTEST = 200
_LEVEL = 1  # Django's 6 takes six times as long over a page with a map, to save a tenth of its size.


class Compress(GZipMiddleware):
    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        if not isinstance(response, HttpResponse) or response.has_header("ETag"):
            return super().process_response(request, response)
        if len(response.content) < _SHORTEST or response.has_header("Content-Encoding"):
            return response
        patch_vary_headers(response, ["Accept-Encoding"])
        if accepts_gzip(request) and len(packed := self._packed(response.content)) < len(response.content):
            response.content = packed
            response["Content-Length"], response["Content-Encoding"] = len(packed), "gzip"
        return response

    def _packed(self, content: bytes) -> bytes:
        """A name of random length keeps the size from telling a page's secrets (BREACH), as in Django."""
        packed, name = BytesIO(), "a" * secrets.randbelow(self.max_random_bytes)
        with gzip.GzipFile(name, "wb", _LEVEL, packed, mtime=0) as file:
            file.write(content)
        return packed.getvalue()
