"""One substance's properties from `chemicals`, with the known faults of its tables screened out."""

import re
from collections.abc import Callable, Iterator
from typing import Any

import chemicals
from chemicals import critical, dippr, miscdata, phase_change, reaction, safety, volume

from flashpoint.plugin import Datum, Record
from flashpoint_plugins.sources.listed.chemicals import index
from flashpoint_plugins.sources.listed.chemicals.curves import Curve, curves, row

ROOM = 298.15

_SOURCE_NAMES = {
    "HEOS": "reference equation of state",
    "CRC_ORG": "CRC Handbook",
    "CRC_INORG": "CRC Handbook",
    "COMMON_CHEMISTRY": "CAS Common Chemistry",
    "WEBBOOK": "NIST WebBook",
    "YAWS": "Yaws",
    "WIKIDATA": "Wikidata",
}
# These list some boiling points that were measured under vacuum.
_UNEDITED = ("COMMON_CHEMISTRY", "WEBBOOK", "WIKIDATA")
_ACID = re.compile(r"C\(=O\)O(\)|$)|^OC\(=O\)|C\(O\)=O|O=C\(O\)")


def _label(method: str) -> str:
    return f"chemicals: {_SOURCE_NAMES.get(method, method)}"


def _by_method(function: Callable[..., Any], methods: Callable[..., Any], cas: str) -> dict[str, float]:
    return {method: float(function(CASRN=cas, method=method)) for method in methods(CASRN=cas)}


def record(cas: str, formula: str | None) -> Record:
    if not chemicals.check_CAS(cas):
        return Record()
    substance = index.by_cas(cas)
    if substance and substance.formula != formula and substance.atoms:
        # The table has a polymer's monomer, or the parts of a blend added up.
        if formula is None:
            return Record()
        substance = None
    boiling = _boiling_point(cas, substance)
    measured_boiling = boiling[0].value if boiling and boiling[0].origin == "measured" else None
    found = curves(cas, measured_boiling)
    limits = _by_method(safety.LFL, safety.LFL_methods, cas)
    values = {
        "flash_point": reported_flash_points(cas),
        "boiling_point": boiling,
        "hvap": _hvap(cas, substance, measured_boiling, found),
        "density": list(_densities(cas, substance)),
        "lfl": [
            Datum(value, _label(method), uncertainty=0.2 * value)
            for method, value in limits.items()
            if 0.001 < value < 0.6
        ],
        "ufl": [
            Datum(value, _label(method))
            for method, value in _by_method(safety.UFL, safety.UFL_methods, cas).items()
            if 0.005 < value <= 1
        ],
    }
    if substance:
        values["molar_mass"] = [Datum(substance.molar_mass / 1000, f"formula {substance.formula}")]
        values["heat_of_combustion"] = _heat_of_combustion(substance)
    traits = ["solid"] if _is_solid(cas, measured_boiling) else []
    return Record({key: data for key, data in values.items() if data}, [curve.table for curve in found], traits=traits)


def _is_solid(cas: str, boiling: float | None) -> bool:
    """Tell whether most tables have it solid at 20 °C. Some list a boiling point or a derivative's melting point."""
    listed = _by_method(phase_change.Tm, phase_change.Tm_methods, cas)
    listed.pop("JOBACK", None)
    votes = [value > 293.15 for value in listed.values() if boiling is None or value < boiling - 10]
    return sum(votes) > len(votes) / 2


def reported_flash_points(cas: str) -> list[Datum]:
    """Return the measured flash points. Serat's table has computed ones too, which show by their long decimals."""
    return [
        Datum(value, _label(method))
        for method, value in _by_method(safety.T_flash, safety.T_flash_methods, cas).items()
        if 40 < value < 900 and not (method.startswith("Serat") and abs(value - round(value, 2)) > 1e-9)
    ]


def listed_boiling_point(cas: str) -> float | None:
    return next((datum.value for datum in _boiling_point(cas, None) if datum.origin == "measured"), None)


def handbook_name(cas: str) -> str | None:
    """Return the name from the tables of properties, which have some numbers that the name table lacks."""
    for frame, column in ((miscdata.CRC_organic_data, "Name"), (critical.critical_data_Yaws, "Chemical")):
        if cas in frame.index:
            return str(frame.loc[[cas], column].iloc[0])
    return None


