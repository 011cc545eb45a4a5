"""The temperature range that every fitted curve may state."""

import attrs

from flashpoint.plugin import InputError, Kelvin, parameter


@attrs.frozen(kw_only=True)
class Limits:
    t_min: Kelvin | None = parameter("lowest temperature of the fit", default=None)
    t_max: Kelvin | None = parameter("highest temperature of the fit", default=None)

    def __attrs_post_init__(self) -> None:
        if self.t_min and self.t_max and self.t_min >= self.t_max:
            raise InputError("t_min is not below t_max. Swap them, or check their units.")
