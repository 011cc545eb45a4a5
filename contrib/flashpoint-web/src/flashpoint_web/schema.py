"""What the service takes and gives. The checks of a request and the OpenAPI description both come from here."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, SkipValidation

from flashpoint_web import limits
from flashpoint_web.document import Document

Basis = Literal["mole", "mass", "volume"]
Code = Annotated[str, Field(description="For programs. It stays the same in later releases.")]
# A fault in an item would hide that there are too many, so items are described but not checked.
Amounts = Annotated[dict[Any, SkipValidation[float | str]], Field(max_length=limits.COMPONENTS)]


class Models(BaseModel):
    activity: str | None = None
    mixing: str | None = None


class Mixture(BaseModel):
    basis: Basis | None = Field(None, description="Needed unless the amounts' units say it.")
    amounts: Amounts


class Config(BaseModel):
    """As docs/config.md describes it, without `library` and `tests`."""

    mixture: Mixture = Field(examples=[{"basis": "volume", "amounts": {"ethanol": 40, "water": 60}}])
    models: Models = Models()
    facts: SkipValidation[dict[str, Any]] = Field({}, examples=[{"use": "paint"}])
    components: list[SkipValidation[str | dict[str, Any]]] = Field([], max_length=limits.COMPONENTS)


class Question(BaseModel):
    """What the page sends beside the task's own settings."""

    document: Document
    region: str | None = None
    unit: Literal["C", "F", "K"] = "C"


class NumberQuery(Models):
    amounts: Amounts = Field(description="Every parameter that is no setting is an ingredient.")
    basis: Basis | None = Field(None, description="Needed unless the amounts' units say it.")
    unit: Literal["C", "F", "K"] = "C"
    value: str = Field("flash_point", description="flash_point, worst_case, low, high, or a scheme's name.")
    amounts_in: Literal["percent", "fraction"] | None = Field(None, description="The unit of bare amounts.")


class NamesQuery(BaseModel):
    q: str = ""


class TableQuery(Models):
    name: str = "table"
    format: Literal["csv", "xlsx"] = "csv"
    basis: SkipValidation[Basis | None] = None
    rest: str | None = None
    sheet: str | None = None
    layout: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    keep: tuple[str, ...] = ()
    non_volatile: tuple[str, ...] = ()
    column: tuple[str, ...] = Field((), description="A column's title or number, and its role: 3=id.")
    leave_out_unknown: bool = False


class Error(BaseModel):
    error: str = Field(description="For people. Its wording may change.")
    code: Code
    suggestions: list[str] = Field(description="What may have been meant, the likeliest first.")


class Notice(BaseModel):
    code: Code
    text: str
    severity: Literal["doubt", "warning", "info"]
    components: list[str]


class Estimate(BaseModel):
    """What `flashpoint run --json` prints. docs/guide.md lists all the keys."""

    status: Literal["ok", "no-flash-point"]
    flash_point_C: float | None
    worst_case_C: float | None = None
    interval_C: list[float | None] | None
    classification: dict[str, Any]
    notices: list[Notice]
