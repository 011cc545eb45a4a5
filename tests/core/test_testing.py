"""Every built-in passes the kit, and a wrong model of each kind fails it."""

import numpy as np
import pytest

import flashpoint
from flashpoint import testing
from flashpoint.plugin import DataSource, Datum, Prediction, Record, Table, Verdict
from flashpoint_plugins.activity.ideal import Ideal
from flashpoint_plugins.mixing.wickey_chittenden import WickeyChittenden
from flashpoint_plugins.pure.patil import Patil
from flashpoint_plugins.vapour_pressure.clausius_clapeyron import ClausiusClapeyron

CHECKS = {
    "vapour_pressure": testing.check_vapour_pressure_model,
    "activity": testing.check_activity_model,
    "pure": testing.check_pure_correlation,
    "mixing": testing.check_mixing_rule,
    "source": testing.check_data_source,
    "scheme": testing.check_classification_scheme,
}
ARGUMENTS = {
    "katritzky": {"parameters": {"rncg": 0.15, "hdca": 0.0}},
    "alkane-kij": {"pair": {"k": 0.1}},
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
