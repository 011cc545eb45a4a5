"""Every built-in passes the kit, and a wrong model of each kind fails it."""

import attrs
import numpy as np
import pytest

import flashpoint
from flashpoint import testing
from flashpoint.plugin import DataSource, Datum, Prediction, Record, Table, Verdict
from flashpoint_plugins.activity.ideal import Ideal
from flashpoint_plugins.diluent.flory_huggins import FloryHuggins
from flashpoint_plugins.mixing.le_chatelier import LeChatelier
from flashpoint_plugins.mixing.wickey_chittenden import WickeyChittenden
from flashpoint_plugins.pure.catoire import Catoire
from flashpoint_plugins.pure.patil import Patil
from flashpoint_plugins.schemes.ghs import Ghs
from flashpoint_plugins.vapour_pressure.clausius_clapeyron import ClausiusClapeyron

CHECKS = {
    "blend": testing.check_blend_property,
    "vapour_pressure": testing.check_vapour_pressure_model,
    "activity": testing.check_activity_model,
    "diluent": testing.check_diluent_model,
    "pure": testing.check_pure_correlation,
    "mixing": testing.check_mixing_rule,
    "source": testing.check_data_source,
    "scheme": testing.check_classification_scheme,
    "reading": testing.check_reading_model,
}
FRACTION = {"name": "side draw", "distillation": {0: "165 C", 5: "174 C", 10: "179 C", 50: "203 C"}}
ARGUMENTS = {
    "price": {"components": [{"name": "toluene", "price": 1.0}, {"name": "ethanol", "price": 2.0}]},
    "katritzky": {"parameters": {"rncg": 0.15, "hdca": 0.0}},
    "alkane-kij": {"pair": {"k": 0.1}},
    "alternatives": {"product": {"olive leaf extract": 50, "water": 50}},
    "rival-value": {"product": {"isobutyl isobutyrate": 50, "decane": 50}},
    "aqueous-ammonia": {"product": {"ammonia": 10, "water": 90}},
    "heavy-diluent": {"product": {"glycerol": 50, "polysorbate 20": 50}},
    "reacting": {"product": {"acetic acid": 20, "ethanol": 20, "water": 60}},
    "rest": {"product": {"ethanol": "20 %"}},
    "salting-out": {"components": ("ethanol", "water", "sodium chloride", "sodium citrate")},
    "smothering": {"product": {"ethanol": 3, "water": 97}},
    "not-held": {"product": {"limonene": 0.1, "polysorbate 20": 5, "water": 94.9}},
    "finite-cup": {"product": {"hexane": 0.0001, "water": 99.9999}},
    "too-little-oxygen": {"product": {"chloroform": 99, "ethanol": 1}},
    "paired-acid": {"product": {"acetic acid": 80, "water": 20}},
    "uptake": {"components": ("limonene", "water", "polysorbate 20", "acrylic latex")},
    **{name: {"component": FRACTION} for name in ("api-1987", "api-2007", "d86-linear", "nelson")},
}
BUILT_IN = [entry for entry in flashpoint.Registry().entries() if entry.distribution == "flashpoint"]


@pytest.mark.parametrize("entry", BUILT_IN, ids=lambda entry: entry.name)
def test_built_in(entry):
    assert CHECKS[entry.kind](entry.model, **ARGUMENTS.get(entry.name, {})) is None


class Turning(ClausiusClapeyron):
    def ln_p(self, T):
        return super().ln_p(T) - 0.002 * np.maximum(T - 310, 0) ** 2


class Inconsistent(Ideal):
    def ln_gamma(self, T, x):
        return 1 - x


class Offset(Ideal):
    def ln_gamma(self, T, x):
        return np.full(x.shape, 0.1)


class DividesByFractions(Ideal):
    def ln_gamma(self, T, x):
        return np.log(x / x)


class Transposed(Ideal):
    def ln_gamma(self, T, x):
        return np.zeros(x.T.shape)


class Unpicklable(Ideal):
    def __init__(self, system):
        self.ln_gamma = lambda T, x: np.zeros(x.shape)


class InCelsius(Patil):
    def estimate(self, component):
        return Prediction(super().estimate(component).flash_point - 273.15)


class Biased(WickeyChittenden):
    def flash_point(self, x):
        return super().flash_point(x) + 1


class ZeroPairs(DataSource):
    info = Ideal.info

    def pair(self, model, first, second):
        return Table(model, {"a12": 0, "a21": 0}, "nowhere")


