"""Named families, such as "glycol ether solvent", each as one typical member."""

from collections.abc import Sequence

import attrs

from flashpoint.plugin import ZERO_CELSIUS, DataSource, Datum, Identity, ModelInfo, Notice, Query, Record, hookimpl
from flashpoint_plugins.sources._data import known_values
from flashpoint_plugins.sources.kinds._typical import modelled_like
from flashpoint_plugins.sources.kinds.families.matching import by_title, family_named, title

_TYPICAL = "a typical member (model-supplied, unchecked)"


class Families(DataSource):
    """The interval spans the family's usual members. A flash point that you give wins, and the volatility moves with
    it. Every word of the name must be accounted for, so "ketone resin" is no ketone.
    """

    info = ModelInfo(
        name="families",
        summary='Takes "glycol ether solvent", "acrylate monomer" and other families as a typical member.',
        reference="model-supplied and unchecked",
        valid_range="the members that are usual in formulated products",
    )
    phase = "judge"
    after = ("solutions", "cuts")  # The cuts know their hydrocarbons better.

    def identify(self, query: Query) -> Identity | None:
        family = None if query.cas or query.smiles else family_named(query.name)
        return Identity(title(family), is_mixture=True) if family else None

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        family = by_title().get(identity.name) if identity.is_mixture else None
        if family is None or any(record.like or record.role or record.tables for record in known):
            return None
        # "Solvent A" with values of its own is the user's name for it, and tells nothing.
        if family.get("is_vague") and any(data for record in known for data in record.values.values()):
            return None
        flash_point, boiling = (
            next((datum.value for datum in known_values(known, key)), None) for key in ("flash_point", "boiling_point")
        )
        member = family["member"]
        low, typical, high = (each + ZERO_CELSIUS for each in family["flashes"])
        boils = (member["boils"] + ZERO_CELSIUS) * (flash_point or typical) / typical
        record = modelled_like(member, boiling or boils)
        text = f"The {identity.name} is modelled like {member['name']}."
        notice = Notice("modelled-like", text)
        if flash_point is None and boiling is None:
            record.values["flash_point"] = [Datum(typical, _TYPICAL, "estimated", span=(low, high))]
            text += " That flashes at {1} °C; the family runs from {0} to {2} °C.".format(*family["flashes"])
            notice = Notice("typical-member", f"{text} Name the substance, or give its flash_point.")
        return attrs.evolve(record, notes=[notice], traits=["family", *family.get("traits", ())])


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Families]
