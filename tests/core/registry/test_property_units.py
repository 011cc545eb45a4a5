"""A plugin's own property reaches its model in SI, or is refused."""

import pytest

import flashpoint
from flashpoint.plugin import ModelInfo, SharedProperty, hookimpl


class NeedsOwn:
    info = ModelInfo(name="needs-own", summary="A test.", reference="none", valid_range="tests", needs=("own",))

    def __init__(self, system):
        pass

    def ln_gamma(self, T, x):
        return 0 * x


def declaring(unit, *limits):
    class Plugin:
        @hookimpl
        def flashpoint_properties(self):
            return [SharedProperty("own", unit, *limits)]

        @hookimpl
        def flashpoint_activity_models(self):
            return [NeedsOwn]

    return Plugin()


def alkanes(written, *plugins):
    return flashpoint.compose(
        [{"name": name, "own": written} for name in ("decane", "nonane")], activity="needs-own", plugins=plugins
    )


@pytest.mark.parametrize(
    ("declared", "written", "si"),
    [
        ("Pa^0.5", "18.2 MPa^0.5", 18200),
        ("Pa^0.5", "18.2 MPa^(1/2)", 18200),
        ("Pa^0.5", "18.2 MPa½", 18200),
        ("Pa^0.5", "18.2 (J/cm³)**0.5", 18200),
        ("Pa^0.5", "1 (cal/cm3)^0.5", 2045.48),
        ("Pa s", "0.89 mPa·s", 8.9e-4),
        ("Pa s", "0.89 cP", 8.9e-4),
        ("Pa.s", "890 µPa s", 8.9e-4),
        ("m2/s", "20.5 cSt", 2.05e-5),
        ("N/m", "72 dyn/cm", 0.072),
        ("N/m", "72 mN m⁻¹", 0.072),
        ("C m", "1 D", 3.33564e-30),
        ("J/(kg K)", "2.2 kJ/kg K", 2200),
        ("J/kg/K", "2.2 J g-1 K-1", 2200),
        ("1/K", "1e-3 1/K", 1e-3),
        ("kPa", "2 bar", 2e5),
    ],
)
def test_a_value_is_converted_and_survives_an_export(declared, written, si):
    plugin = declaring(declared)
    calculator = alkanes(written, plugin)
    for each in (calculator, flashpoint.compose(calculator.to_config(), plugins=[plugin])):
        assert each.components[0].value("own") == pytest.approx(si, rel=1e-5, abs=0)


@pytest.mark.parametrize(
    ("written", "code"),
    [
        ("18.2 MPa", "unknown-unit"),
        ("18.2 mpa^0.5", "unknown-unit"),
        ("18.2 MPa^0.5/", "unknown-unit"),
        ("18.2 GPa^999", "unknown-unit"),
        (18.2, "missing-unit"),
        ("18,200 MPa^0.5", "ambiguous-number"),
        ("18.2 Pa^0.5", "out-of-range"),
    ],
)
def test_a_wrong_value_is_refused(written, code):
    with pytest.raises(flashpoint.InputError) as raised:
        alkanes(written, declaring("Pa^0.5", 5e3, 6e4))
    assert raised.value.code == code


@pytest.mark.parametrize("unit", ["MPa^0.5", "cP", "mPa", "furlong"])
def test_a_declared_unit_that_is_not_si_is_refused(unit):
    with pytest.raises(flashpoint.PluginError) as raised:
        flashpoint.Registry([declaring(unit)], installed=False)
    assert raised.value.code == "invalid-plugin"


def test_two_plugins_share_a_property_only_if_its_dimension_is_the_same():
    assert alkanes("1 cP", declaring("Pa s"), declaring("kg/(m s)")).components[0].value("own") == pytest.approx(1e-3)
    with pytest.raises(flashpoint.PluginError):
        alkanes("1 cP", declaring("Pa s"), declaring("m2/s"))
