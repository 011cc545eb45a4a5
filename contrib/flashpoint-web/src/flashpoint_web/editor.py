"""Works out all that the page shows from its document, on each change. The answer is that of `flashpoint run`."""

import json
from contextlib import suppress
from typing import Any

import flashpoint
from flashpoint import FlashpointError, InputError
from flashpoint.text import parse_temperature
from flashpoint.toolkit import Calibration, Composer, Listed, at, learn_from
from flashpoint_web import lines, materials, sheets, views
from flashpoint_web.document import Config, Document, Test, document_of, every_row, thawed
from flashpoint_web.setting import Setting
from flashpoint_web.views import Case, Question


class Editor:
    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self.sheets = sheets.Sheets(setting)

    def solve(self, question: Question) -> Case:
        """Solve the question's document. Raises InputError if it cannot be."""
        document: Document = question["document"].with_open_amounts()
        try:
            return self._solve(document, question.get("region"))
        except InputError:
            # An export looks nothing up, which no longer serves once an ingredient or a model is new.
            if document.more.get("sources") != []:
                raise
        return self._solve(document.model_copy(update={"more": thawed(document.more)}), question.get("region"))

    def _solve(self, document: Document, region: str | None) -> Case:
        for row, field, reason in lines.faults_of(document):
            if reason:
                raise InputError(f"Check the {field} of {row.name}.", code="bad-amount")
            text = f"Give the amount of {row.name}." if field == "amount" else "An amount has no ingredient. Name it."
            raise InputError(text, code="missing-amount")
        if not any(every_row(document.rows)):
            raise InputError("Enter the ingredients, such as ethanol 40 and water 60.", code="missing-amount")
        config = materials.config_of(document, document, self._setting.composer.lookups)
        config["mixture"]["notices"] = document.notices
        config["facts"] = {name: value for name, value in document.facts.items() if value != ""}
        config |= self._schemes(config, region)
        calculator = self._setting.calculator(config)
        if document.tests:
            config["calibration"] = self._calibration(document)
            calculator = self._setting.calculator(config)
        case = Case(calculator, calculator.estimate(), config)
        views.refuse_fractions(case.estimate, "Say which is meant.")
        return self.sheets.judged(case, document) if document.sheet else case

    def _schemes(self, config: Config, region: str | None) -> Config:
        """Return the key `schemes`, if the region has one that is used only when it is named."""
        schemes = {name: each.model for name, each in self._setting.installed("scheme").items()}
        usual = [name for name, scheme in schemes.items() if not getattr(scheme, "only_when_named", False)]
        local = [name for name in schemes if region in getattr(schemes[name], "regions", ())]
        named = list(dict.fromkeys([*config.get("schemes", usual), *local]))
        return {"schemes": named} if set(local) - set(usual) else {}

    def _calibration(self, document: Document) -> Config:
        """Return the config's [calibration], with each of the document's tests solved on its own composition."""
        stored = document.more.get("calibration", {})
        tests = []
        for test in document.tests:
            with at(f"The test of {test.flash_point}"):
                learnt = self._learnt_from(test, document)
            tests += learnt["tests"]
        return {"models": learnt["models"], **stored, "tests": [*stored.get("tests", ()), *tests]}

    def _learnt_from(self, test: Test, document: Document) -> Config:
        measured_K, bound = parse_temperature(test.flash_point)
        if bound:
            raise InputError("a bound gives no temperature to learn from.", code="bad-test-results")
        lookups = self._setting.composer.lookups
        tested = materials.brought_up_to_date(test.with_open_amounts(), document, lookups)
        config = materials.config_of(tested, document, lookups)
        composer = Composer.open(config, **self._setting.keywords)
        mixture = composer.mixture()
        queries, amounts = list(mixture.amounts), list(mixture.amounts.values())
        listed = Listed(queries=queries, stated=amounts, basis=mixture.basis, measured=measured_K)
        models, [solved] = learn_from(composer, [listed])
        if isinstance(solved, FlashpointError):
            raise solved
        return Calibration(models=models, tests=(solved,)).to_dict()

    def view(self, question: Question) -> dict[str, Any]:
        """Return a line for each row, their total, and the `result` or else the `fault`."""
        document: Document = question["document"].with_open_amounts()
        case, fault = None, None
        try:
            case = self.solve(question)
        except FlashpointError as error:
            fault = self._fault(error, question)
        by_row = self._lines(document, case, question["unit"])
        if refused := [row.name for row in every_row(document.rows) if by_row[row.id].get("error")]:
            fault = {"code": "missing-amount", "text": f"See the line under {', '.join(refused)}."}
        return {
            "lines": by_row,
            "total": lines.total_of(document),
            "fault": fault,
            "result": case and views.result(case, question),
        }

    def _fault(self, error: FlashpointError, question: Question) -> dict[str, Any]:
        """Word an error for the page. If the default models can answer, the chosen ones are at fault."""
        document: Document = question["document"]
        if chosen := " with ".join(filter(None, document.models.values())):
            with suppress(FlashpointError):
                self.solve(question | {"document": document.model_copy(update={"models": {}})})
                return {
                    "code": "unsuitable-model",
                    "text": f"The model {chosen} lacks values that these ingredients need.",
                }
        return flashpoint.explain(error, unit=question["unit"])

    def _lines(self, document: Document, case: Case | None, unit: str) -> dict[str, dict[str, Any]]:
        lookups = self._setting.composer.lookups
        known = (*case.calculator.components, *case.estimate.substances) if case else ()
        tables = materials.tables_by_row(document.rows, lookups)
        by_row: dict[str, dict[str, Any]] = {row.id: {} for row in every_row(document.rows)}
        for row in (row for row in every_row(document.rows) if row.name.strip()):
            by_row[row.id] = lines.line_of(tables[row.id], known, self._setting, unit) | {
                "component": tables[row.id]["name"],
                "given": materials.table_of(row, lookups),
                "is_replaced": materials.is_replaced(row, lookups),
            }
        for row, field, reason in lines.faults_of(document):
            by_row[row.id][f"{field}_fault"] = reason
        return by_row

    def report(self, question: Question) -> object:
        case, document = self.solve(question), question["document"]
        remarks = sheets.remarks(case, document, question["unit"])
        settings = {"product": document.product.strip() or None, "remarks": remarks, **views.wording(question)}
        return {"text": flashpoint.report(self._setting.calculator(case.config), **settings)}

    def export(self, question: Question) -> object:
        """Return the frozen config, with the document beside it for the page to open again."""
        about = {"page": question["document"].model_dump(exclude_defaults=True), "region": question.get("region")}
        return {"text": json.dumps(self._frozen(question) | {"about": about}, indent=2)}

    def _frozen(self, question: Question) -> Config:
        config = self.solve(question).config
        frozen = self._setting.calculator(config).to_config()
        frozen["mixture"]["notices"] = config["mixture"]["notices"]
        return dict(json.loads(json.dumps(frozen)))

    def opened(self, asked: Question) -> dict[str, Any]:
        """Return a config as a document. One that the page saved serves only while it still gives that config."""
        config = dict(asked["config"])
        about = config.pop("about", {})
        composer = Composer.open(config, defer_unknown=True, **self._setting.keywords)
        with suppress(FlashpointError, LookupError, TypeError, ValueError):
            saved = Document.model_validate(about["page"])
            if self._frozen({"document": saved, "region": about["region"]}) == config:
                return views.mixture(saved.model_copy(update={"product": saved.product or asked["product"]}))
        document = document_of(config, declared_name=lambda name: composer.component(name).name)
        with suppress(InputError):
            document.basis = composer.mixture().basis  # The units may be all that says it.
        for row in (row for row in every_row(document.rows) if row.parts):
            row.table["basis"] = getattr(composer.component(row.name).premix, "basis", "mass")
        document.product = asked["product"]
        return views.mixture(document)
