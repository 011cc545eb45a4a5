"""Reads a whole config, and checks its parts against each other."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import attrs

from flashpoint.base.errors import InputError, at, not_a_choice
from flashpoint.config.calibration import parse_calibration
from flashpoint.config.components import parse_components, parse_notice
from flashpoint.config.schema import FORMAT, ComponentConfig, Config, Models, PairConfig, Stated
from flashpoint.config.structuring import choose, structure
from flashpoint.config.values import as_mapping, as_sequence, as_texts, model_tables
from flashpoint.formulation.rows import Row, rows_of
from flashpoint.specs.component import Basis
from flashpoint.specs.sources import name_key

_TOP_KEYS = (
    *("format", "requires", "stand_ins", "defer_unknown", "models", "mixture", "components", "pairs", "parameters"),
    *("library", "sources", "disable", "prefer", "schemes", "calibration", "definitions", "rest", "basis", "stated"),
    *("tests", "facts", "about"),
)


@attrs.frozen
class _WrittenMixture:
    amounts: dict[str, Any]
    basis: Basis | None = None
    notices: tuple[dict[str, Any], ...] = ()


def parse_config(document: Mapping[str, Any], path: Path | None = None, *, is_library: bool = False) -> Config:
    with at(path):
        _check_format(document.get("format", FORMAT))
        for key in document:
            if key not in _TOP_KEYS:
                raise not_a_choice(f"unknown key '{key}'.", key, _TOP_KEYS, code="unknown-key")
        source = f"given in {path.name}" if path else "given"
        mixture = structure(document["mixture"], _WrittenMixture, "mixture") if "mixture" in document else None
        listed = document.get("components", list(mixture.amounts) if mixture else [])
        components = parse_components(listed, source, limited=not is_library)
        with at("definitions"):
            definitions = parse_components(document.get("definitions", []), source, limited=False)
        parts = _names_of_parts((*components, *definitions))
        if mixture and not is_library:
            with_amount = set(map(name_key, mixture.amounts))
            only_parts = [each for each in components if name_key(each.name) in parts.keys() - with_amount]
            components = tuple(each for each in components if each not in only_parts)
            definitions = (*only_parts, *definitions)
        declared = {name_key(component.name): component.name for component in components}
        rows = _in_order(rows_of(mixture.amounts, "mixture.amounts"), declared) if mixture else ()
        basis = (mixture and mixture.basis) or _parse_basis(document.get("basis"))
        declared |= parts | {name_key(component.name): component.name for component in definitions}
        folder = path.parent if path else Path()
        return Config(
            components=components,
            pairs=_parse_pairs(document.get("pairs", []), None if is_library else declared, source),
            models=structure(document.get("models", {}), Models, "models"),
            rows=rows,
            rows_basis=basis if mixture else None,
            rows_notices=tuple(map(parse_notice, mixture.notices)) if mixture else (),
            parameters=tuple(model_tables(as_mapping(document.get("parameters", {}), "parameters"), (), source)),
            libraries=tuple(
                folder / Path(name).expanduser() for name in as_texts(document.get("library", []), "library")
            ),
            sources=as_texts(document["sources"], "sources") if "sources" in document else None,
            path=path,
            definitions=definitions,
            rest=structure(document["rest"], str, "rest") if "rest" in document else None,
            disable=as_texts(document.get("disable", []), "disable"),
            prefer=as_texts(document.get("prefer", []), "prefer"),
            schemes=as_texts(document["schemes"], "schemes") if "schemes" in document else None,
            calibration=parse_calibration(document["calibration"]) if "calibration" in document else None,
            tests=tuple(
                (folder / Path(name).expanduser(), _parse_basis(document.get("basis")))
                for name in as_texts(document.get("tests", []), "tests")
            ),
            facts=dict(as_mapping(document.get("facts", {}), "facts")),
            basis=basis,
            defer_unknown=structure(document.get("defer_unknown", False), bool, "defer_unknown"),
            stand_ins=structure(document.get("stand_ins", {}), dict[str, str], "stand_ins"),
            requires=structure(document.get("requires", {}), dict[str, str], "requires"),
            stated=structure(document["stated"], Stated, "stated") if "stated" in document else None,
        )


def _parse_basis(written: object) -> Basis | None:
    with at("basis"):
        basis: Basis | None = None if written is None else choose(written, Basis)
    return basis


def _names_of_parts(components: Iterable[ComponentConfig]) -> dict[str, str]:
    return {name_key(name): name for each in components if each.premix for name in each.premix.parts}


def _check_format(version: object) -> None:
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1 or version % 1:
        raise InputError(
            f"format: {version!r} is not a format version. Write format = {FORMAT}.", code="unknown-format"
        )
    if version > FORMAT:
        raise InputError(
            f"format: this is format {version}, and this release reads up to {FORMAT}. Upgrade flashpoint.",
            code="unknown-format",
        )


def _check_declared(name: str, declared: Mapping[str, str], place: str) -> None:
    if name_key(name) not in declared:
        raise not_a_choice(
            f"{place}: '{name}' is not declared. Add it to [[components]], or correct the name.",
            name,
            declared.values(),
            code="unknown-component",
        )


def _in_order(rows: list[Row], declared: Mapping[str, str]) -> tuple[Row, ...]:
    """Return one row for each declared component, under its name."""
    by_key: dict[str, Row] = {}
    for row in rows:
        _check_declared(row.name, declared, "mixture.amounts")
        if by_key.setdefault(name_key(row.name), row) is not row:
            raise InputError(
                f"mixture.amounts: '{row.name}' is a duplicate. Give it one amount.", code="duplicate-component"
            )
    for name in (name for key, name in declared.items() if key not in by_key):
        raise InputError(
            f"mixture.amounts: '{name}' has no amount. Give it one; write 0 if it is absent.", code="missing-amount"
        )
    return tuple(by_key[key]._replace(name=name) for key, name in declared.items())


def _parse_pairs(listed: object, declared: Mapping[str, str] | None, source: str) -> tuple[PairConfig, ...]:
    pairs = []
    seen = set()
    for number, entry in enumerate(as_sequence(listed, "pairs"), 1):
        place = f"pair {number}"
        table = as_mapping(entry, place)
        names = as_texts(table.get("components", []), f"{place}: components")
        keys = frozenset(map(name_key, names))
        if len(names) != 2 or len(keys) != 2:
            raise InputError(
                f'{place}: a pair needs two different components. Write components = ["a", "b"].', code="bad-pair"
            )
        for name in names if declared is not None else ():
            _check_declared(name, declared or {}, place)
        pair = PairConfig((names[0], names[1]), model_tables(table, ("components",), source))
        for model in pair.tables:
            if (keys, model.model) in seen:
                raise InputError(
                    f"{place}: duplicate {model.model} parameters for {' + '.join(names)}. Keep one set.",
                    code="duplicate-pair",
                )
            seen.add((keys, model.model))
        pairs.append(pair)
    return tuple(pairs)
