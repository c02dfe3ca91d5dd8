"""A whole rulebook: data that picks and tunes the engine's mechanisms."""

from typing import Self

from pydantic import model_validator

from scoring.rulebook.consistency import contradictions
from scoring.rulebook.contents import Contents


class Rulebook(Contents):
    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if mistakes := list(contradictions(self)):
            raise ValueError("\n".join(mistakes))
        return self
