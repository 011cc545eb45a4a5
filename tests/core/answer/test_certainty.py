"""When a class is certain, and how an interval takes in a second answer. The flash points are given."""

import attrs
import pytest

from by_hand import HEAVY, compose
from flashpoint.answer.classes import shown_details, shown_label
from flashpoint.answer.estimate import (
    class_miss,
    half_width,
    with_notices,
    with_second_answer,
    with_worst_case,
)
from flashpoint.base.notices import Notice
from support import codes

ZERO = 273.15


@pytest.fixture(scope="module")
def flashing():
    """Makes the estimate for a liquid that boils at 200 °C."""
    butanol = compose(HEAVY).estimate([1])

    def make(celsius, below=1.0, above=1.0, **fields):
        kelvin = None if celsius is None else celsius + ZERO
        fields = {"boiling_point_K": 200 + ZERO} | fields
        return attrs.evolve(butanol, flash_point_K=kelvin, margins_K=(below, above), **fields)

    return make


def ghs(estimate):
    found = estimate.to_dict()["classification"]["ghs"]
    return found["class"], found["in_doubt"]


def interval_C(estimate):
    return pytest.approx([each - ZERO for each in estimate.interval_K])


@pytest.mark.parametrize(
    ("celsius", "below", "above", "limits"),
    [
        (25, 2, 9, []),
        (25, 2.001, 9, [23]),
        (20, 9, 3, [23]),
        (20, 9, 2.999, []),
        (58, 9, 2, []),
        (40, 20, 25, [23, 60]),
    ],
)
def test_a_class_is_in_doubt_if_an_end_of_the_interval_gets_another(flashing, celsius, below, above, limits):
    estimate = flashing(celsius, below, above)
    found = estimate.to_dict()["classification"]["ghs"]
    assert (found["in_doubt"], found["straddled_limits_C"]) == (bool(limits), limits)
    assert half_width(estimate) == pytest.approx((below + above) / 2)
    assert not limits or "near-class-limit" in codes(estimate)


def test_a_class_as_it_is_shown(flashing):
    shown = [shown_label(flashing(celsius).classification, "ghs") for celsius in (50, 60, 150)]
    assert shown == ["3", "3 (in doubt)", "none"]
    assert [shown_details(flashing(celsius).classification, "clp") for celsius in (50, 150)] == ["H226, Warning", ""]
    assert not codes(flashing(50))


@pytest.mark.parametrize(("may_flash_C", "is_in_doubt"), [(80, True), (150, False)])
def test_a_liquid_that_may_flash_is_in_doubt_where_it_would_have_a_class(flashing, may_flash_C, is_in_doubt):
    estimate = flashing(None, may_flash_at_K=may_flash_C + ZERO)
    assert ghs(estimate) == (None, is_in_doubt) and "clp" not in estimate.classification.straddled
    assert [(each.code, each.severity) for each in estimate.notices] == [("may-flash", "doubt")]
    assert (estimate.interval_K, estimate.contributions_K, half_width(estimate)) == (None, {}, 0)


def test_a_doubt_leaves_no_class_certain_even_that_of_the_worst_case(flashing):
    ranged = with_worst_case(flashing(50), flashing(10))
    found = [ghs(with_notices(ranged, Notice("own", "-", severity))) for severity in ("warning", "doubt")]
    assert found == [("2", False), ("2", True)]


def test_a_doubt_that_it_is_milder_leaves_the_absence_of_a_class_certain(flashing):
    doubt = Notice("own", "-", "doubt")
    context = attrs.evolve(flashing(0)._context, notices=(doubt,), only_milder=frozenset([doubt]))
    assert [ghs(flashing(celsius, context=context)) for celsius in (50, 150)] == [("3", True), (None, False)]


def test_the_worst_case_is_never_milder_than_the_middle(flashing):
    cases = [(50, 40), (40, 50), (None, 40), (40, None)]
    found = [with_worst_case(flashing(middle), flashing(worst)).worst_case.flash_point_C for middle, worst in cases]
    assert found == pytest.approx([40] * 4)
    assert "near-class-limit" in codes(with_worst_case(flashing(50), flashing(23)))
    assert "near-class-limit" not in codes(with_worst_case(flashing(60), flashing(50)))


def test_the_classes_follow_a_refused_test_only_if_it_is_the_lowest_reading(flashing):
    tested = flashing(80, lower_test_K=40 + ZERO)
    assert ghs(tested) == ghs(flashing(None, lower_test_K=40 + ZERO)) == ("3", True)
    assert ghs(with_worst_case(tested, flashing(10)))[0] == "2"


