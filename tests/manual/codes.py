"""Finds the code of every notice and error in the source."""

import ast
import re
from collections import defaultdict

from manual.examples import SOURCE_FOLDERS

_CODE = re.compile(r"[a-z][a-z0-9]*(-[a-z0-9]+)*")


def codes_in_source():
    """A code is a literal that is passed or assigned to something called `code`, directly or through a name."""
    trees = [ast.parse(path.read_text(encoding="utf-8")) for folder in SOURCE_FOLDERS for path in folder.rglob("*.py")]
    positions = _positions_of_code(trees)
    found = set()
    for tree in trees:
        assigned = defaultdict(list)
        for node in ast.walk(tree):
            if isinstance(node, ast.Assign):
                for target in node.targets:
                    pairs = [(target, node.value)]
                    if isinstance(target, ast.Tuple) and isinstance(node.value, ast.Tuple):
                        pairs = zip(target.elts, node.value.elts, strict=False)
                    for name, value in pairs:
                        assigned[ast.unparse(name)].append(value)
            elif isinstance(node, ast.AnnAssign):
                assigned[ast.unparse(node.target)].append(node.value)
            elif isinstance(node, ast.For) and isinstance(node.target, ast.Tuple):
                for row in getattr(node.iter, "elts", ()):
                    for name, value in zip(node.target.elts, getattr(row, "elts", ()), strict=False):
                        assigned[ast.unparse(name)].append(value)
        values = [*assigned["code"], *(value for node in ast.walk(tree) for value in _passed_as_code(node, positions))]
        found.update(literal for value in values for literal in _literals(value, assigned))
    return {code for code in found if _CODE.fullmatch(code)}


def _positions_of_code(trees):
    """By the name of each function or class that takes a `code`: where that stands among its arguments."""
    positions = defaultdict(set)
    for node in (node for tree in trees for node in ast.walk(tree)):
        if isinstance(node, ast.FunctionDef):
            signatures = [_arguments(node)]
        elif isinstance(node, ast.ClassDef):
            signatures = [[ast.unparse(each.target) for each in node.body if isinstance(each, ast.AnnAssign)]]
            signatures += [
                _arguments(each) for each in node.body if getattr(each, "name", "") in ("__init__", "__new__")
            ]
        else:
            continue
        positions[node.name].update(names.index("code") for names in signatures if "code" in names)
    return positions


def _arguments(function):
    return [argument.arg for argument in function.args.args if argument.arg not in ("self", "cls")]


def _passed_as_code(node, positions):
    if isinstance(node, ast.Call):
        yield from (keyword.value for keyword in node.keywords if keyword.arg == "code")
        called = getattr(node.func, "attr", None) or getattr(node.func, "id", None)
        yield from (node.args[position] for position in positions[called] if position < len(node.args))
    elif isinstance(node, ast.arguments):
        defaults = zip(node.kwonlyargs, node.kw_defaults, strict=True)
        yield from (default for argument, default in defaults if argument.arg == "code")
    elif isinstance(node, ast.Dict):
        yield from (
            value for key, value in zip(node.keys, node.values, strict=True) if getattr(key, "value", "") == "code"
        )


def _literals(node, assigned):
    match node:
        case ast.Constant(value=str(text)):
            yield text
        case ast.IfExp(body=first, orelse=second):
            yield from _literals(first, assigned)
            yield from _literals(second, assigned)
        case ast.BoolOp(values=values):
            for value in values:
                yield from _literals(value, assigned)
        case ast.Name(id=name) if name != "code":
            for value in assigned[name]:
                yield from _literals(value, defaultdict(list))
        case ast.JoinedStr() if " " not in ast.unparse(node):
            raise ValueError(f"Write the code {ast.unparse(node)} out in full, so that a search can find it.")
