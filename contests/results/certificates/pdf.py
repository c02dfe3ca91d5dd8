"""A certificate as a PDF: one A4 page, on its side. Measures are in points, from the bottom left."""

import io
import threading
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _
from reportlab.graphics.barcode.qrencoder import QRCode, QRErrorCorrectLevel
from reportlab.lib.colors import Color, HexColor, white
from reportlab.lib.pagesizes import A4, landscape
from reportlab.pdfgen.canvas import Canvas

from contests.models.certificate import Certificate
from contests.models.certificate_wording import Fact, Wording
from contests.results.certificates.typesetting import BOLD, SANS, SERIF, fit, load_fonts

_WIDTH, _HEIGHT = landscape(A4)
_MARGIN = 24  # No office printer reaches the paper's edge.
_PANEL = 196
_LEFT, _RIGHT = _MARGIN + _PANEL + 40, _WIDTH - _MARGIN - 36
_MEASURE = _RIGHT - _LEFT
_TOP, _FOOT = _HEIGHT - _MARGIN - 34, 122
_SEAL = (_MARGIN + _PANEL / 2, 404)

_INK, _MUTED, _LINE = HexColor("#17252b"), HexColor("#52636a"), HexColor("#c9d2d4")
_TEAL, _NIGHT, _PALE = HexColor("#0b5f73"), HexColor("#10293a"), HexColor("#bfe3ea")
_GOLD, _DARK_GOLD, _RED = HexColor("#dfb85c"), HexColor("#8a6414"), HexColor("#a02521")

# reportlab's fonts keep one read position, which a web process's threads would share.
_drawing = threading.Lock()


def pdf_of(certificate: Certificate) -> bytes:
    return draw(certificate.wording, settings.SITE_URL + certificate.get_absolute_url())


def draw(wording: Wording, address: str) -> bytes:
    """The same wording and address give the same bytes."""
    file = io.BytesIO()
    with _drawing:
        load_fonts()
        # Without a first font of ours, the file would name Helvetica and not embed it.
        options: dict[str, Any] = {"initialFontName": SANS, "lang": "en-GB"}
        canvas = Canvas(file, (_WIDTH, _HEIGHT), invariant=True, **options)
        canvas.setTitle(f"{wording.name}: {wording.heading}, {wording.event}")
        canvas.setAuthor(wording.event)
        canvas.setSubject(address)
        _panel(canvas, wording)
        _qr_code(canvas, address)
        _body(canvas, wording)
        _foot(canvas, wording, address)
        canvas.save()
    return file.getvalue()


def _panel(canvas: Canvas, wording: Wording) -> None:
    """A seal at the centre of range rings and bearings, as on a beam-heading map."""
    ground, light = (_NIGHT, _GOLD) if wording.is_award else (_TEAL, _PALE)
    canvas.setStrokeColor(_GOLD if wording.is_award else _TEAL)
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


def _body(canvas: Canvas, wording: Wording) -> None:
    accent = _DARK_GOLD if wording.is_award else _TEAL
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


def _foot(canvas: Canvas, wording: Wording, address: str) -> None:
    canvas.setStrokeColor(_LINE)
    canvas.setLineWidth(0.5)
    canvas.line(_LEFT, 90, _RIGHT, 90)
    fit(wording.source, SANS, 8.5, _MEASURE, least=6).draw(canvas, _LEFT, 81, _MUTED)
    verify = _("Verify at %(address)s") % {"address": address}
    fit(verify, SANS, 8.5, _MEASURE, least=4).draw(canvas, _LEFT, 67, _MUTED)
    canvas.linkURL(address, (_LEFT, 55, _RIGHT, 68))
    if wording.simulated:
        label = _("SIMULATED CONTEST: these stations and results are invented.")
        fit(label, BOLD, 10, _MEASURE).draw(canvas, _LEFT, 109, _RED)
