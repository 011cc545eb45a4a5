"""The one thing that the page holds: a product, as a config has it, but with rows that have an identity."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import count
from typing import Any, Self

from pydantic import BaseModel, Field, model_validator

from flashpoint import InputError
from flashpoint.plugin import name_key
from flashpoint.text import find_decimal_mark, parse_amount
from flashpoint_web import limits
from flashpoint_web.refusal import Refusal

Config = dict[str, Any]
WITHHELD = "?"


class Row(BaseModel):
    """An ingredient, or a part of a premix."""

    id: str
    name: str = ""
    amount: str | float = ""
    table: dict[str, Any] = {}
    """The other keys of its [[components]] table, such as `cas`, `flash_point` or a premix's `basis`."""
    described_as: str | None = None
    """The name that it had when `table` was filled."""
    parts: list["Row"] = []
    read: dict[str, Any] | None = None
    """The `ingredients` of a data sheet that it stands for, and the `amount` and the `cas` that they gave it."""


class Recipe(BaseModel):
    basis: str = "mass"
    rest: str = ""
    rows: list[Row] = []

    def with_open_amounts(self) -> Self:
        """Return it with each amount that is withheld as a range: from nothing to what the other rows leave.

        Beside sizes, or parts that make 100 or more, nothing says what is left. It then stays as it is, and is refused.
        """
        written = [str(row.amount).strip() for row in self.rows]
        if WITHHELD not in written:
            return self
        mark, amounts = find_decimal_mark(written), []
        for text in written:
            with suppress(InputError):
                amounts.append(parse_amount(text, mark=mark).converted())
        least = sum(each.low for each in amounts)
        if least >= 100 or any(each.unit and not each.unit.is_share for each in amounts):
            return self
        amount = f"0 - {100 - least:.6g} %".replace(".", "," if mark == "," else ".")
        rows = [
            row.model_copy(update={"amount": amount}) if text == WITHHELD else row
            for row, text in zip(self.rows, written, strict=True)
        ]
        return self.model_copy(update={"rows": rows})


class Test(Recipe):
    """A closed-cup result, with the whole composition that was tested."""

    flash_point: str


class Document(Recipe):
    product: str = ""
    tests: list[Test] = Field(default=[], max_length=limits.TESTS)
    facts: dict[str, Any] = {}
    models: dict[str, str] = {}
    notices: list[dict[str, str]] = []
    """What was in doubt when the rows were read from a table or a config."""
    sheet: dict[str, Any] | None = None
    """What the product's data sheet states, and the `source` that it was read from."""
    more: Config = {}
    """The config's other keys."""

    @model_validator(mode="after")
    def _check_limits(self) -> Self:
        recipes: list[Recipe] = [self, *self.tests]
        if any(len(list(every_row(each.rows))) > limits.PAGE_ROWS for each in recipes):
            raise too_many_rows()
        refuse_files(self.more)
        return self


def refuse_files(config: Config) -> None:
    for key in sorted(config.keys() & {"library", "tests"}):
        message = f"{key}: a request may name no file. Start the server with --library instead."
        raise Refusal(400, "file-not-allowed", message)


def too_many_rows() -> Refusal:
    return Refusal(413, "over-limit", f"There are over {limits.PAGE_ROWS} rows, which is the limit here.")


def thawed(config: Config) -> Config:
    """Return a config that can look up new ingredients. An export holds only the parameters of its own."""
    is_frozen = config.get("sources") == []
    return {key: value for key, value in config.items() if not (is_frozen and key in ("sources", "parameters"))}


def filled(rows: Sequence[Row]) -> list[Row]:
    """Return the rows that are not blank."""
    return [row for row in rows if row.name.strip() or str(row.amount).strip()]


def every_row(rows: Sequence[Row]) -> Iterator[Row]:
    """Yield the rows that are not blank, and then the parts of their premixes, level by level."""
    waiting = filled(rows)
    for row in waiting:
        waiting += filled(row.parts)
        yield row


def _name_of(table: Mapping[str, Any]) -> str:
    return str(table.get("name") or table.get("cas") or table.get("smiles"))


def document_of(config: Config, *, declared_name: Callable[[str], str] = str) -> Document:
    """Return a valid config as a document. `declared_name` gives the entry that serves a part under another name."""
    more, ids = dict(config), count(1)
    mixture = more.pop("mixture", {})
    amounts = {name_key(name): amount for name, amount in mixture.get("amounts", {}).items()}
    listed, defined = (
        [{"name": each} if isinstance(each, str) else each for each in more.pop(key, default)]
        for key, default in (("components", mixture.get("amounts", ())), ("definitions", ()))
    )
    tables = {name_key(_name_of(table)): table for table in (*defined, *listed)}
    unused = dict(tables)

    def row_of(name: str, amount: str | float) -> Row:
        if (number := next(ids)) > limits.PAGE_ROWS:
            raise too_many_rows()
        unused.pop(name_key(name), None)
        table: Config = {key: value for key, value in tables.get(name_key(name), {}).items() if key != "name"}
        written = table.pop("parts", {}).items()
        parts = [row_of(part if name_key(part) in tables else declared_name(part), share) for part, share in written]
        return Row(id=str(number), name=name, amount=amount, table=table, described_as=name, parts=parts)

    names = [name for name in map(_name_of, listed) if not amounts or name_key(name) in amounts]
    rows = [row_of(name, amounts.get(name_key(name), "")) for name in names]
    definitions = [{**table, "name": _name_of(table)} for table in unused.values()]
    usual_basis = more.pop("basis", "mass")
    return Document(
        basis=(mixture.get("basis") or usual_basis).strip().lower(),
        rows=rows,
        notices=mixture.get("notices", []),
        **{key: more.pop(key) for key in ("rest", "facts", "models") if key in more},
        more=more | ({"definitions": definitions} if definitions else {}),
    )
