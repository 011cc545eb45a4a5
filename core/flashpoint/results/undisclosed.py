"""What an undisclosed part of a product means for its classes."""

import attrs

from flashpoint.base.notices import Notice
from flashpoint.engine.schemes import Schemes
from flashpoint.results.classes import Classification, severity_rank

# From here on there is a second answer, for the case that the rest is water. Sheets that leave less than this unsaid
# are mostly rounding their ranges. Chosen by judgement.
MUCH_UNDISCLOSED_PERCENT = 10.0
_NOTABLE_PERCENT = 1.0

NO_SECOND_ANSWER = Notice(
    "no-answer-with-water",
    "It could not be calculated with water for the undisclosed part, so no class is certain.",
    "doubt",
)


def with_undisclosed_part(
    first: Classification, with_water: Classification | None, schemes: Schemes, *, is_flammable: bool
) -> Classification:
    """The more severe of the two classes is shown. It is certain only if both agree that there is one."""
    verdicts = dict(first.verdicts)
    in_doubt = [name for name, verdict in verdicts.items() if verdict.label is None or not is_flammable]
    for name, other in with_water.verdicts.items() if with_water else ():
        label = verdicts[name].label
        if other.label != label or (with_water and name in with_water.straddled):
            in_doubt.append(name)
        if severity_rank(schemes, name, other.label) < severity_rank(schemes, name, label):
            verdicts[name] = other
    return attrs.evolve(first, verdicts=verdicts).doubting(in_doubt)


def undisclosed_notices(percent: float, *, is_in_doubt: bool) -> list[Notice]:
    if percent < _NOTABLE_PERCENT:
        return []
    text = f"{percent:.3g} % of the product is undisclosed. It is left out, as a solid would be."
    if percent < MUCH_UNDISCLOSED_PERCENT:
        return [Notice("undisclosed", text, "info")]
    text += " If you know that it is water, say so with --rest water."
    return [Notice("undisclosed", text, "doubt" if is_in_doubt else "warning")]
