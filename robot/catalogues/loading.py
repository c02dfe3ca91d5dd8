"""Django reads only compiled catalogues. This gives it our .po files, when a language is first used."""

import gettext
import logging
from functools import lru_cache
from pathlib import Path
from typing import Any

from django.utils.translation import trans_real

from contests.common.language import catalogue_file

logger = logging.getLogger(__name__)


class PoTranslations(gettext.NullTranslations):
    """A faulty translation is left out, so that its English shows."""

    def __init__(self, file: Path) -> None:
        from robot.catalogues.faults import faults_in, with_curly_apostrophes
        from robot.catalogues.files import is_translated, read

        super().__init__()
        catalogue = read(file)
        self.plural = gettext.c2py(catalogue.plural_expr)
        self._catalog: dict[Any, str] = {}
        for message in filter(is_translated, catalogue):
            if faults := faults_in(message, self.plural, catalogue.num_plurals):
                logger.warning("%s: %r is left in English: %s.", file, message.id, faults[0])
                continue
            prefix = f"{message.context}{trans_real.CONTEXT_SEPARATOR}" if message.context else ""
            if isinstance(message.id, str):
                self._catalog[prefix + message.id] = with_curly_apostrophes(str(message.string))
                continue
            key = prefix + message.id[0]
            for form, text in enumerate(message.string or ()):
                self._catalog[key, form] = with_curly_apostrophes(text)
            self._catalog[key] = self._catalog[key, self.plural(1)]


class Translation(trans_real.DjangoTranslation):
    def __init__(self, *arguments: Any, **named: Any) -> None:
        super().__init__(*arguments, **named)
        # A sentence that is not found, as none is in English, is looked for in a dozen catalogues.
        self.gettext = lru_cache(maxsize=4096)(self.gettext)  # type: ignore[method-assign]

    def _add_local_translations(self) -> None:
        for name in ("desk", "django"):
            file = catalogue_file(self.language(), name)
            if self.domain == "django" and file.exists():
                try:
                    self.merge(PoTranslations(file))
                except ValueError as error:
                    logger.error("%s is left out: %s", file, error)


def install() -> None:
    trans_real.DjangoTranslation = Translation  # type: ignore[misc]
    # Importing the models has loaded English already.
    trans_real._translations.clear()  # type: ignore[attr-defined]
    trans_real._default = None  # type: ignore[attr-defined]
