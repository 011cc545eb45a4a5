"""The lists of vocabulary.toml."""

import re

from flashpoint_plugins.sources._data import load

_LISTS = load("listed/chemicals/vocabulary")

ABBREVIATIONS: dict[str, str] = {short: name for name, shorts in _LISTS["abbreviations"].items() for short in shorts}
AMBIGUOUS: dict[str, list[str]] = _LISTS["ambiguous"]
ISOMER_MIXTURES: dict[str, list[str]] = _LISTS["isomer_mixtures"]
SOLUTIONS: dict[str, str] = _LISTS["solutions"]
REFUSED: dict[str, str] = _LISTS["refused"]
TRADE_SERIES: list[str] = _LISTS["trade_series"]
ORDINARY: list[str] = _LISTS["ordinary"]
FORMULAS_IN_CAPITALS: list[str] = _LISTS["formulas_in_capitals"]

CUT = re.compile("|".join(_LISTS["cut"]))
CUT_CAS = re.compile(f"({'|'.join(_LISTS['cut_cas'])})-")
STEM = re.compile("|".join(_LISTS["stems"]))
ENDING = re.compile(rf"({'|'.join(_LISTS['endings'])})s?\b")
