"""The page's document, apart from the browser."""

import pytest

from flashpoint_web.document import Recipe, Row


@pytest.mark.parametrize(
    ("others", "expected"),
    [(["90 %"], "0 - 10 %"), (["60", "25,5"], "0 - 14,5 %"), (["600", "300"], "? "), (["10 kg"], "? ")],
)
def test_a_withheld_amount_is_a_range_only_where_the_others_leave_a_share(others, expected):
    rows = [Row(id=str(i), name=f"solvent {i}", amount=amount) for i, amount in enumerate(["? ", *others])]
    assert Recipe(rows=rows).with_open_amounts().rows[0].amount == expected
