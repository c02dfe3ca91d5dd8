"""What several models share."""

import json
import secrets
from typing import Any

from django.db import models


def new_token() -> str:
    """192 random bits, for an address that must not be guessed."""
    return secrets.token_urlsafe(24)


class JsonText(models.Field[Any, Any]):
    """JSON kept as text, since jsonb reorders keys and refuses some characters that a log file can hold."""

    empty_strings_allowed = False

    def db_type(self, connection: Any) -> str:
        return "text"

    def from_db_value(self, value: str | None, expression: Any, connection: Any) -> Any:
        return None if value is None else json.loads(value)

    def get_prep_value(self, value: Any) -> str:
        return json.dumps(value)

    def value_to_string(self, obj: models.Model) -> Any:
        return self.value_from_object(obj)
