"""The public surface as lines of text: names, arguments, options, routes, JSON keys and table columns.

To record a release, run this on its commit: python tests/released/surface.py > tests/released/COMMIT.txt
"""

import ast
import contextlib
import csv
import importlib
import importlib.util
import inspect
import io
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import attrs
import click
import httpx

import flashpoint
from flashpoint import cli

RELEASED = Path(__file__).parent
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
    "models",
    "mix ethanol=10-25 water=rest --basis mass",
    "mix ethanol=40 unobtainium=1 water=59 --basis mass --leave-out-unknown",
    "mix water=1 --basis mass",
    f"mix {MIXTURE} --calibrate {{examples}}/one-test.csv",
    "mix unobtainium=1 --basis mass",
    "run {released}/438e004-paint.json",
    "classify --flash-point 20C --boiling-point 80C",
    f"evaporate {MIXTURE}",
)
# Tables whose columns keep their places, so that a new column can only go last.
TABLES = {
    "batch of blends": "batch {examples}/blends.csv --basis mass",
    "batch with ranges": "batch {released}/ranges.csv --basis mass",
    "audit": "audit {examples}/reported.csv",
}
CONTRIB_MODULES = (
    "flashpoint_margules",
    "flashpoint_simulators.biosteam",
    "flashpoint_simulators.casadi",
    "flashpoint_simulators.pyomo",
    "flashpoint_structure",
    "flashpoint_web",
)
DISTRIBUTIONS = ("flashpoint", "flashpoint-margules", "flashpoint-structure")
# Their keys are data, such as the names of components.
OPEN_TABLES = ("contributions_K", "pure_flash_points_C", "systems", "amounts", "limits_C")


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
    with tempfile.TemporaryDirectory() as out:
        plot = flashpoint.plot(calculator, Path(out, "out.svg"))
    calibrated = calculator.calibrated([([1, 1], "6 C")]).estimate([1, 1])
    found = {
        "state": calculator.state(300.0, [1, 1]),
        "constraint": calculator.constraint("20 C"),
        "evaporate": flashpoint.evaporate(calculator, [1, 1]),
        "fit": flashpoint.fit(EXAMPLES / "measured/alkanes.csv", model="alkane-kij"),
        "plot": plot,
        "moved": calibrated.moved[0],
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


def run_command(run, out):
    """What the command prints."""
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.suppress(SystemExit):
        cli.main([word.format(examples=EXAMPLES, released=RELEASED, out=out) for word in run.split()])
    return printed.getvalue()


def options(name, command):
    for parameter in command.params:
        if isinstance(parameter, click.Option):
            yield from (f"command {name} {option}" for option in (*parameter.opts, *parameter.secondary_opts))


def commands():
    for run in RUNS:
        name = run.split()[0]
        yield from options(name, importlib.import_module(f"flashpoint.cli.{name}").command)
        with tempfile.TemporaryDirectory() as out:
            yield from keys(f"json of {name}", json.loads(run_command(f"{run} --json", out)))
    for command in importlib.import_module("flashpoint_web").flashpoint_commands():
        yield from options(command.name, command)


def columns():
    for label, run in TABLES.items():
        with tempfile.TemporaryDirectory() as out:
            run_command(run + " -o {out}/out.csv", out)
            header = next(csv.reader(Path(out, "out.csv").read_text("utf-8-sig").splitlines()))
        yield from (f"{label} has column {name} at {position}" for position, name in enumerate(header))


def definitions(label, body):
    for node in body:
        if isinstance(node, ast.ClassDef | ast.FunctionDef) and not re.match("_[a-zA-Z]", node.name):
            name = f"{label}.{node.name}"
            yield name
            if isinstance(node, ast.ClassDef):
                yield from definitions(name, node.body)
            else:
                yield from (f"{name} takes {each.arg} at {position}" for position, each in enumerate(node.args.args))
                yield from (f"{name} takes {each.arg}" for each in node.args.kwonlyargs)


def contrib_names():
    """Read from the source, as the simulators that these modules import need not be installed."""
    for module in CONTRIB_MODULES:
        source = Path(importlib.util.find_spec(module).origin).read_text("utf-8")
        yield from definitions(module, ast.parse(source).body)


@contextlib.contextmanager
def web_client():
    command = [sys.executable, "-m", "flashpoint", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://\S+(?=/ )", server.stdout.readline())[0]
            with httpx.Client(base_url=address, timeout=120, trust_env=False) as client:
                yield client
        finally:
            server.terminate()


def routes():
    """The routes under /api/ask/ serve only the page, and are not promised."""
    ranges = {"mixture": {"basis": "mass", "amounts": {"ethanol": "10-25", "water": "rest"}}}
    table = {"content": "ethanol,water\n40,60\n"}
    with web_client() as client:
        for path, operations in client.get("/api/openapi.json").json()["paths"].items():
            for method, operation in operations.items():
                yield from (f"route {method} {path} takes {each['name']}" for each in operation.get("parameters", ()))
        for method, address, request in (
            ("get", "/", {}),
            ("get", "/openapi.json", {}),
            ("get", "/api/names?q=eth", {}),
            ("get", "/api/flash-point?ethanol=1&basis=mass", {}),
            ("post", "/api/table?basis=mass", table),
        ):
            answer = client.request(method, address, **request)
            yield f"route {method} {address} gives {answer.status_code} {answer.headers['content-type']}"
            yield from (f"route {method} {address} header {name}" for name in answer.headers if name.startswith("x-"))
        yield from keys("json of /api/estimate", client.post("/api/estimate", json=ranges).json())
        yield from keys("json of a refusal", client.post("/api/estimate", json={}).json())
        yield from (f"json of /api/models.{key}" for key in client.get("/api/models").json())
        streamed = client.post("/api/table?basis=mass", headers={"Accept": "application/x-ndjson"}, **table)
        yield from keys("json of /api/table", [json.loads(line) for line in streamed.text.splitlines()])


def models():
    return (
        f"model {entry.kind} {entry.name}"
        for entry in flashpoint.Registry().entries()
        if entry.distribution in DISTRIBUTIONS
    )


def surface():
    return {*names(), *results(), *commands(), *columns(), *contrib_names(), *routes(), *models()}


if __name__ == "__main__":
    print("\n".join(sorted(surface())))
