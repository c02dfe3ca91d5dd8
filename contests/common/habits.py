"""What dates, numbers and names all need to know of the active language."""

from django.utils.formats import get_format
from django.utils.translation import get_language


def is_english(language: str = "") -> bool:
    """By default the active one. With none active, the source's English is used."""
    return (language or get_language() or "en").startswith("en")


def decimal(digits: str) -> str:
    """A number such as `0.5`, with the language's decimal sign. Not for attributes or a form's values."""
    return digits.replace(".", str(get_format("DECIMAL_SEPARATOR"))) if "." in digits else digits