class InGrams(DataSource):
    info = Ideal.info

    def record(self, identity, known):
        return Record({"density": [Datum(0.79, "a handbook")]})


class Backward:
    info, limits_C, classes = Ideal.info, (60.0,), ("flammable",)

    def classify(self, sample):
        return Verdict("flammable" if (sample.flash_point_C or 0) > 60 else None)


@pytest.mark.parametrize(
    ("kind", "model", "complaint"),
    [
        ("vapour_pressure", Turning, "must rise"),
        ("activity", Inconsistent, "Gibbs-Duhem"),
        ("activity", Offset, "pure component"),
        ("activity", DividesByFractions, "NaN"),
        ("activity", Transposed, "shape"),
        ("activity", Unpicklable, "picklable"),
        ("pure", InCelsius, "impossible flash point"),
        ("mixing", Biased, "pure octane"),
        ("source", ZeroPairs, "never zeros"),
        ("source", InGrams, "SI"),
        ("scheme", Backward, "more hazardous"),
    ],
)
def test_a_wrong_model_fails(kind, model, complaint):
    with pytest.raises(AssertionError, match=complaint):
        CHECKS[kind](model)


def changed(base, method, change):
    """A subclass whose method's result is changed. It is named at the top of this module, so that it can be pickled."""
    name = f"Planted{len(globals())}"

    def planted(self, *arguments):
        return change(getattr(base, method)(self, *arguments), *arguments)

    planted.__name__ = method
    globals()[name] = type(name, (base,), {method: planted, "__module__": __name__})
    return globals()[name]


def curve(change):
    return changed(ClausiusClapeyron, "ln_p", change)


def giving(key, value):
    name = f"Planted{len(globals())}"

    def record(self, identity, known):
        return Record({key: [Datum(value, "a handbook")]}) if identity.name == "ethanol" else None

    globals()[name] = type(name, (DataSource,), {"info": Ideal.info, "record": record, "__module__": __name__})
    return globals()[name]


class CurveOfCelsius(ClausiusClapeyron):
    def ln_p(self, T):
        return super().ln_p(T + 273.15)


class RemembersAnswers(Ideal):
    def ln_gamma(self, T, x):
        self.last = getattr(self, "last", x[::-1] ** 2 * 0)
        return np.zeros(x.shape)


@attrs.frozen
class TwoConstants:
    a12: float = 0.8
    a21: float = 1.4


class VanLaar:
    info = attrs.evolve(Ideal.info, name="van-laar", pair_parameters=TwoConstants, can_split=True)

    def __init__(self, system):
        matrix = system.matrix("a12", "a21")
        self.a = np.array([[matrix[0, 1]], [matrix[1, 0]]])

    def ln_gamma(self, T, x):
        return self.a * ((self.a * x)[::-1] / (self.a * x).sum(axis=0)) ** 2


class Swapped(VanLaar):
    def __init__(self, system):
        super().__init__(system)
        self.a = self.a[::-1]


class ClaimsOnePhase(VanLaar):
    info = attrs.evolve(VanLaar.info, can_split=False)


class NeedsVolumes(Ghs):
    def classify(self, sample):
        return super().classify(sample) if not sample.blend or sum(sample.blend.volume_percent) else None


class NeedsFormulas(Ghs):
    def classify(self, sample):
        return super().classify(sample) if all(len(each.formula) for each in sample.components) else None


class LimitsInKelvin(Ghs):
    limits_C = (296.15, 333.15)


class NeedsTheUnknown(Patil):
    info = attrs.evolve(Patil.info, needs=("boiling_pont",))


class AveragesOverAll(Ideal):
    info = attrs.evolve(Ideal.info, can_split=True)

    def __init__(self, system):
        self.a = 10 * system.values("molar_mass").mean()

    def ln_gamma(self, T, x):
        return self.a * (1 - 2 * x + (x * x).sum(axis=0)) / 2


class HidesBoilingLimit(Ghs):
    boiling_limits_C = ()


