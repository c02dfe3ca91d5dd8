"""A certificate as a PDF: one A4 page, on its side. Measures are in points, from the bottom left."""

import io
import threading
from typing import Any

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _
from reportlab.graphics.barcode.qrencoder import QRCode, QRErrorCorrectLevel
from reportlab.lib.colors import Color, HexColor, white
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from contests.models.certificate import Certificate, CertificateSet
from contests.models.certificate_wording import Fact, Wording
from contests.results.certificates.typesetting import BOLD, SANS, SERIF, fit, load_fonts
from contests.results.certificates.words import language_for, wording_for
from contests.results.site.look import logo_png

_WIDTH, _HEIGHT = landscape(A4)
_MARGIN = 24  # No office printer reaches the paper's edge.
_PANEL = 196
_LEFT, _RIGHT = _MARGIN + _PANEL + 40, _WIDTH - _MARGIN - 36
_MEASURE = _RIGHT - _LEFT
_TOP, _FOOT = _HEIGHT - _MARGIN - 34, 122
_SIGNER = 160  # The width that the foot leaves for the signer.
_SEAL = (_MARGIN + _PANEL / 2, 404)

_INK, _MUTED, _LINE = HexColor("#17252b"), HexColor("#52636a"), HexColor("#c9d2d4")
_TEAL, _NIGHT, _PALE = HexColor("#0b5f73"), HexColor("#10293a"), HexColor("#bfe3ea")
_GOLD, _DARK_GOLD, _RED = HexColor("#dfb85c"), HexColor("#8a6414"), HexColor("#a02521")

# reportlab's fonts keep one read position, which a web process's threads would share.
_drawing = threading.Lock()


def pdf_of(certificate: Certificate) -> bytes:
    """In the active language, if the certificate can be."""
    address = settings.SITE_URL + certificate.get_absolute_url()
    with translation.override(language_for(certificate)):
        return draw(wording_for(certificate), address, certificate.issued_in)


def draw(wording: Wording, address: str, issued: CertificateSet | None = None) -> bytes:
    """The same arguments give the same bytes. It reads none of the site's settings."""
    file, issued = io.BytesIO(), issued or CertificateSet()
    colour = HexColor(issued.colour) if issued.colour else _TEAL
    logo = logo_png(issued.logo_id) if issued.logo_id else None
    language = translation.to_locale(translation.get_language() or "en-gb").replace("_", "-")
    with _drawing:
        load_fonts()
        # Without a first font of ours, the file would name Helvetica and not embed it.
        options: dict[str, Any] = {"initialFontName": SANS, "lang": language}
        canvas = Canvas(file, (_WIDTH, _HEIGHT), invariant=True, **options)
        canvas.setTitle(f"{wording.name}: {wording.heading}, {wording.event}")
        canvas.setAuthor(issued.issuer or wording.event)
        canvas.setSubject(address)
        _panel(canvas, wording, colour)
        _issuer(canvas, issued.issuer, logo)
        _qr_code(canvas, address)
        _body(canvas, wording, colour)
        _foot(canvas, wording, address, _MEASURE - _SIGNER - 20 if issued.signer_name else _MEASURE)
        _signer(canvas, issued)
        canvas.save()
    return file.getvalue()


def _panel(canvas: Canvas, wording: Wording, colour: Color) -> None:
    """A seal at the centre of range rings and bearings, as on a beam-heading map."""
    pale = _PALE if colour == _TEAL else _blend(colour, white, 0.78)
    ground, light = (_NIGHT, _GOLD) if wording.is_award else (colour, pale)
    canvas.setStrokeColor(_GOLD if wording.is_award else colour)
    canvas.setLineWidth(1)
    canvas.rect(_MARGIN, _MARGIN, _WIDTH - 2 * _MARGIN, _HEIGHT - 2 * _MARGIN)
    canvas.saveState()
    canvas.setFillColor(ground)
    panel = canvas.beginPath()
    panel.rect(_MARGIN - 0.5, _MARGIN - 0.5, _PANEL + 1, _HEIGHT - 2 * _MARGIN + 1)
    canvas.clipPath(panel, stroke=0, fill=1)
    canvas.translate(*_SEAL)
    canvas.setLineWidth(0.5)
    for ring in range(11):
        canvas.setStrokeColor(_blend(ground, light, 0.36 - ring * 0.028))
        canvas.circle(0, 0, 90 + ring * 28)
    for bearing in range(0, 360, 5):
        canvas.setStrokeColor(light)
        canvas.line(0, 68, 0, 72 if bearing % 30 else 78)
        if bearing % 30 == 0:
            canvas.setStrokeColor(_blend(ground, light, 0.16))
            canvas.line(0, 90, 0, 370)
        canvas.rotate(5)
    canvas.setStrokeColor(light)
    canvas.setFillColor(light if wording.is_award else ground)
    canvas.setLineWidth(1.5)
    canvas.circle(0, 0, 62, fill=1)
    canvas.setStrokeColor(ground if wording.is_award else light)
    canvas.setLineWidth(0.6)
    canvas.circle(0, 0, 56)
    if wording.place:
        size = min(68, 120 / len(str(wording.place)))
        canvas.setFillColor(ground)
        canvas.setFont(SERIF, size)
        canvas.drawCentredString(0, -size * 0.36, str(wording.place))
    else:
        _yagi(canvas, ground if wording.is_award else white)
    canvas.restoreState()


