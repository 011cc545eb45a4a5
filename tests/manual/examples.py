"""Runs the examples of a page or a docstring, and puts the output that they give in place of what is shown."""

import ast
import contextlib
import doctest
import importlib
import io
import re
import runpy
import shlex
import shutil
import subprocess
import sys
import tempfile
import textwrap
import tomllib
import types
from pathlib import Path
from unittest import mock

import flashpoint
from flashpoint.tools.cli import main
from support import EXAMPLES, ROOT

BLOCK = re.compile(r"^(?P<indent> *)```(?P<info>[^\n]*)\n(?P<body>.*?)^(?P=indent)```", re.DOTALL | re.MULTILINE)
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("contrib/*/README.md"))]
SOURCE_FOLDERS = [ROOT / "core", ROOT / "plugins", *sorted(ROOT.glob("contrib/*/src"))]


@contextlib.contextmanager
def empty_clone():
    """A working folder with only the examples in it. What a page installs is gone afterwards."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(EXAMPLES, "docs/examples")
        with mock.patch.object(sys, "path", list(sys.path)), mock.patch.dict("os.environ", COLUMNS="100"):
            yield


def refreshed_page(path):
    """The page's text, once each block has run. docs/architecture.md lists the kinds of block."""
    # A real module, so that the page's classes can be pickled.
    module = sys.modules["manual_page"] = types.ModuleType("manual_page")

    def refreshed(block):
        language, *words = block["info"].split() or [""]
        settings = dict(word.split("=") for word in words)
        body = _run_block(language, textwrap.dedent(block["body"]), settings, vars(module))
        indent = block["indent"]
        return f"{indent}```{block['info']}\n{textwrap.indent(body, indent)}{indent}```"

    with empty_clone():
        return BLOCK.sub(refreshed, path.read_text(encoding="utf-8"))


def _run_block(language, body, settings, namespace):
    if settings.get("run") == "no":
        return body
    if "file" in settings:
        path = Path(settings["file"])
        if path.is_relative_to("docs/examples"):
            return path.read_text(encoding="utf-8")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(body, encoding="utf-8")
    elif language == "console":
        commands = re.findall(r"^\$ (.*)", body, re.MULTILINE)
        return "".join(f"$ {command}\n{_shown(_run_command(command, settings), settings)}" for command in commands)
    elif language == "pycon":
        return _run_session(body, namespace)
    elif language == "python":
        exec(body, namespace)
    elif language == "toml" and "components" in (config := tomllib.loads(body)):
        flashpoint.compose(config)
    elif language == "sh":
        for arguments in re.findall(r"(?:^|/bin/)flashpoint (?!serve)(.*)", body, re.MULTILINE):
            namespace["_output"] = _run_flashpoint(shlex.split(arguments, comments=True))
    elif language == "text" and "paragraphs" in settings:
        return _shown(namespace["_output"], settings)
    return body


def _shown(output, settings):
    """With `paragraphs=1,3`, only those are shown, and "..." stands for the others."""
    if "paragraphs" not in settings:
        return output
    wanted = {int(number) for number in settings["paragraphs"].split(",")}
    shown = []
    for number, paragraph in enumerate(output.rstrip("\n").split("\n\n"), 1):
        if number in wanted:
            shown.append(paragraph)
        elif shown[-1:] != ["..."]:
            shown.append("...")
    return "\n\n".join(shown) + "\n"


def _run_command(command, settings):
    match shlex.split(command):
        case ["flashpoint", *arguments]:
            return _run_flashpoint(arguments, exit_code=int(settings.get("exit", 0)))
        case ["pip", "install", "--quiet", ".", folder]:
            target = str(Path("installed").resolve())
            offline = ["--no-deps", "--no-index", "--no-build-isolation", "--disable-pip-version-check"]
            subprocess.run([sys.executable, "-m", "pip", "install", "-q", *offline, "-t", target, folder], check=True)
            sys.path.append(target)
            importlib.invalidate_caches()
            return ""
        case ["python", script]:
            search_path = [str(Path(script).resolve().parent), *sys.path]
            with contextlib.redirect_stdout(io.StringIO()) as printed, mock.patch.object(sys, "path", search_path):
                runpy.run_path(script, run_name="__main__")
            return printed.getvalue()
    raise ValueError(f"The manual's tests cannot run `{command}`.")


def _run_flashpoint(arguments, *, exit_code=0):
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
        try:
            main(arguments)
        except SystemExit as ended:
            ended_with = ended.code
    assert ended_with == exit_code, f"flashpoint {shlex.join(arguments)}\n{printed.getvalue()}"
    return printed.getvalue()


def _run_session(text, namespace):
    """The text, with each `>>>` line's own output below it."""
    lines, replacements = text.splitlines(keepends=True), []
    for example in doctest.DocTestParser().get_examples(text):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(compile(example.source, "<example>", "single"), namespace)
        start = example.lineno + example.source.count("\n")
        output = [" " * example.indent + (line or "<BLANKLINE>") + "\n" for line in printed.getvalue().splitlines()]
        replacements.append((slice(start, start + example.want.count("\n")), output))
    for place, output in reversed(replacements):
        lines[place] = output
    return "".join(lines)


def sources_with_examples():
    paths = (path for folder in SOURCE_FOLDERS for path in sorted(folder.rglob("*.py")))
    return [path for path in paths if ">>> " in path.read_text(encoding="utf-8")]


def refreshed_source(path):
    """The file's text, once each docstring has run by itself, with nothing imported for it."""
    source = path.read_text(encoding="utf-8")
    nodes = (ast.Module, ast.ClassDef, ast.FunctionDef)
    docstrings = (
        ast.get_docstring(node, clean=False) for node in ast.walk(ast.parse(source)) if isinstance(node, nodes)
    )
    for docstring in docstrings:
        if docstring and ">>> " in docstring:
            module = sys.modules["manual_page"] = types.ModuleType("manual_page")
            with empty_clone():
                refreshed = _run_session(docstring, vars(module))
            written = docstring.replace("\\", "\\\\")
            assert written in source, f"{path}: a docstring with examples may hold no escape but a doubled backslash."
            source = source.replace(written, refreshed.replace("\\", "\\\\"))
    return source
