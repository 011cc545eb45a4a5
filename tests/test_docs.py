"""Every command and every Python block of the manual runs."""

import re
import shlex
import shutil
import sys
import types

import pytest

from support import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    found = re.findall(rf"^( *)```{language}\n(.*?)^\1```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)
    return [re.sub(rf"(?m)^{indent}", "", code) for indent, code in found]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, cli, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "docs/examples")
    monkeypatch.chdir(tmp_path)
    for line in "".join(blocks(page, "sh")).splitlines():
        if line.startswith("flashpoint "):
            run = cli(*shlex.split(line, comments=True)[1:])
            assert run.code == 0, f"{line}\n{run.err}"
    # A real module, so that the page's classes can be pickled.
    monkeypatch.setitem(sys.modules, "manual", manual := types.ModuleType("manual"))
    exec("\n".join(blocks(page, "python")), vars(manual))
    for target in re.findall(r"]\(([^)#]+)[^)]*\)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target


@pytest.mark.parametrize(
    "path", sorted(set(EXAMPLES.glob("*.toml")) - {EXAMPLES / "li-library.toml"}), ids=lambda path: path.name
)
def test_example_config(path, cli):
    result = cli("run", path, "--json").json
    pure = [each["flash_point_C"] for each in result["components"] if each["role"] == "flammable"]
    assert min(pure) < result["flash_point_C"] < max(pure) + 30
