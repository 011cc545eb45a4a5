"""The public surface as lines of text: names, arguments, options, JSON keys and table columns.

To record a release, run this on its commit: python tests/released/surface.py > tests/released/COMMIT.txt
"""

import contextlib
import importlib
import inspect
import io
import json
import tempfile
from pathlib import Path

import attrs
import click

import flashpoint
from flashpoint import cli

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
MIXTURE = "ethanol=40 water=60 --basis volume"
RUNS = (
    f"mix {MIXTURE} --activity nrtl",
    "run {examples}/methanol-butanol.toml",
    "pure toluene",
    f"classify {MIXTURE}",
    f"dilute {MIXTURE} --add water --above 60C",
    "batch {examples}/blends.csv -o {out}/out.csv --basis mass",
    "plot ethanol octane --basis mole -o {out}/out.png",
    f"report {MIXTURE} -o {{out}}/out.html",
    "compare {examples}/measured/alcohols.csv --activity ideal",
    "fit {examples}/measured/alkanes.csv --model alkane-kij",
    "audit {examples}/reported.csv",
    "models nrtl",
)
# Their keys are data, such as the names of components.
OPEN_TABLES = ("contributions_K", "pure_flash_points_C", "systems")


def arguments(label, function):
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except ValueError:
        return
    for position, each in enumerate(parameters):
        if each.kind is each.POSITIONAL_OR_KEYWORD:
            yield f"{label} takes {each.name} at {position}"
        else:
            yield f"{label} takes {'any keyword' if each.kind is each.VAR_KEYWORD else each.name}"
        if isinstance(each.default, str | int | float | tuple | None):
            yield f"{label} has {each.name}={each.default!r}"
    required = [each.name for each in parameters if each.default is each.empty and "VAR" not in each.kind.name]
    yield f"{label} requires {', '.join(required) or 'nothing'}"


def members(label, kind):
    fields = [field.name for field in attrs.fields(kind)] if attrs.has(kind) else []
    for name in {*fields, *(name for base in kind.__mro__ if "flashpoint" in base.__module__ for name in vars(base))}:
        if not name.startswith("_"):
            yield f"{label}.{name}"
            if inspect.isfunction(method := getattr(kind, name, None)):
                yield from arguments(f"{label}.{name}", method)


def names():
    for module in map(importlib.import_module, ("flashpoint", "flashpoint.plugin", "flashpoint.testing")):
        for name in module.__all__:
            label, value = f"{module.__name__}.{name}", getattr(module, name)
            yield label
            if inspect.isclass(value):
                yield from members(label, value)
            # These two are made by the package, from parts that are not public.
            if (inspect.isclass(value) or inspect.isfunction(value)) and name not in ("Calculator", "Estimate"):
                yield from arguments(label, value)


def results():
    calculator = flashpoint.compose(["ethanol", "octane"])
    found = {
        "pure": flashpoint.pure("toluene"),
        "classify": flashpoint.classify("20 C"),
        "classification": flashpoint.classify("20 C").classification,
        "dilute": flashpoint.dilute(calculator, [1, 0], "octane", below="8 C"),
        "extrema": flashpoint.extrema(calculator)[0],
        "batch": flashpoint.batch(EXAMPLES / "blends.csv", basis="mass"),
        "compare": (comparison := flashpoint.compare(EXAMPLES / "measured/alcohols.csv", activity="ideal")),
        "score": comparison.scores[0],
        "audit": (audit := flashpoint.audit(EXAMPLES / "reported.csv")),
        "finding": audit.findings[0],
    }
    for name, result in found.items():
        yield from members(f"result of {name}", type(result))
    yield from (f"batch column {name}" for name in found["batch"].header)


def keys(label, value):
    for item in value if isinstance(value, list) else ():
        yield from keys(f"{label}[]", item)
    for key, item in value.items() if isinstance(value, dict) else ():
        yield f"{label}.{key}"
        if key not in OPEN_TABLES:
            yield from keys(f"{label}.{key}", item)


def commands():
    for run in RUNS:
        name = run.split()[0]
        for parameter in importlib.import_module(f"flashpoint.cli.{name}").command.params:
            if isinstance(parameter, click.Option):
                yield from (f"command {name} {option}" for option in parameter.opts)
        printed = io.StringIO()
        with tempfile.TemporaryDirectory() as out, contextlib.redirect_stdout(printed), contextlib.suppress(SystemExit):
            cli.main([*(word.format(examples=EXAMPLES, out=out) for word in run.split()), "--json"])
        yield from keys(f"json of {name}", json.loads(printed.getvalue()))


def models():
    return (
        f"model {entry.kind} {entry.name}"
        for entry in flashpoint.Registry().entries()
        if entry.distribution == "flashpoint"
    )


def surface():
    return {*names(), *results(), *commands(), *models()}


if __name__ == "__main__":
    print("\n".join(sorted(surface())))
