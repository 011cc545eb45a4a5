"""A conformance kit for plugin authors: call the check for your kind of model from a pytest test.

    def test_margules():
        flashpoint.testing.check_activity_model(Margules, pair={"a12": 0.8, "a21": 1.4})

A check raises AssertionError that says what is wrong. The package need not be installed: the hooks of the model's own
module and packages are used, and `plugins` takes any others. `reference` takes values that you worked out
independently, which is the only way to catch a slip such as a12 swapped with a21.
"""

from flashpoint.testing._blends import check_blend_property
from flashpoint.testing._mixtures import check_activity_model, check_diluent_model, check_mixing_rule
from flashpoint.testing._readings import check_reading_model
from flashpoint.testing._schemes import check_classification_scheme
from flashpoint.testing._sources import check_data_source
from flashpoint.testing._substances import check_pure_correlation, check_vapour_pressure_model

__all__ = [
    "check_activity_model",
    "check_blend_property",
    "check_classification_scheme",
    "check_data_source",
    "check_diluent_model",
    "check_mixing_rule",
    "check_pure_correlation",
    "check_reading_model",
    "check_vapour_pressure_model",
]
