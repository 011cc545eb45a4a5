"""Solutes that react with water or with each other. The mixing rules know nothing of that."""

import re
from collections.abc import Iterator, Sequence

from flashpoint.plugin import Caution, DataSource, Datum, Identity, ModelInfo, Notice, Record, hookimpl, parse_formula
from flashpoint_plugins.activity._in_water import BOUND_SHIFT
from flashpoint_plugins.pure._families import HALOGENS
from flashpoint_plugins.sources._families import families
from flashpoint_plugins.sources.kinds.reactions.traits import traits_of

_METAL_ALKOXIDE = re.compile(r"ium\b.*(meth|eth|prop|but|pent)(oxide|(?<!acr)ylate|anolate)\b", re.IGNORECASE)
_SALT = "they react to form a salt, so the flash point may be far higher"
_HYDRATE = "it reacts with water to a hydrate, so the flash point may be higher"
_RELEASES = "it reacts with water, and can release a liquid that flashes far lower. Test the mixture"
_CONSUMED = "it reacts with {}, so the result holds only for a fresh mixture"
_NUCLEOPHILES = {"water": "water", "alcohol": "alcohols", "amine": "amines"}
_FORMALDEHYDE_SHIFT = Datum(
    -4.5, "fitted to formalin, which flashes at 83 °C, and at 50 °C with 15 % methanol", "estimated"
)
_FORMALDEHYDE_IS_BOUND = Notice(
    "formaldehyde-bound",
    "In a solution, the default activity model takes formaldehyde as bound to water or an alcohol. Free "
    "formaldehyde is a flammable gas.",
)


class Reactions(DataSource):
    info = ModelInfo(
        name="reactions",
        summary="Warns of solutes that react with water or with each other, and widens the interval.",
        reference="model-supplied and unchecked",
        valid_range="small aldehydes, oxidisers, acids, alkalis and what hydrolyses; other reactions go unnoticed",
    )
    phase = "estimate"

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        if _METAL_ALKOXIDE.search(identity.name):
            return Record(
                traits=traits_of(identity),
                cautions=[Caution("water", note=Notice("releases-flammable", _RELEASES))],
            )
        if not identity.smiles or not identity.formula:
            return Record(traits=listed) if (listed := traits_of(identity)) else None
        found = families(identity.smiles)
        traits = [name for name in ("acid", "amine", "alcohol") if found[name]]
        if any("mineral acid" in record.traits for record in known):
            traits = ["acid"]
        cautions = list(_cautions({*found, *traits}, identity))
        record = Record(traits=[*traits, *traits_of(identity)], cautions=cautions)
        if identity.formula == "CH2O":
            record.values[BOUND_SHIFT.name] = [_FORMALDEHYDE_SHIFT]
            record.notes.append(_FORMALDEHYDE_IS_BOUND)
        return record


def _cautions(found: set[str], identity: Identity) -> Iterator[Caution]:
    if "acid" in found:
        yield Caution("amine", (5.0, 0.0))
    if "amine" in found:
        yield Caution("acid", (5.0, 0.0), note=Notice("forms-salt", _SALT))
    if "aldehyde" in found and (fall := _fall_by_hydration(identity)):
        yield Caution("water", (fall, 0.0), note=Notice("forms-hydrate", _HYDRATE))
    if found & {"alkoxysilane", "orthoester"}:
        yield Caution("water", note=Notice("releases-flammable", _RELEASES))
    if found & {"anhydride", "acid halide", "isocyanate"}:
        for trait, name in _NUCLEOPHILES.items():
            yield Caution(trait, note=Notice("reacts-in-mixture", _CONSUMED.format(name)))


def _fall_by_hydration(aldehyde: Identity) -> float:
    """Return how far an aldehyde's ln γ in water may lie below the model's. Chosen by judgement."""
    atoms = parse_formula(aldehyde.formula or "C")
    # Hardly any stays free of formaldehyde, or of one with a halogen or a second carbonyl group, such as chloral.
    is_activated = atoms.keys() & set(HALOGENS) or families(aldehyde.smiles)["aldehyde"] > 1
    if atoms["C"] == 1 or (atoms["C"] <= 5 and is_activated):
        return 9.0
    return 1.0 if atoms["C"] <= 3 else 0.0


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Reactions]


@hookimpl
def flashpoint_properties() -> list[object]:
    return [BOUND_SHIFT]
