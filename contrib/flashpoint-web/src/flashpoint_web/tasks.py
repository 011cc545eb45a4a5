"""What a worker can be asked. Only flashpoint's public interface is used."""

import difflib
import json
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

import flashpoint
from flashpoint.toolkit import Composer, version_of
from flashpoint_web import sheets, views
from flashpoint_web.tables import Tables
from flashpoint_web.views import Case

Question = dict[str, Any]
_CACHED_SYSTEMS = 32


class Tasks:
    def __init__(self, library: Path | None, progress: Callable[[int, int], None]) -> None:
        self._registry = flashpoint.Registry()
        self._setting: dict[str, Any] = {"library": library, "plugins": self._registry}
        self._calculator = lru_cache(_CACHED_SYSTEMS)(self._compose)
        self._ingredient = lru_cache(512)(self._look_up)
        self._names = flashpoint.common_names(**self._setting)
        self.tables = Tables(self._setting, progress)
        self._files = list(filter(None, Composer.open(None, **self._setting).input_files))
        # Loads the data packages and solves the library's tests, which would count against the first request's time.
        flashpoint.compose(["ethanol", "water"], **self._setting).estimate([1, 1], "mass")

    def _compose(self, key: str) -> flashpoint.Calculator:
        config, tests, *_ = json.loads(key)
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

    def _installed(self, kind: Any) -> dict[str, Any]:
        return {self._registry.unambiguous_name(each): each for each in self._registry.entries(kind)}

    def _config(self, question: Question) -> dict[str, Any]:
        """Return the config, with the schemes of the user's region and what a data sheet states and leaves in doubt."""
        config: dict[str, Any] = question["config"]
        schemes = {name: each.model for name, each in self._installed("scheme").items()}
        usual = [name for name, scheme in schemes.items() if not getattr(scheme, "only_when_named", False)]
        local = [name for name in schemes if question.get("region") in getattr(schemes[name], "regions", ())]
        if set(local) - set(usual):
            config = config | {"schemes": list(dict.fromkeys([*config.get("schemes", usual), *local]))}
        if stated := question.get("stated"):
            config = config | {"stated": stated}
        if doubts := question.get("doubts"):
            # On each component, as any of them may have no amount.
            components = [each | {"notices": [*each.get("notices", ()), *doubts]} for each in config["components"]]
            config = config | {"components": components}
        return config

    def _case(self, question: Question, *, is_one_number: bool = False) -> Case:
        """Solve a question's mixture. Where a cell may have sent 0.4 for 40 %, ask which is meant."""
        case = self._solve(question)
        for notice in case.estimate.notices if is_one_number or question.get("is_page") else ():
            if notice.code == "may-be-fractions" and notice.severity != "info" and not notice.components:
                fixes = ["amounts_in=fraction", "amounts_in=percent"] if is_one_number else []
                advice = f"Add {' or '.join(fixes)}." if fixes else "Write them in per cent, with the % sign."
                text = f"The amounts look like fractions: a cell that shows 40 % sends 0.4. {advice}"
                raise flashpoint.InputError(text, code="ambiguous-amounts", suggestions=fixes)
        return case

    def _solve(self, question: Question) -> Case:
        """Solve a question's mixture. Those that differ only in their amounts share a calculator."""
        config, tests = self._config(question), question.get("tests", [])
        mixture: Any = config.get("mixture")
        amounts = mixture.get("amounts") if isinstance(mixture, dict) else None
        if isinstance(amounts, dict) and mixture.get("basis") and all(map(_is_amount, amounts.values())):
            blank = {**config, "mixture": {**mixture, "amounts": dict.fromkeys(amounts, 1)}}
            # A test that the laboratory has just added counts at once.
            key = json.dumps([blank, tests, *map(version_of, self._files)])
            calculator, basis = self._calculator(key), mixture["basis"].strip().lower()
            if set(amounts) == set(calculator.names):
                return Case(calculator, calculator.estimate(amounts, basis), amounts)
        calculator = self._compose(json.dumps([config, tests]))
        return Case(calculator, calculator.estimate(), None)

    def estimate(self, question: Question) -> object:
        return self._case(question).estimate.to_dict()

    def number(self, question: Question) -> str:
        case = self._case(question, is_one_number=True)
        return views.number(case, question.get("value", "flash_point"), question.get("unit", "C"))

    def view(self, question: Question) -> object:
        case = self._case(question)
        return {
            **flashpoint.explain(case.estimate, **views.wording(question)),
            "has_ranges": case.estimate.worst_case is not None,
            "drivers": views.drivers(case.estimate),
            "models": dict(case.estimate.models),
            "plugins": list(map(str, case.estimate.plugins)),
        }

    def total(self, question: Question) -> object:
        """Return the total of the rows that have an amount. An amount that cannot be read is told with the estimate."""
        config = question["config"]
        amounts = {name: amount for name, amount in config["mixture"]["amounts"].items() if str(amount).strip()}
        with suppress(flashpoint.InputError):
            return flashpoint.explain(config | {"mixture": config["mixture"] | {"amounts": amounts}}) if amounts else {}
        return {}

    def _worst_case(self, question: Question, added: str | None = None) -> tuple[Case, dict[str, float]]:
        """Return the case and its worst amounts in per cent. The rest and `added` become ordinary ingredients."""
        case, config = self._case(question), question["config"]
        percent = views.worst_percent(case, config)
        percent |= {added: 0.0} if added and added not in percent else {}
        new = [name for name in percent if name not in case.calculator.names]
        if not new:
            return case, percent
        defined = {each["name"]: each for each in config.get("definitions", ())}
        wider = config | {
            "components": [*config["components"], *(defined.pop(name, {"name": name}) for name in new)],
            "definitions": list(defined.values()),
            "mixture": {"basis": case.estimate.basis, "amounts": views.written(percent)},
        }
        if added in new and config.get("sources") == []:
            # A saved config looks nothing up, and holds only the parameters of its own components.
            wider = {key: value for key, value in wider.items() if key not in ("sources", "parameters")}
        return self._case(question | {"config": wider}), percent

    def sweep(self, question: Question) -> object:
        return views.sweep(*self._worst_case(question), question["ingredient"])

    def evaporate(self, question: Question) -> object:
        (case, percent), temperature = self._worst_case(question), str(question.get("temperature", "20 C"))
        if "activity" not in case.calculator.models:
            text = "Drying needs a volatile ingredient, and the default mixing rule."
            raise flashpoint.InputError(text, code="needs-vapour-rule")
        course = flashpoint.evaporate(
            case.calculator, views.written(percent), case.estimate.basis, temperature=temperature
        )
        return views.drying(case, course, question.get("unit", "C"))

    def headspace(self, question: Question) -> object:
        case, conditions = self._case(question), {key: str(question[key]) for key in ("temperature", "pressure")}
        found = flashpoint.vapour(case.calculator, case.amounts, basis=case.estimate.basis, **conditions)
        return {**found.to_dict(), "notices": views.new_advice(case, found.notices, question.get("unit", "C"))}

    def dilute(self, question: Question) -> object:
        listed, diluent = self._case(question).estimate.components, str(question["diluent"]).strip()
        if all(each.name != diluent for each in listed):
            meant = flashpoint.pure(diluent, **self._setting).components[0]
            diluent = next((each.name for each in listed if each.resolved_name == meant.resolved_name), diluent)
        case, percent = self._worst_case(question, diluent)
        goal: dict[str, Any] = {"out_of": str(question["out_of"]), "basis": case.estimate.basis}
        found = flashpoint.dilute(case.calculator, views.written(percent), diluent, **goal)
        return {
            **{key: getattr(found, key) for key in ("additive", "amount", "cautious_amount")},
            "notices": views.new_advice(case, found.notices, question.get("unit", "C")),
        }

    def report(self, question: Question) -> object:
        case, product = self._case(question), str(question.get("product", "")).strip()
        settings = {"basis": case.estimate.basis, "product": product or None, **views.wording(question)}
        remarks = map(str, question.get("remarks", ()))
        return {"text": flashpoint.report(case.calculator, case.amounts, remarks=remarks, **settings)}

    def export(self, question: Question) -> object:
        config = self._case(question).calculator.to_config() | {"mixture": question["config"]["mixture"]}
        return {"text": json.dumps(config, indent=2)}

    def config(self, question: Question) -> object:
        """Check a config, so that the editor gets no config of the wrong form."""
        flashpoint.compose(question["config"], defer_unknown=True, **self._setting)
        return {"kind": "mixture", **question}

    def sheet(self, question: Question) -> object:
        return sheets.opened(question["sheet"], question["name"], self._setting["library"])

    def ingredients(self, question: Question) -> object:
        config, unit = question["config"], question.get("unit", "C")
        return [self._ingredient(json.dumps([each, unit])) for each in config["components"]]

    def _look_up(self, key: str) -> dict[str, Any]:
        table, unit = json.loads(key)
        try:
            found = flashpoint.pure(table, **self._setting).to_dict()
        except flashpoint.InputError as error:
            near = difflib.get_close_matches(str(table.get("name"))[:100].lower(), self._names, 3, 0.75)
            # For one ingredient, an error that lists several holds one reason.
            reason = next(iter(getattr(error, "reasons", {}).values()), error)
            is_mixture = reason.code == "name-is-a-mixture"
            # To rename a mixture after one of its parts would lose the others.
            offered = [] if is_mixture or reason.code == "may-hold-solvent" else [*reason.suggestions, *near]
            return {
                "error": flashpoint.explain(reason, unit=unit)["text"],
                "suggestions": list({each.lower(): each for each in offered}.values())[:3],
                "parts": list(reason.suggestions) if is_mixture else [],
                "is_unknown": isinstance(reason, flashpoint.MissingDataError),
                "is_cut": reason.code == "unknown-cut",
            }
        return {key: found[key] for key in ("resolved_name", "cas", "role", "flash_point_C")}

    def names(self, question: Question) -> object:
        typed = question["typed"].strip().casefold()
        found = [name for name in self._names if typed and typed in name.casefold()]
        return sorted(found, key=lambda name: (not name.casefold().startswith(typed), len(name)))[:12]

    def models(self, question: Question) -> object:
        activities, rules, schemes = map(self._installed, ("activity", "mixing", "scheme"))
        return {
            "activity": {name: each.info.summary for name, each in activities.items()},
            "mixing": {name: each.info.summary for name, each in rules.items()},
            "limits_C": {name: list(map(float, each.model.limits_C)) for name, each in schemes.items()},
        }


def _is_amount(value: object) -> bool:
    return isinstance(value, str) or (
        isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value < 1e300
    )
