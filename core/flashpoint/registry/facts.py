"""Checks what the user says of a product against the facts that the schemes declare."""

from collections.abc import Mapping

from flashpoint.base.errors import InputError, at, not_a_choice
from flashpoint.base.words import fold
from flashpoint.registry.discovery import Registry, known_facts


def checked_facts(registry: Registry, facts: Mapping[str, object]) -> dict[str, str]:
    """Return the facts as texts, by their declared names. Raise InputError for one that no scheme can read."""
    declared, checked = {fold(name): fact for name, fact in known_facts(registry).items()}, {}
    for key, value in facts.items():
        if (fact := declared.get(fold(str(key)))) is None:
            names = [each.name for each in declared.values()]
            raise not_a_choice(f"facts: no scheme uses '{key}'.", str(key), names, code="unknown-fact")
        text = ("yes" if value else "no") if isinstance(value, bool) else str(value).strip()
        with at(f"the fact {fact.name}"):
            try:
                fact.read(text)
            except ValueError as error:
                raise InputError(f"'{text[:60]}' cannot be used. {error}", code="bad-fact") from None
        checked[fact.name] = text
    return checked
