"""What the pieces of a solution's name stand for."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any

import attrs

from flashpoint.plugin import Identity, InputError, Notice, Premix, Query
from flashpoint.text import PERCENT, Amount, parse_cas

Parts = Mapping[str, Amount]


@attrs.frozen
class Pieces:
    query: Query
    """The whole ingredient."""
    identify: Callable[[Query], Identity | None]
    premix: Callable[[Query], Premix | None]

    @property
    def cas(self) -> str | None:
        return parse_cas(self.query.cas or self.query.name)

    def identity(self, name: str, cas: str | None = None) -> Identity | None:
        with suppress(InputError):
            return self.identify(Query(name, cas)) if name else None
        return None

    def cas_of(self, name: str) -> str | None:
        identity = self.identity(name)
        return identity.cas if identity else None

    def is_known(self, name: str) -> bool:
        return bool(self.premix(Query(name)) or self.identity(name))

    def make(self, parts: Parts, basis: Any, notices: Iterable[Notice], *, own_cas: str | None = None) -> Premix:
        """The ingredient's CAS number goes to the part that it belongs to, or else to the first."""
        listed: Mapping[Any, Amount] = parts
        is_placed = self.query.cas is None or self.cas == own_cas or self.cas in map(self.cas_of, parts)
        if self.query.smiles or not is_placed:
            first = next(iter(parts))
            solute = Query(first, None if is_placed else self.query.cas, self.query.smiles)
            listed = {solute if name == first else name: amount for name, amount in parts.items()}
        return Premix(listed, basis, notices=tuple(notices))

    def assumed(self, code: str, what: str, *, is_doubt: bool = False) -> Notice:
        return Notice(code, f"'{self.query.name}' is taken {what}", "doubt" if is_doubt else "warning")

    def basis_assumed(self, basis: str) -> Notice:
        other = "w/w" if basis == "volume" else "v/v"
        text = f"'{self.query.name}' is taken as by {basis}. If it is not, write {other} after the figure."
        return Notice("basis-assumed", text, "info")


def percent(low: float, high: float | None = None) -> Amount:
    return Amount(low, low if high is None else high, PERCENT)
