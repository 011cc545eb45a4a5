"""Solutes that react with water or with each other. The mixing rules know nothing of that."""

from collections.abc import Iterator, Sequence

from flashpoint.plugin import Caution, DataSource, Identity, ModelInfo, Record, hookimpl, parse_formula
from flashpoint_plugins.sources._families import families

_SALT = "they react to form a salt, so the flash point may be far higher"
_HYDRATE = "it reacts with water to a hydrate, so the flash point may be {}higher"
_RELEASES = "it reacts with {}, and can release a liquid that flashes far lower. Test the mixture"
_CONSUMED = "it reacts with {}, so the result holds only for a fresh mixture"


class Reactions(DataSource):
    info = ModelInfo(
        name="reactions",
        summary="Warns of solutes that react with water or with each other, and widens the interval.",
        reference="model-supplied and unchecked",
        valid_range="small aldehydes, acids with amines, and compounds that hydrolyse; other reactions go unnoticed",
    )
    priority = 90

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        if not identity.smiles or not identity.formula:
            return None
        found, atoms = families(identity.smiles), parse_formula(identity.formula)
        traits = [name for name in ("acid", "amine", "alcohol") if found[name]]
        if any(record.role_source == "a mineral acid" for record in known):
            traits = ["acid"]
        return Record(traits=traits, cautions=list(_cautions({*found, *traits}, atoms.get("C", 0))))


def _cautions(found: set[str], carbons: int) -> Iterator[Caution]:
    if "acid" in found:
        yield Caution("amine", (5.0, 0.0))
    if "amine" in found:
        yield Caution("acid", (5.0, 0.0), _SALT)
    if "aldehyde" in found and carbons <= 3:
        # Hardly any formaldehyde stays free: 37 % in water flashes over 100 K above what its volatility implies.
        is_bound = carbons == 1
        yield Caution("water", (9.0 if is_bound else 1.0, 0.0), _HYDRATE.format("far " * is_bound), is_bound)
    if found & {"alkoxysilane", "orthoester"}:
        yield Caution("water", note=_RELEASES.format("water"), is_grave=True)
    if found & {"anhydride", "acid halide", "isocyanate"}:
        yield from (Caution(each, note=_CONSUMED.format(name)) for each, name in _NUCLEOPHILES.items())


_NUCLEOPHILES = {"water": "water", "alcohol": "alcohols", "amine": "amines"}


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Reactions]
