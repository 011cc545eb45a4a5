"""Why a request gets no answer."""

from collections.abc import Iterable
from typing import Any


class Refusal(Exception):
    """An HTTP status, with a message, a code and suggestions as flashpoint's own errors have them."""

    def __init__(self, status: int, code: str, message: str, suggestions: Iterable[str] = ()) -> None:
        self.status, self.code, self.message, self.suggestions = status, code, message, tuple(suggestions)
        # With every argument, so that it can be sent from a worker.
        super().__init__(status, code, message, self.suggestions)

    def to_dict(self) -> dict[str, Any]:
        return {"error": self.message, "code": self.code, "suggestions": list(self.suggestions)}