@pytest.mark.parametrize(
    ("first", "with_water", "expected"),
    [
        (40, 50, ("3", False)),
        (40, 59.5, ("3", True)),
        (40, 80, ("3", True)),
        (40, 10, ("2", True)),
        (40, None, ("3", True)),
        (None, 40, ("3", True)),
        (150, 150, (None, True)),
    ],
)
def test_with_much_undisclosed_a_class_is_certain_only_if_both_answers_have_it(flashing, first, with_water, expected):
    assert ghs(with_second_answer(flashing(first, undisclosed_percent=10), flashing(with_water))) == expected


def test_with_much_undisclosed_the_absence_of_a_class_is_never_certain(flashing):
    doubted = with_second_answer(flashing(80, undisclosed_percent=10), flashing(80)).classification.straddled
    assert ("clp" in doubted, "ghs" in doubted) == (True, False)


def test_two_answers_that_differ_by_their_boiling_points_leave_the_class_in_doubt(flashing):
    both = with_second_answer(flashing(0, undisclosed_percent=10), flashing(0, boiling_point_K=30 + ZERO))
    assert ghs(both) == ("1", True)


def test_the_figures_that_a_result_shows(flashing):
    shown = repr(with_worst_case(flashing(50, 2, 3), flashing(40)))
    assert all(f"{celsius}.0 °C" in shown for celsius in (50, 39, 53, 40)) and "°C" not in repr(flashing(None))


def test_with_much_undisclosed_no_class_is_certain_above_93_degrees(flashing):
    def is_in_doubt(celsius, percent=10):
        alike = flashing(celsius, 0.01, 0.01)
        both = with_second_answer(flashing(celsius, 0.01, 0.01, undisclosed_percent=percent), alike)
        return "nfpa-30" in both.classification.straddled

    assert [is_in_doubt(93), is_in_doubt(93.1), is_in_doubt(93.1, 9.9)] == [False, True, False]


def test_the_worst_case_has_the_second_answer_too(flashing):
    first = with_worst_case(flashing(50, undisclosed_percent=30), flashing(40))
    seconds = flashing(20), with_worst_case(flashing(20), flashing(10))
    found = [with_second_answer(first, each).worst_case.if_rest_is_water.flash_point_C for each in seconds]
    assert found == pytest.approx([20, 10])


def test_the_interval_spans_both_answers(flashing):
    def both(second, **fields):
        return with_second_answer(flashing(40, 2, 3, undisclosed_percent=30, **fields), second)

    assert interval_C(both(flashing(50, 4, 5))) == [38, 55]
    assert interval_C(both(flashing(20, 4, 5))) == [16, 43]
    assert interval_C(both(flashing(None, boiling_point_K=100 + ZERO))) == [38, 100]
    assert interval_C(both(flashing(None, boiling_point_K=None, may_flash_at_K=30 + ZERO))) == [30, 43]
    seconds = flashing(50), flashing(20), flashing(None), flashing(None, boiling_point_K=None)
    assert [both(each).contributions_K.get("undisclosed part", 0) for each in seconds] == pytest.approx(
        [10, 20, 160, 0]
    )
    tested = both(flashing(80), is_tested=True)
    assert (interval_C(tested), ghs(tested)) == ([38, 43], ("3", False))
    assert ghs(both(None)) == ("3", True) and "no-answer-with-water" in codes(both(None))


@pytest.mark.parametrize(
    ("percent", "is_tested", "severities"),
    [(0.9, False, []), (1, False, ["info"]), (9.9, False, ["info"]), (10, False, ["doubt"]), (10, True, ["warning"])],
)
def test_an_undisclosed_part_is_told_from_1_per_cent(flashing, percent, is_tested, severities):
    middle = flashing(60, undisclosed_percent=percent, is_tested=is_tested)
    for estimate in (middle, with_worst_case(middle, flashing(59.5))):
        assert [each.severity for each in estimate.notices if each.code == "undisclosed"] == severities


@pytest.mark.parametrize(
    ("ours", "measured", "is_bound", "miss"),
    [
        (40, 50, False, 0),
        (80, 10, False, 2),
        (150, 80, False, 1),
        (40, 60, False, 0),
        (40, 60, True, -1),
        (80, 10, True, 0),
    ],
)
def test_by_how_many_classes_an_estimate_is_too_mild(flashing, ours, measured, is_bound, miss):
    assert class_miss(flashing(ours), measured + ZERO, "ghs", is_bound=is_bound) == miss
    assert class_miss(flashing(ours), measured + ZERO, "korea", is_bound=is_bound) == 0
