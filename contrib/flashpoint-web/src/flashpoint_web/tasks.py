"""What a worker can be asked. Only flashpoint's public interface is used."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import flashpoint
from flashpoint_web import views
from flashpoint_web.document import Config
from flashpoint_web.editor import Editor
from flashpoint_web.setting import Setting
from flashpoint_web.tables import Tables
from flashpoint_web.views import Case, Question
from flashpoint_web.what_if import WhatIf

_MOST_NAMES = 12


class Tasks:
    def __init__(self, library: Path | None, progress: Callable[[int, int], None]) -> None:
        self._setting = Setting(library)
        self.editor = Editor(self._setting)
        self.what_if = WhatIf(self._setting, self.editor)
        self.tables = Tables(self._setting.keywords, progress)

    def _solve(self, config: Config) -> Case:
        """Solve a config's mixture. Those that differ only in their amounts share a calculator."""
        mixture: Any = config.get("mixture")
        is_plain = isinstance(mixture, dict) and mixture.keys() == {"basis", "amounts"} and mixture["basis"]
        amounts = mixture["amounts"] if is_plain else None
        if isinstance(amounts, dict) and all(map(_is_amount, amounts.values())):
            # As in the command, an unknown ingredient with no amount does no harm.
            with suppress(flashpoint.MissingDataError):
                blank = {**config, "mixture": {**mixture, "amounts": dict.fromkeys(amounts, 1)}}
                calculator = self._setting.calculator(blank)
                if set(amounts) == set(calculator.names):
                    return Case(calculator, calculator.estimate(amounts, mixture["basis"].strip().lower()), config)
        calculator = self._setting.calculator(config)
        return Case(calculator, calculator.estimate(), config)

    def estimate(self, question: Question) -> object:
        return self._solve(question["config"]).estimate.to_dict()

    def number(self, question: Question) -> str:
        case, fixes = self._solve(question["config"]), ["amounts_in=fraction", "amounts_in=percent"]
        views.refuse_fractions(case.estimate, f"Add {' or '.join(fixes)}.", fixes)
        return views.number(case, question.get("value", "flash_point"), question.get("unit", "C"))

    def names(self, question: Question) -> object:
        typed = question["typed"].strip().casefold()
        found = [name for name in self._setting.common_names if typed and typed in name.casefold()]
        return sorted(found, key=lambda name: (not name.casefold().startswith(typed), len(name)))[:_MOST_NAMES]

    def models(self, question: Question) -> object:
        activities, rules, schemes = map(self._setting.installed, ("activity", "mixing", "scheme"))
        return {
            "activity": {name: each.info.summary for name, each in activities.items()},
            "mixing": {name: each.info.summary for name, each in rules.items()},
            "limits_C": {name: list(map(float, each.model.limits_C)) for name, each in schemes.items()},
            "facts": {name: fact.description for name, fact in self._setting.composer.facts.items()},
            "has_library": self._setting.library is not None,
        }


def _is_amount(value: object) -> bool:
    return isinstance(value, str) or (
        isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value < 1e300
    )