def _boiling_point(cas: str, substance: index.Substance | None) -> list[Datum]:
    listed = _by_method(phase_change.Tb, phase_change.Tb_methods, cas)
    joback = listed.pop("JOBACK", None)
    # Joback's sum overshoots for large molecules; this is Stein and Brown's correction for that.
    if joback:
        joback += min(282.7 - 0.5209 * joback if joback > 700 else -94.84 + 0.5577 * joback - 7.705e-4 * joback**2, 0)
    edited = [value for method, value in listed.items() if method not in _UNEDITED]
    floor = min(edited) - 30 if edited else (joback or 0) - 60
    # No small organic molecule boils this high; Yaws lists some such values.
    is_organic = substance is not None and re.fullmatch(r"C\d*H\d*([NOSF]\d*|Cl\d*)*", substance.formula) is not None
    ceiling = 300 + 5 * substance.molar_mass if substance and is_organic else 7000
    listed = {method: value for method, value in listed.items() if max(floor, 3) < value < ceiling}
    if not listed:
        return [Datum(joback, "chemicals: Joback's groups", "estimated", 45.0)] if joback and joback > 100 else []
    support = {method: sum(abs(other - value) < 2 for other in listed.values()) for method, value in listed.items()}
    best = "HEOS" if "HEOS" in listed else max(listed, key=lambda method: min(support[method], 3))
    return [Datum(listed[best], _label(best), uncertainty=None if support[best] > 1 else 6.0)]


def _hvap(cas: str, substance: index.Substance | None, boiling: float | None, found: list[Curve]) -> list[Datum]:
    """Return the best enthalpy of vaporisation at 25 °C, to single molecules."""
    listed = [
        Datum(values[key], f"chemicals: {source}")
        for frame, key, source in (
            (phase_change.Hvap_data_CRC, "Hvap298", "CRC Handbook"),
            (phase_change.Hvap_data_Gharagheizi, "Hvap298", "Gharagheizi et al. (2013)"),
            (miscdata.webbook_data, "Hvap", "NIST WebBook"),
        )
        if (values := row(frame, cas)).get(key, 0) > 500
    ]
    if boiling and boiling > 280:
        # Below Trouton's rule lies a value to dimerised vapour, or a slip.
        listed = [datum for datum in listed if 78 < datum.value / boiling < 260]
    sloped = []
    if found and substance and boiling:
        T = min(max(ROOM, found[0].low), boiling)
        # Chickos's heat-capacity correction to 25 °C, for a liquid of about 1.9 J/(g K).
        enthalpy = found[0].enthalpy(T) + max(T - ROOM, 0) * (10.6 + 0.5 * substance.molar_mass)
        sloped = [
            Datum(enthalpy, f"slope of the vapour pressure ({found[0].table.source})", uncertainty=0.05 * enthalpy)
        ]
    if substance and _ACID.search(substance.smiles):
        # Acid vapour is partly dimers, which lowers both the calorimeter's value and the slope.
        return sorted([*listed, *sloped], key=lambda datum: -datum.value)[:1]
    agreeing = [datum for datum in listed if not sloped or abs(datum.value / sloped[0].value - 1) < 0.15]
    return [datum for datum in (*agreeing, *sloped) if datum.value > 500][:1]


def _densities(cas: str, substance: index.Substance | None) -> Iterator[Datum]:
    perry = row(volume.rho_data_Perry_8E_105_l, cas)
    if perry and substance and perry["Tmax"] > ROOM + 10:
        moles = dippr.EQ105(ROOM, *(perry[f"C{i}"] for i in range(1, 5)))
        yield Datum(moles * substance.molar_mass / 1000, "chemicals: Perry's handbook, 8th ed., at 25 °C")
    vdi = row(volume.rho_data_VDI_PPDS_2, cas)
    if vdi and vdi["Tc"] > ROOM + 10:
        density = volume.volume_VDI_PPDS(ROOM, *(vdi[key] for key in ("Tc", "rhoc", "A", "B", "C", "D")))
        yield Datum(density, "chemicals: VDI Heat Atlas (PPDS), at 25 °C")
    if 400 < (density := row(miscdata.CRC_organic_data, cas).get("rho", 0)) < 4000:
        yield Datum(density, _label("CRC_ORG"))
    molar_volume = row(miscdata.common_chemistry_data, cas).get("Vml")
    if substance and molar_volume and 400 < (density := substance.molar_mass / 1000 / molar_volume) < 4000:
        yield Datum(density, _label("COMMON_CHEMISTRY"))


def _heat_of_combustion(substance: index.Substance) -> list[Datum]:
    """Return the net heat, to CO2, water vapour and the free halogen, as Catoire and Naudet count it."""
    atoms = substance.atoms
    methods = [method for method in reaction.Hfg_methods(substance.cas) if method != "JOBACK"]
    if not methods or "C" not in atoms or atoms.keys() - {"C", "H", "O", "N", "F", "Cl", "Br", "I"}:
        return []
    heat = 393_510 * atoms["C"] + 120_910 * atoms.get("H", 0) + float(reaction.Hfg(substance.cas, method=methods[0]))
    return [Datum(heat, f"from the enthalpy of formation ({_label(methods[0])})")] if heat > 1e3 else []
