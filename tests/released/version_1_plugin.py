"""A plugin of all six kinds, written against commit fca9431. It must keep working, so never edit it."""

import attrs
import numpy as np

from flashpoint.plugin import (
    ATMOSPHERE,
    DataSource,
    Datum,
    Identity,
    Kelvin,
    ModelInfo,
    Prediction,
    Record,
    Table,
    Verdict,
    hookimpl,
    parameter,
)


def info(name, **others):
    return ModelInfo(name=name, summary="A test.", reference="none", valid_range="tests", api_version=1, **others)


@attrs.frozen
class TroutonParameters:
    boils: Kelvin = parameter("the normal boiling point")


class Trouton:
    info = info("trouton", component_parameters=TroutonParameters)

    def __init__(self, component):
        self.boils = component.parameters.boils

    def ln_p(self, T):
        return np.log(ATMOSPHERE) + 12 * (1 - self.boils / T)


@attrs.frozen
class PorterPair:
    a: float = parameter("ln γ at infinite dilution", start=0.0, scale=1.0)


class Porter:
    info = info("porter", pair_parameters=PorterPair)

    def __init__(self, system):
        self.a = system.matrix("a")

    def ln_gamma(self, T, x):
        sums = self.a @ x
        return sums - (x * sums).sum(axis=0) / 2


class ThreeQuarters:
    info = info("three-quarters", needs=("boiling_point",), uncertainty=20.0)

    def estimate(self, component):
        return Prediction(0.73 * component.value("boiling_point"))


class Linear:
    info = info("linear", needs=("flash_point",), basis="mass")

    def __init__(self, system):
        self.pure = system.values("flash_point")

    def flash_point(self, x):
        return self.pure @ x


class Warehouse(DataSource):
    info = info("warehouse")
    priority = 40

    def identify(self, query):
        return Identity(query.name) if query.name in ("Blue", "Red") else None

    def record(self, identity, known):
        if identity.name not in ("Blue", "Red"):
            return None
        flashes, boils = (300.0, 410) if identity.name == "Blue" else (330.0, 450)
        values = {"flash_point": [Datum(flashes, "our laboratory")], "molar_mass": [Datum(0.12, "our laboratory")]}
        return Record(values, [Table("trouton", {"boils": f"{boils} K"}, "our laboratory")])

    def pair(self, model, first, second):
        if model == "porter" and {first.name, second.name} == {"Blue", "Red"}:
            return Table(model, {"a": 0.5}, "our laboratory")
        return None


class Shelf:
    info = info("shelf")
    limits_C = (40.0,)
    classes = ("cabinet",)

    def classify(self, sample):
        if sample.flash_point_C is None or sample.flash_point_C >= 40:
            return Verdict(None)
        return Verdict("cabinet", {"parts": len(sample.blend.components) if sample.blend else 1}, ("Lock it.",))


@hookimpl
def flashpoint_vapour_pressure_models():
    return [Trouton]


@hookimpl
def flashpoint_activity_models():
    return [Porter]


@hookimpl
def flashpoint_pure_correlations():
    return [ThreeQuarters]


@hookimpl
def flashpoint_mixing_rules():
    return [Linear]


@hookimpl
def flashpoint_data_sources():
    return [Warehouse]


@hookimpl
def flashpoint_classification_schemes():
    return [Shelf]