def _issuer(canvas: Canvas, name: str, logo: bytes | None) -> None:
    """In the panel, midway between the seal and the QR code."""
    block, width, height = fit(name, BOLD, 13, _PANEL - 32, lines=3, least=8), 0.0, 0.0
    if picture := ImageReader(io.BytesIO(logo)) if logo else None:
        across, down = picture.getSize()
        scale = min(140 / across, 68 / down)
        width, height = across * scale, down * scale
    top = 240 + (height + 10 + block.height) / 2
    if picture:
        canvas.drawImage(picture, _SEAL[0] - width / 2, top - height, width, height)
    if name:
        block.draw(canvas, _SEAL[0], top - height - 10, white, centred=True)


def _signer(canvas: Canvas, issued: CertificateSet) -> None:
    if issued.signer_name:
        name = fit(issued.signer_name, SERIF, 13, _SIGNER, least=6)
        name.draw(canvas, _RIGHT - _SIGNER, 83, _INK)
        role = fit(issued.signer_role, SANS, 8.5, _SIGNER, lines=2, least=6)
        role.draw(canvas, _RIGHT - _SIGNER, 83 - name.height, _MUTED)


def _blend(ground: Color, light: Color, share: float) -> Color:
    """Opaque, since some printers draw transparency badly."""
    return Color(*(a + (b - a) * share for a, b in zip(ground.rgb(), light.rgb(), strict=True)))


def _yagi(canvas: Canvas, colour: Color) -> None:
    canvas.setStrokeColor(colour)
    canvas.setLineCap(1)
    canvas.setLineWidth(2.6)
    canvas.rotate(35)
    canvas.line(-36, 0, 40, 0)
    for along, half in ((-32, 27), (-19, 23), (-3, 19), (15, 16), (35, 13)):
        canvas.line(along, -half, along, half)


def _qr_code(canvas: Canvas, address: str) -> None:
    code = QRCode(None, QRErrorCorrectLevel.M)
    code.addData(address)
    code.make()
    side, quiet = 96, 4  # Scanners need four blank modules all round.
    left, bottom = _SEAL[0] - side / 2, _MARGIN + 32
    module = side / (len(code.modules) + 2 * quiet)
    canvas.saveState()
    canvas.setFillColor(white)
    canvas.roundRect(left, bottom, side, side, 4, stroke=0, fill=1)
    canvas.linkURL(address, (left, bottom, left + side, bottom + side))
    canvas.transform(module, 0, 0, -module, left + quiet * module, bottom + side - quiet * module)
    dark = canvas.beginPath()
    for y, row in enumerate(code.modules):
        for x in (x for x, is_dark in enumerate(row) if is_dark):
            dark.rect(x, y, 1, 1)
    canvas.setFillColor(_INK)
    canvas.drawPath(dark, stroke=0, fill=1)
    canvas.restoreState()


def _body(canvas: Canvas, wording: Wording, own: Color) -> None:
    accent = _DARK_GOLD if wording.is_award else own
    event = fit(wording.event, SERIF, 23, _MEASURE, lines=2, least=11)
    event.draw(canvas, _LEFT, _TOP, _INK)
    dates = fit(wording.dates, SANS, 11, _MEASURE)
    dates.draw(canvas, _LEFT, _TOP - event.height - 3, _MUTED)
    top = _TOP - event.height - 3 - dates.height

    # Each with the space below it. The space that is left goes above and below them all.
    blocks = [
        (fit(wording.heading, SERIF, 21, _MEASURE, lines=2, least=11), accent, 3),
        (fit(wording.name, BOLD, 64, _MEASURE, least=14), _INK, 4),
        (
            fit(" · ".join(filter(None, [wording.placing, wording.national])), SERIF, 19, _MEASURE, least=10),
            _INK,
            3,
        ),
        (fit(wording.table, SANS, 12, _MEASURE, lines=2), _MUTED, 8),
        *(
            (fit(f"{credit.label}: {credit.value}", SANS, 10, _MEASURE, lines=3, least=7), _MUTED, 2)
            for credit in wording.credits
        ),
    ]
    bottom = _FOOT + 58 if wording.facts else _FOOT
    top -= (top - bottom - sum(block.height + below for block, _colour, below in blocks)) / 2
    for block, colour, below in blocks:
        block.draw(canvas, _LEFT, top, colour)
        top -= block.height + below
    _facts(canvas, wording.facts, accent)


def _facts(canvas: Canvas, facts: tuple[Fact, ...], accent: Color) -> None:
    width = (_MEASURE + 14) / max(len(facts), 4)
    for number, fact in enumerate(facts):
        left = _LEFT + number * width
        canvas.setStrokeColor(accent)
        canvas.setLineWidth(1.2)
        canvas.line(left, _FOOT + 44, left + width - 14, _FOOT + 44)
        fit(fact.label, SANS, 8.5, width - 14, least=6).draw(canvas, left, _FOOT + 37, _MUTED)
        fit(fact.value, BOLD, 16, width - 14).draw(canvas, left, _FOOT + 23, _INK)


def _foot(canvas: Canvas, wording: Wording, address: str, width: float) -> None:
    canvas.setStrokeColor(_LINE)
    canvas.setLineWidth(0.5)
    canvas.line(_LEFT, 90, _RIGHT, 90)
    fit(wording.source, SANS, 8.5, width, least=6).draw(canvas, _LEFT, 81, _MUTED)
    verify = _("Verify at %(address)s") % {"address": address}
    fit(verify, SANS, 8.5, width, least=4).draw(canvas, _LEFT, 67, _MUTED)
    canvas.linkURL(address, (_LEFT, 55, _LEFT + width, 68))
    if wording.simulated:
        label = _("SIMULATED CONTEST: these stations and results are invented.")
        fit(label, BOLD, 10, _MEASURE).draw(canvas, _LEFT, 109, _RED)
