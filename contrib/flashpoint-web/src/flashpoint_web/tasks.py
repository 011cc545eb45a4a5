"""What a worker can be asked. Only flashpoint's public interface is used."""

import difflib
import io
import json
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any

import flashpoint
from flashpoint_web import limits, views
from flashpoint_web.views import Case

Question = dict[str, Any]
_CACHED_SYSTEMS = 32


class _Named(io.BytesIO):
    def __init__(self, name: str, content: bytes = b"") -> None:
        super().__init__(content)
        self.name = name


class Tasks:
    def __init__(self, library: Path | None, progress: Callable[[int, int], None]) -> None:
        self._registry = flashpoint.Registry()
        self._setting: dict[str, Any] = {"library": library, "plugins": self._registry}
        self._calculator = lru_cache(_CACHED_SYSTEMS)(self._compose)
        self._ingredient = lru_cache(512)(self._look_up)
        self._names = flashpoint.common_names(**self._setting)
        self._progress = progress
        # Loads the data packages, which would otherwise count against the first request's time.
        flashpoint.compose(["ethanol", "water"], **self._setting)

    def _compose(self, key: str) -> flashpoint.Calculator:
        config, tests = json.loads(key)
        try:
            calculator = flashpoint.compose(config, **self._setting)
        except flashpoint.MissingDataError as error:
            # As in the command, an unknown ingredient with no amount does no harm.
            try:
                calculator = flashpoint.compose(config, defer_unknown=True, **self._setting)
            except flashpoint.InputError:
                raise error from None
        for test in tests:
            calculator = calculator.calibrated([(test["amounts"], str(test["flash_point"]))], test["basis"])
        return calculator

    def _case(self, question: Question) -> Case:
        """Mixtures that differ only in their amounts share a calculator."""
        config, tests = question["config"], question.get("tests", [])
        mixture = config.get("mixture")
        amounts = mixture.get("amounts") if isinstance(mixture, dict) else None
        if isinstance(amounts, dict) and all(map(_is_amount, amounts.values())):
            blank = {**config, "mixture": {**mixture, "amounts": dict.fromkeys(amounts, 1)}}
            calculator, basis = self._calculator(json.dumps([blank, tests])), mixture["basis"].strip().lower()
            if set(amounts) == set(calculator.names):
                return Case(calculator, calculator.estimate(amounts, basis), basis, amounts)
        calculator = self._compose(json.dumps([config, tests]))
        return Case(calculator, calculator.estimate(), mixture["basis"].strip().lower(), None)

    def estimate(self, question: Question) -> object:
        return self._case(question).estimate.to_dict()

    def number(self, question: Question) -> str:
        return views.number(self._case(question), question.get("value", "flash_point"), question.get("unit", "C"))

    def view(self, question: Question) -> object:
        case = self._case(question)
        return {**case.estimate.to_dict(), "drivers": views.drivers(case)}

    def sweep(self, question: Question) -> object:
        return views.sweep(self._case(question), question["ingredient"])

    def evaporate(self, question: Question) -> object:
        case, temperature = self._case(question), str(question.get("temperature", "20 C"))
        course = flashpoint.evaporate(case.calculator, case.worst.amounts, case.basis, temperature=temperature)
        return {**course.to_dict(), "interval_C": [views.interval_C(each) for each in course.estimates]}

    def dilute(self, question: Question) -> object:
        case, config = self._case(question), question["config"]
        amounts, diluent = dict(zip(case.calculator.names, case.worst.amounts, strict=True)), str(question["diluent"])
        meant = flashpoint.pure(diluent, **self._setting).components[0] if diluent not in amounts else None
        twins = [c.name for c in case.calculator.components if meant and c.resolved_name == meant.resolved_name]
        if (diluent := next(iter(twins), diluent)) not in amounts:
            mixture = {"basis": case.basis, "amounts": {**amounts, diluent: 0}}
            wider = {**config, "components": [*config.get("components", amounts), diluent], "mixture": mixture}
            case = self._case({**question, "config": wider})
        found = flashpoint.dilute(case.calculator, amounts, diluent, out_of=str(question["out_of"]), basis=case.basis)
        return {**found.to_dict(), "total": sum(amounts.values())}

    def report(self, question: Question) -> object:
        case = self._case(question)
        return {
            "text": flashpoint.report(case.calculator, case.amounts, basis=case.basis, unit=question.get("unit", "C"))
        }

    def export(self, question: Question) -> object:
        config = self._case(question).calculator.to_config() | {"mixture": question["config"]["mixture"]}
        return {"text": json.dumps(config, indent=2)}

    def ingredients(self, question: Question) -> object:
        return [self._ingredient(json.dumps(each)) for each in question["config"]["components"]]

    def _look_up(self, key: str) -> dict[str, Any]:
        table = json.loads(key)
        try:
            found = flashpoint.pure(table, **self._setting).to_dict()
        except flashpoint.InputError as error:
            near = difflib.get_close_matches(str(table.get("name"))[:100].lower(), self._names, 3, 0.75)
            # For one ingredient, an error that lists several holds one reason.
            reason = next(iter(getattr(error, "reasons", {}).values()), error)
            offered = [*reason.suggestions, *near]
            suggestions = list({each.lower(): each for each in offered}.values())[:3]
            # To leave a solvent out would raise the flash point, so the page must not offer it.
            return {**error.to_dict(), "suggestions": suggestions, "is_cut": reason.code == "unknown-cut"}
        return {key: found[key] for key in ("resolved_name", "cas", "role", "source", "flash_point_C")}

    def names(self, question: Question) -> object:
        typed = question["typed"].strip().casefold()
        found = [name for name in self._names if typed and typed in name.casefold()]
        return sorted(found, key=lambda name: (not name.casefold().startswith(typed), len(name)))[:12]

    def models(self, question: Question) -> object:
        def listed(kind: Any) -> dict[str, Any]:
            return {self._registry.unambiguous_name(each): each for each in self._registry.entries(kind)}

        return {
            "activity": {name: each.info.summary for name, each in listed("activity").items()},
            "mixing": {name: each.info.summary for name, each in listed("mixing").items()},
            "limits_C": {name: list(map(float, each.model.limits_C)) for name, each in listed("scheme").items()},
        }

    def table(self, question: Question) -> tuple[dict[str, Any], bytes]:
        reading = {key: question[key] for key in ("sheet", "layout", "decimal", "encoding", "keep")}
        choices = {key: question[key] for key in ("basis", "activity", "mixing", "non_volatile", "leave_out_unknown")}
        output = _Named(f"results.{question['format'] or 'csv'}")
        result = flashpoint.batch(
            _Named(question["name"], question["content"]),
            output,
            options=flashpoint.TableOptions(most_rows=limits.ROWS, **reading),
            progress=self._progress,
            **choices,
            **self._setting,
        )
        return {**result.to_dict(), "errors": result.errors[:10]}, output.getvalue()


def _is_amount(value: object) -> bool:
    return isinstance(value, str) or (
        isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value < 1e300
    )
