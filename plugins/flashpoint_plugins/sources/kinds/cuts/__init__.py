"""Petroleum cuts and natural oils, each as one pseudo-component of a typical grade."""

from collections.abc import Sequence

import attrs

from flashpoint.plugin import ZERO_CELSIUS, DataSource, Datum, Identity, ModelInfo, Notice, Query, Record, hookimpl
from flashpoint.text import parse_cas
from flashpoint_plugins.sources._data import known_values, load
from flashpoint_plugins.sources.kinds._typical import modelled_like
from flashpoint_plugins.sources.kinds.cuts import grades
from flashpoint_plugins.sources.words.leftovers import account_for

_TYPICAL = "a typical grade (model-supplied, unchecked)"


class Cuts(DataSource):
    """One CAS number covers many grades, so the interval spans them. A flash point that you give wins, and the
    volatility moves with it.
    """

    info = ModelInfo(
        name="cuts",
        summary="White spirits, naphthas, fuels and mineral, vegetable and essential oils.",
        reference="model-supplied and unchecked; the ranges hold the published ones that cuts.toml names",
        valid_range="typical grades, each modelled like one compound",
    )
    phase = "judge"
    after = ("solutions",)  # A name with a strength in it is taken apart first.

    def common_names(self) -> list[str]:
        cuts = (name for cut in load("kinds/cuts/cuts")["cuts"] for name in (cut["name"], *cut.get("names", ())))
        return [name for name in cuts if not name[0].isdigit()]

    def identify(self, query: Query) -> Identity | None:
        if query.smiles:
            return None
        if cas := parse_cas(query.cas or query.name):
            # The name may tell which of the number's grades is meant.
            named = grades.by_name(query.name)
            grade = named if named and cas in named.cas else grades.by_cas(cas)
            return Identity(grade.name, cas, is_mixture=True) if grade else None
        found = None if query.cas else grades.match(query.name)
        if found is None:
            return None
        grade = found.grade
        doubts: tuple[Notice, ...] = ()
        if found.heads:
            doubts = account_for(
                query.name, taken_as=grade.name, heads=found.heads, qualifiers=found.qualifiers, feeds=found.feeds
            )
        return Identity(grade.name, grade.cas[0] if len(grade.cas) == 1 else None, notes=doubts, is_mixture=True)

    def record(self, identity: Identity, known: Sequence[Record]) -> Record | None:
        is_ours = identity.is_mixture and not any(record.like or record.role for record in known)
        grade = grades.by_whole_name(identity.name) if is_ours else None
        if grade is None:
            return None
        if isinstance(grade, grades.Blend):
            note = f"'{grade.name}' is taken as pure {grade.part}. List its parts to do better."
            return Record(like=grade.part, notes=[Notice("taken-as-pure", note)])
        flash_point, boiling = (next(iter(known_values(known, key)), None) for key in ("flash_point", "boiling_point"))
        low, typical, high = (each + ZERO_CELSIUS for each in grade.flashes)
        like = load("kinds/cuts/cuts")["like"][grade.like]
        boils = (grade.boils + ZERO_CELSIUS) * (flash_point.value / typical if flash_point else 1)
        record = modelled_like(like | {"name": grade.like}, boiling.value if boiling else boils)
        notice = Notice("modelled-like", f"'{identity.name}' is a mixture, modelled like {grade.like}.")
        # A hydrocarbon's own boiling point tells its grade: the source `petroleum` goes on from there.
        is_told_by_boiling = boiling and boiling.origin == "given" and set(like["smiles"]) <= set("C=()12")
        if flash_point is None and not is_told_by_boiling:
            record.values["flash_point"] = [Datum(typical, _TYPICAL, "estimated", span=(low, high))]
            notice = Notice(
                "typical-grade",
                f"{notice} A typical grade is assumed, which flashes at {grade.flashes[1]:.0f} °C; grades run from "
                f"{grade.flashes[0]:.0f} to {grade.flashes[2]:.0f} °C. Give yours its flash_point.",
            )
        return attrs.evolve(record, notes=[notice], traits=[*grade.traits])


@hookimpl
def flashpoint_data_sources() -> list[type]:
    return [Cuts]
