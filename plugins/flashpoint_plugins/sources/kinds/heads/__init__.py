"""Names that no list has, read by their head noun or by the part of them that is known."""

from contextlib import suppress

from flashpoint.plugin import DataSource, Identity, InputError, ModelInfo, Notice, Premix, Query, hookimpl
from flashpoint_plugins.sources.kinds.heads.known_part import by_known_part, without_grades
from flashpoint_plugins.sources.kinds.heads.nouns import meaning_of, rules
from flashpoint_plugins.sources.words.phrase import phrase

_LONGEST_NAME = 200  # characters


class Heads(DataSource):
    """The head noun says what an ingredient is: a butter, an oil, a juice, a water, an extract, an absolute, a flavour,
    a base oil or a fuel. The other words may be any, unless they name a liquid or a product, or look like a misspelt
    solvent. Grade words such as "distilled" do not hide a known name. A maker's code does not either, but is a doubt.
    """

    info = ModelInfo(
        name="heads",
        summary='Reads "mango butter", "aloe leaf juice" and "Group II base oil" by their head noun.',
        reference="model-supplied and unchecked",
        valid_range="English and INCI names of cosmetics, flavours, lubricants and fuels",
    )
    phase = "judge"
    after = ("solutions", "cuts", "families", "solids", "undisclosed")  # It takes only what they do not know.

    def premix(self, query: Query) -> Premix | None:
        nouns = [noun for head in rules()["heads"] for noun in head["nouns"]]
        if query.strength or query.smiles or len(query.name) > _LONGEST_NAME or not phrase(query.name).matches(nouns):
            return None
        parts = meaning_of(query.name)
        if not isinstance(parts, dict) or self._known(query.name) or not self._yields_to_name(query, parts):
            return None
        listed = ", ".join(f"{part} {share}" for part, share in parts.items())
        text = f"'{query.name}' is taken as, in per cent: {listed}. If yours differs, list its parts."
        return Premix(parts, notices=(Notice("usual-solution", text),))

    def _yields_to_name(self, query: Query, parts: dict[str, object]) -> bool:
        """Tell whether any CAS number is unlisted. That of an extract is also that of the plant's essential oil."""
        if query.cas is None:
            return True
        listed = self._known(query.cas)
        is_listed = listed and all(getattr(note, "code", "") != "judged-by-name" for note in listed.notes)
        return not (is_listed or ("biomass" in parts and phrase(query.name).matches(["extracts?"])))

    def identify(self, query: Query) -> Identity | None:
        if query.cas or query.smiles or len(query.name) > _LONGEST_NAME:
            return None
        name, meaning = query.name, meaning_of(query.name)
        found = without_grades(name, self._known)
        found = found or (self._known(meaning) if isinstance(meaning, str) else None)
        found = found or (None if meaning else by_known_part(name, self._known))
        # Another spelling of the whole name says more, as for "ethanol (absolute)".
        return found and (self._known(name) or found)

    def _known(self, name: str) -> Identity | None:
        with suppress(InputError):
            return self.context.identify(Query(name))
        return None


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Heads]
