"""The logo, the icon and the colour's style sheet. Each address names its content, so browsers keep them."""

import io

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.views.decorators.http import require_safe
from PIL import Image, ImageOps

from contests.common.colours import dark_shades, light_shades
from contests.common.memory import Memory
from contests.models import Logo

_LOGOS: Memory[bytes] = Memory(2 << 20, len)
_ICON = (96, 96)
_FOR_GOOD = {"Cache-Control": "public, max-age=31536000, immutable"}
_FOR_A_DAY = {"Cache-Control": "public, max-age=86400"}  # A later release may choose other shades.


def logo_png(digest: str) -> bytes:
    return _LOGOS.get(digest, lambda: bytes(get_object_or_404(Logo, pk=digest).png))


@require_safe
def logo(request: HttpRequest, digest: str) -> HttpResponse:
    return HttpResponse(logo_png(digest), content_type="image/png", headers=_FOR_GOOD)


@require_safe
def logo_icon(request: HttpRequest, digest: str) -> HttpResponse:
    def square() -> bytes:
        whole = Image.open(io.BytesIO(logo_png(digest))).convert("RGBA")
        ImageOps.pad(whole, _ICON).save(file := io.BytesIO(), "PNG")
        return file.getvalue()

    return HttpResponse(_LOGOS.get((digest, _ICON), square), content_type="image/png", headers=_FOR_GOOD)


@require_safe
def colours(request: HttpRequest, digits: str) -> HttpResponse:
    """A file, since the CSP forbids inline styles."""
    colour = f"#{digits}"
    context = {"colour": colour, "light": light_shades(colour), "dark": dark_shades(colour)}
    sheet = render_to_string("results/site/colours.css", context)
    return HttpResponse(sheet, content_type="text/css", headers=_FOR_A_DAY)


@require_safe
def icon(request: HttpRequest, digits: str) -> HttpResponse:
    """For a site without a logo."""
    drawing = render_to_string("results/site/icon.svg", {"colour": light_shades(f"#{digits}").accent})
    return HttpResponse(drawing, content_type="image/svg+xml", headers=_FOR_A_DAY)
