import pytest
from scipy.optimize import brentq

import flashpoint
from flashpoint_simulators.biosteam import StreamFlashPoint

bst = pytest.importorskip("biosteam", reason="BioSTEAM needs Python 3.12 or later")


@pytest.fixture(autouse=True)
def _flowsheet(request):
    own = [
        bst.Chemical(name, search_db=False, default=True, phase=phase)
        for name, phase in (("Hexane", "s"), ("Oil", "l"))
    ]
    bst.main_flowsheet.set_flowsheet(request.node.name)
    bst.settings.set_thermo(["Water", "Ethanol", *own])


def test_a_flash_point_as_a_specification():
    flash_point = StreamFlashPoint()
    waste = bst.Stream("waste", Ethanol=400, Water=600, units="kg/hr")
    dilution = bst.Stream("dilution", Water=1, units="kg/hr")
    mixer = bst.Mixer("mixer", ins=[waste, dilution])
    pump = bst.Pump("pump", ins=mixer.outs[0], outs="effluent")

    @mixer.add_bounded_numerical_specification(x0=0, x1=20_000, xtol=1e-3)
    def reach_60_celsius(water):
        dilution.imass["Water"] = water
        mixer.run()
        return flash_point(mixer.outs[0]) - 333.15

    bst.main_flowsheet.create_system("plant").simulate()
    calculator = flashpoint.compose(["ethanol", "water"])
    needed = brentq(lambda water: calculator.flash_point([400, 600 + water], "mass") - 333.15, 0, 20_000)
    assert flash_point(pump.outs[0]) == pytest.approx(333.15, abs=0.01)
    assert dilution.F_mass == pytest.approx(needed, rel=1e-3)


def test_a_users_own_chemical_is_never_matched_by_name():
    assert StreamFlashPoint().estimate(bst.Stream("slurry", Ethanol=1, Hexane=5)).flash_point_C == pytest.approx(
        12, abs=1
    )
    with pytest.raises(flashpoint.InputError, match="Oil"):
        StreamFlashPoint()(bst.Stream("oily", Oil=1))
    defined = StreamFlashPoint({"Oil": {"like": "decane", "flash_point": "41 C"}})
    assert defined(bst.Stream("defined", Oil=1)) == pytest.approx(314.15)


def test_steam_does_not_dilute_the_liquid():
    liquid = [("Water", 19), ("Ethanol", 1)]
    wet = bst.MultiStream("wet", l=liquid, g=[("Water", 200)])
    assert StreamFlashPoint()(wet) == pytest.approx(
        flashpoint.compose(["water", "ethanol"]).flash_point([19, 1], "mole")
    )
    with pytest.raises(flashpoint.InputError, match="no liquid"):
        StreamFlashPoint()(bst.Stream("vapour", Ethanol=1, phase="g"))


def test_a_stream_of_several_phases():
    layers = bst.MultiStream("layers", l=[("Water", 3)], L=[("Ethanol", 1)])
    assert StreamFlashPoint()(layers) == pytest.approx(
        flashpoint.compose(["water", "ethanol"]).flash_point([3, 1], "mole")
    )


def pseudo_component(name, **values):
    return bst.Chemical(name, search_db=False, default=True, phase="l", **values)


@pytest.mark.parametrize("values", [{"rho": 730}, {"rho": 730, "MW": 142}, {"formula": "C10H22"}])
def test_a_pseudo_component_that_boils_like_decane_flashes_like_it(values):
    bst.settings.set_thermo(["Toluene", pseudo_component("NBP174", Tb=447.3, **values)])
    stream = bst.Stream("blend", Toluene=10, NBP174=90, units="kg/hr")
    expected = flashpoint.compose(["toluene", "decane"]).flash_point([10, 90], "mass")
    assert StreamFlashPoint()(stream) == pytest.approx(expected, abs=3)


@pytest.mark.parametrize("values", [{}, {"rho": 1400}, {"rho": 850, "formula": "C12H26O"}])
def test_what_is_no_hydrocarbon_is_not_taken_for_one(values):
    bst.settings.set_thermo(["Water", pseudo_component("Heavy", Tb=530, **values)])
    with pytest.raises(flashpoint.MissingDataError, match="Heavy"):
        StreamFlashPoint()(bst.Stream("heavy", Heavy=1))