PLANTED = [
    ("vapour_pressure", curve(lambda ln_p, T: ln_p - np.log(1000)), "kPa"),
    ("vapour_pressure", curve(lambda ln_p, T: ln_p - np.log(133.322)), "mmHg"),
    ("vapour_pressure", curve(lambda ln_p, T: ln_p - np.log(100)), "mbar"),
    ("vapour_pressure", curve(lambda ln_p, T: ln_p - np.log(1e5)), "bar"),
    ("vapour_pressure", curve(lambda ln_p, T: ln_p / np.log(10)), "log10"),
    ("vapour_pressure", curve(lambda ln_p, T: ln_p + 0 * np.sqrt(514 - T)), "critical point"),
    ("vapour_pressure", CurveOfCelsius, "kelvin"),
    ("activity", RemembersAnswers, "state"),
    ("pure", changed(Patil, "estimate", lambda found, _: Prediction(found.flash_point + 30)), "far from"),
    ("pure", changed(Catoire, "estimate", lambda found, _: Prediction(found.flash_point - 30)), "far from"),
    ("pure", changed(Patil, "estimate", lambda found, _: Prediction(found.flash_point * 1.8 - 459.67)), "far from"),
    ("pure", NeedsTheUnknown, "Did you mean 'boiling_point'"),
    ("mixing", changed(LeChatelier, "flammability", lambda index, T, p: index / 100), "far from"),
    ("mixing", changed(LeChatelier, "flammability", lambda index, T, p: index * 100), "far from"),
    ("mixing", changed(WickeyChittenden, "flash_point", lambda T, x: T - 273.15), "pure octane"),
    ("source", giving("flash_point", 13.0), "SI"),
    ("source", giving("flash_point", 55.4), "SI"),
    ("source", giving("boiling_point", 78.4), "SI"),
    ("source", giving("boiling_point", 173.1), "SI"),
    ("source", giving("molar_mass", 46.07), "SI"),
    ("source", giving("hvap", 10_100.0), "SI"),
    ("source", giving("lfl", 3.3), "SI"),
    ("source", giving("lfl", 0.00033), "SI"),
    ("scheme", NeedsVolumes, "TypeError"),
    ("scheme", NeedsFormulas, "on the blend"),
    ("scheme", LimitsInKelvin, "°C"),
    ("scheme", HidesBoilingLimit, "boiling_limits_C lacks"),
    ("activity", AveragesOverAll, "no amount"),
    ("mixing", changed(LeChatelier, "flammability", lambda index, T, p: index * len(p) / 3), "no amount"),
    ("diluent", changed(FloryHuggins, "ln_factor", lambda ln_factor, phi: ln_factor / len(phi)), "no amount"),
]


@pytest.mark.parametrize(("kind", "model", "complaint"), PLANTED, ids=range(len(PLANTED)))
def test_a_planted_mistake_is_caught(kind, model, complaint):
    with pytest.raises(AssertionError, match=complaint):
        CHECKS[kind](model)


def test_only_a_reference_catches_swapped_constants():
    arguments = {"pair": {"a12": 0.8, "a21": 1.4}, "components": ["ethanol", "water"]}
    # At infinite dilution of component 1, van Laar's ln γ1 is a12.
    reference = [(300, [0, 1], [0.8, 0])]
    testing.check_activity_model(VanLaar, **arguments, reference=reference)
    testing.check_activity_model(Swapped, **arguments)
    with pytest.raises(AssertionError, match="your reference"):
        testing.check_activity_model(Swapped, **arguments, reference=reference)
    with pytest.raises(AssertionError, match="can_split"):
        testing.check_activity_model(ClaimsOnePhase, **arguments)


@pytest.mark.parametrize(
    ("kind", "model", "right", "wrong"),
    [
        ("vapour_pressure", ClausiusClapeyron, {351.5: 101325}, {351.5: 90000}),
        ("pure", Patil, 4.656 + 0.844 * 398.8 - 0.234e-3 * 398.8**2, 286.0),
        ("source", giving("density", 789.0), {"ethanol": {"density": 789}}, {"ethanol": {"density": 798}}),
        ("scheme", Ghs, {60: "3", 61: "4"}, {60: "4"}),
    ],
)
def test_reference_values(kind, model, right, wrong):
    CHECKS[kind](model, reference=right)
    with pytest.raises(AssertionError, match="your reference"):
        CHECKS[kind](model, reference=wrong)


def test_a_package_that_is_not_installed_brings_its_other_models():
    from released import version_1_plugin

    assert testing.check_data_source(version_1_plugin.Warehouse, ["Blue", "Red"]) is None


class AlwaysDilutes(FloryHuggins):
    def ln_factor(self, phi):
        return super().ln_factor(phi) - 0.1


def test_a_diluent_model_that_acts_without_a_diluent_fails():
    with pytest.raises(AssertionError, match="nothing is dissolved"):
        testing.check_diluent_model(AlwaysDilutes)
