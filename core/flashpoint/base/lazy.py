"""A value that is made on first use."""

import threading
from collections.abc import Callable
from typing import Any, Generic, TypeVar

T = TypeVar("T")

# One for all, as the values are made from shared caches of looked-up substances.
_LOCK = threading.RLock()


class Lazy(Generic[T]):
    """Safe among threads. Pickling makes the value, since what makes it may not be picklable."""

    def __init__(self, make: Callable[[], T]) -> None:
        self._make = make
        self._made: list[T] = []

    def get(self) -> T:
        if not self._made:
            with _LOCK:
                if not self._made:
                    self._made.append(self._make())
        return self._made[0]

    def __getstate__(self) -> dict[str, Any]:
        return {"_made": [self.get()]}
