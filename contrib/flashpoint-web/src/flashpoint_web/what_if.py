"""The page's questions about a product that is changed: varied, diluted, dried, stored or reformulated."""

import math

import flashpoint
from flashpoint.plugin import name_key
from flashpoint_web import views
from flashpoint_web.document import thawed
from flashpoint_web.editor import Editor
from flashpoint_web.setting import Setting
from flashpoint_web.views import Case, Question

_DIGITS = 3  # of an amount to add


class WhatIf:
    def __init__(self, setting: Setting, editor: Editor) -> None:
        self._setting, self._solve = setting, editor.solve

    def _worst_case(self, case: Case, added: str | None = None) -> tuple[Case, dict[str, float]]:
        """Return the case and its worst amounts in per cent. The rest and `added` become ordinary ingredients."""
        percent = views.worst_percent(case)
        percent |= {added: 0.0} if added and added not in percent else {}
        if percent.keys() == set(case.calculator.names):
            return case, percent
        defined = {name_key(each["name"]): each for each in (*case.config["definitions"], *case.config["components"])}
        wider = (thawed(case.config) if added else case.config) | {
            "components": [defined.pop(name_key(name), {"name": name}) for name in percent],
            "definitions": list(defined.values()),
            "mixture": {"basis": case.estimate.basis, "amounts": views.written(percent)},
        }
        return case._replace(calculator=self._setting.calculator(wider)), percent

    def sweep(self, question: Question) -> object:
        return views.sweep(*self._worst_case(self._solve(question)), question["ingredient"].strip())

    def evaporate(self, question: Question) -> object:
        case, percent = self._worst_case(self._solve(question))
        if "activity" not in case.calculator.models:
            text = "Drying needs a volatile ingredient, and the default mixing rule."
            raise flashpoint.InputError(text, code="needs-vapour-rule")
        temperature = str(question.get("temperature", "20 C"))
        course = flashpoint.evaporate(
            case.calculator, views.written(percent), case.estimate.basis, temperature=temperature
        )
        return views.drying(case, course, question["unit"])

    def headspace(self, question: Question) -> object:
        case, conditions = self._solve(question), {key: str(question[key]) for key in ("temperature", "pressure")}
        found = flashpoint.vapour(case.calculator, None, basis=case.estimate.basis, **conditions)
        return {**found.to_dict(), "notices": views.new_advice(case, found.notices, question["unit"])}

    def dilute(self, question: Question) -> object:
        case, diluent = self._solve(question), str(question["diluent"]).strip()
        names = [each.name for each in case.worst.components]
        position = self._setting.composer.position_of(diluent, names)
        if position is None and (unknown := self._setting.composer.lookups.why_unknown(diluent)):
            raise unknown
        diluent = diluent if position is None else names[position]
        case, percent = self._worst_case(case, diluent)
        out_of = str(question["out_of"])
        found = flashpoint.dilute(
            case.calculator, views.written(percent), diluent, out_of=out_of, basis=case.estimate.basis
        )
        return {
            "additive": found.additive,
            **{key: _rounded_up(getattr(found, key)) for key in ("amount", "cautious_amount")},
            "class": _class_under(out_of, found.estimate),
            "notices": views.new_advice(case, found.notices, question["unit"]),
        }

    def reformulate(self, question: Question) -> object:
        """Return the original and the blends that get `out_of` a class, `without` some ingredients."""
        case, out_of = self._solve(question), str(question["out_of"])
        found = flashpoint.reformulate(
            config=thawed(case.config),
            out_of=out_of,
            without=[name.strip() for name in question["without"]],
            keep=dict.fromkeys(question["keep"]),
            stock=self._setting.library if question["stock"] else None,
            minimise=question["stock"] or "change",
            **self._setting.keywords,
        )
        blends = [
            {
                "label": label,
                "amounts": dict(blend.amounts),
                "change": blend.change,
                "price": blend.properties.get("price"),
                "class": _class_under(out_of, blend.estimate),
                **views.line(blend.estimate),
            }
            for label, blend in found.shown.items()
        ]
        return {"blends": blends, "notices": views.advice(found.notices, question["unit"])}


def _class_under(out_of: str, estimate: flashpoint.Estimate) -> str:
    """Return the estimate's class under the scheme that a goal names."""
    schemes = (out_of, out_of.rpartition(":")[0])
    return next(str(each["name"]) for each in flashpoint.explain(estimate)["classes"] if each["scheme"] in schemes)


def _rounded_up(amount: float | None) -> float | None:
    """Round an amount of diluent up, as any less would miss the goal."""
    if not amount:
        return amount
    decimals = _DIGITS - 1 - math.floor(math.log10(amount))
    return round(math.ceil(amount * 10.0**decimals) / 10.0**decimals, decimals)
