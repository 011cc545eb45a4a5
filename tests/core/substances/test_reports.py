"""Each rule that weighs reported flash points, on a made-up liquid whose estimate is that of decane, about 51 °C."""

import pytest

import flashpoint
from flashpoint.plugin import DataSource, Datum, Identity, ModelInfo, Record
from support import codes, plugin_of


@pytest.fixture
def reported(registry):
    def estimate(*celsius, formula="C10H22", smiles="CCCCCCCCCC", boiling="measured", lfl=None, is_table=True):
        class Handbook(DataSource):
            info = ModelInfo(name="handbook", summary="s", reference="r", valid_range="v")

            def identify(self, query):
                return Identity("specimen", smiles=smiles, formula=formula) if query.name == "specimen" else None

            def record(self, identity, known):
                reports = [Datum(each + 273.15, f"report {i}") for i, each in enumerate(celsius)]
                volatility = {"boiling_point": [Datum(447.3, "-", boiling)], "hvap": [Datum(39.6e3, "-", boiling)]}
                return Record({"flash_point": reports, "lfl": [Datum(lfl, "-")] if lfl else [], **volatility})

        Handbook.is_table = is_table
        plugins = registry.extended([plugin_of("flashpoint_data_sources", Handbook)])
        return flashpoint.pure("specimen", plugins=plugins, disable=["flashpoint-structure"])

    return estimate


def lowest_C(estimate):
    return estimate.interval_K[0] - 273.15


def test_reports_near_the_estimate_outweigh_those_far_from_it(reported):
    assert 50.5 < reported(50, 53).flash_point_C < 52.5
    assert reported(51, 38, 39).flash_point_C == pytest.approx(51, abs=0.2)


def test_a_series_that_is_surer_than_a_lone_report_leads():
    # One table has 94 °C. de Omena Souza et al. compiled 101.6.
    estimate = flashpoint.pure("methyl decanoate")
    assert (estimate.flash_point_C, len(estimate.reported)) == (pytest.approx(101.6, abs=2), 1)


@pytest.mark.parametrize(("report", "is_outvoted"), [(30, True), (42, False), (62, False), (68, True)])
def test_a_lone_report_against_all_the_correlations_becomes_a_reading(reported, report, is_outvoted):
    estimate = reported(report)
    assert estimate.flash_point_C == pytest.approx(51 if is_outvoted else report, abs=1.5)
    rivals = [(each.flash_point_K - 273.15, each.chance) for each in estimate.readings[1:]]
    assert rivals == ([pytest.approx((report, 0.25), abs=0.01)] if is_outvoted else [])


def test_a_lone_report_and_one_that_fills_a_gap_stand_as_they_are(reported):
    assert reported(56).flash_point_C == pytest.approx(56)
    assert reported(44, 49, is_table=False).flash_point_C == pytest.approx(49)


def test_a_report_near_the_boiling_point_is_dropped_even_without_an_estimate(reported):
    with pytest.raises(flashpoint.MissingDataError, match="no measured flash point"):
        reported(165, formula="C8H20Sn", smiles="CC[Sn](CC)(CC)CC")


def test_reports_far_above_the_estimate_are_dropped_even_if_they_agree(reported):
    estimate = reported(120, 121, boiling="estimated")
    assert estimate.flash_point_C < 55
    assert "flash-point-set-aside" in codes(estimate)


def test_a_report_at_which_the_vapour_is_far_too_rich_is_dropped_only_for_a_lower_estimate(reported):
    # At 47 °C, the vapour is already some seven times this limit.
    assert reported(60, lfl=0.001).flash_point_C < 55
    assert reported(47, lfl=0.001).flash_point_C == pytest.approx(47)


def test_the_interval_reaches_an_estimate_far_below_the_report(reported):
    estimate = reported(64)
    assert lowest_C(estimate) < reported().flash_point_C
    assert "report-far-from-estimate" in codes(estimate)


def test_the_interval_widens_with_the_gap_to_the_estimate_and_with_the_scatter(reported):
    def half_width(*celsius):
        estimate = reported(*celsius)
        return estimate.flash_point_C - lowest_C(estimate)

    assert half_width(40) > half_width(48) + 0.3
    assert half_width(43, 48, 53) > half_width(48) + 0.2


def test_the_interval_reaches_a_low_report_unless_it_is_an_outvoted_slip(reported):
    assert lowest_C(reported(47, 48, 35)) < 35
    assert lowest_C(reported(47, -47)) < -47
    assert lowest_C(reported(47, 48, -47)) > 35
