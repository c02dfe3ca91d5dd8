"""Sets any text in a given space. Text is drawn as it is: nothing here reads markup."""

import unicodedata
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from reportlab.lib.colors import Color
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

SANS, BOLD, SERIF = "DejaVuSans", "DejaVuSans-Bold", "DejaVuSerif"
_LEADING = 1.25
_LONGEST = 2000  # Characters: more than fit anywhere.


@cache
def load_fonts() -> dict[str, frozenset[str]]:
    """The characters that each face has."""
    characters = {}
    for name in (SANS, BOLD, SERIF):
        font = TTFont(name, str(Path(__file__).parent / "fonts" / f"{name}.ttf"))
        registerFont(font)
        characters[name] = frozenset(map(chr, font.face.charToGlyph))
    return characters


@dataclass(frozen=True, slots=True)
class Block:
    lines: list[str]
    font: str
    size: float

    @property
    def height(self) -> float:
        return len(self.lines) * self.size * _LEADING

    def draw(self, canvas: Canvas, left: float, top: float, colour: Color, *, centred: bool = False) -> None:
        """`left` is the middle of centred text."""
        write = canvas.drawCentredString if centred else canvas.drawString
        canvas.setFillColor(colour)
        canvas.setFont(self.font, self.size)
        for number, line in enumerate(self.lines):
            write(left, top - self.size * (0.95 + number * _LEADING), line)


def fit(text: str, font: str, size: float, width: float, *, lines: int = 1, least: float = 7) -> Block:
    """Shrinks the text until it fits. What is too long even at the `least` size ends in an ellipsis.

    A smaller size allows more lines in the same height.
    """
    known = load_fonts()
    text = _printable(text[:_LONGEST])
    if not known[font].issuperset(text):
        font = SANS  # It has the most scripts.
        text = "".join(letter if letter in known[font] else "\ufffd" for letter in text)
    one_line = width / (stringWidth(text, font, 1) or 1) - 0.01
    if size * 0.8 <= one_line < size:  # Better a little smaller than with a word left over.
        return Block([text], font, one_line)
    height = lines * size
    words = text.split(" ") if text else []
    widest = max((stringWidth(word, font, 1) for word in words), default=0)
    while True:
        room = int(height / size + 0.001)
        if widest * size <= width or size == least:  # A word is broken only as a last resort.
            wrapped = _wrap(words, font, width / size)
            if len(wrapped) <= room:
                return Block(wrapped, font, size)
            if size == least:
                return Block([*wrapped[: room - 1], wrapped[room - 1][:-2] + "…"], font, size)
        size = max(least, size * 0.94)


def _printable(text: str) -> str:
    """Composed, since the PDF places no accents of its own. Narrow spaces stay, as they group digits."""
    spaced = "".join(" " if c.isspace() and c != "\u202f" else c for c in unicodedata.normalize("NFC", text))
    visible = "".join(c for c in spaced if unicodedata.category(c) not in ("Cc", "Cf"))
    return " ".join(filter(None, visible.split(" ")))


def _wrap(words: list[str], font: str, ems: float) -> list[str]:
    lines: list[str] = []
    for word in words:
        if lines and stringWidth(f"{lines[-1]} {word}", font, 1) <= ems:
            lines[-1] += f" {word}"
        elif stringWidth(word, font, 1) <= ems:
            lines.append(word)
        else:
            lines.append("")
            for letter in word:
                if stringWidth(lines[-1] + letter, font, 1) > ems:
                    lines.append("")
                lines[-1] += letter
    return lines
