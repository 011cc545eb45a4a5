"""The product as users get it: built, installed, and run outside the checkout."""

import json
import os
import shutil
import site
import subprocess
import sys
import venv
from pathlib import Path

import pytest

from support import EXAMPLES, ROOT


def call(*command, cwd=None):
    done = subprocess.run([str(part) for part in command], cwd=cwd, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


class Environment:
    """A fresh environment that borrows this one's dependencies, but not its flashpoint."""

    def __init__(self, folder):
        self.folder = folder
        venv.create(folder / "venv")
        self.bin = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
        borrowed = folder / "borrowed"
        borrowed.mkdir()
        for path in (path for packages in site.getsitepackages() for path in Path(packages).glob("*")):
            if "flashpoint" not in path.name and not (borrowed / path.name).exists():
                (borrowed / path.name).symlink_to(path)
        own = call(self.bin / "python", "-c", "import sysconfig; print(sysconfig.get_path('purelib'))").strip()
        Path(own, "borrowed.pth").write_text(str(borrowed))

    def install(self, target):
        call(self.bin / "python", "-m", "pip", "install", "--no-deps", "--no-index", "--no-build-isolation", target)

    def flashpoint(self, *arguments):
        return json.loads(call(self.bin / "flashpoint", *arguments, "--json", cwd=self.folder))


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    call(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT)
    return next(folder.glob("*.whl"))


def check_runs(environment):
    case = shutil.copy(EXAMPLES / "methanol-butanol.toml", environment.folder)
    assert environment.flashpoint("run", case)["flash_point_K"] == pytest.approx(295.61, abs=0.01)
    where = Path(call(environment.bin / "python", "-c", "import flashpoint; print(flashpoint.__file__)").strip())
    assert where.is_relative_to(environment.folder)
    assert where.with_name("py.typed").exists()


def test_from_a_wheel_with_a_third_party_plugin(wheel, tmp_path):
    environment = Environment(tmp_path)
    environment.install(wheel)
    check_runs(environment)

    refused = subprocess.run(
        [environment.bin / "flashpoint", "pure", "--smiles", "CCO"], capture_output=True, text=True, check=False
    )
    assert (refused.returncode, "pip install . ./contrib/flashpoint-structure" in refused.stderr) == (2, True)

    refused = subprocess.run([environment.bin / "flashpoint", "serve"], capture_output=True, text=True, check=False)
    assert (refused.returncode, "pip install . ./contrib/flashpoint-web" in refused.stderr) == (2, True)

    (tmp_path / "sheet.pdf").write_bytes(b"%PDF-1.4")
    for command in (["sheet"], ["run"], ["batch", "-o", tmp_path / "out.csv"]):
        arguments = [environment.bin / "flashpoint", *command, tmp_path / "sheet.pdf"]
        refused = subprocess.run(arguments, capture_output=True, text=True, check=False)
        assert (refused.returncode, "pip install . ./contrib/flashpoint-sheets" in refused.stderr) == (2, True)

    environment.install(ROOT / "contrib" / "flashpoint-margules")
    case = tmp_path / "methanol-butanol.toml"
    text = case.read_text(encoding="utf-8").replace('"nrtl"', '"margules"') + "margules = { a12 = 0.0, a21 = 0.0 }\n"
    case.write_text(text, encoding="utf-8")
    result = environment.flashpoint("run", case)
    # With both constants zero, Margules is Oh and In's ideal column.
    assert (result["models"]["activity"], result["flash_point_K"]) == ("margules", pytest.approx(295.10, abs=0.01))
    assert environment.flashpoint("models", "margules")[0]["distribution"] == "flashpoint-margules"


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_from_a_git_url(tmp_path):
    source = tmp_path / "source"
    source.mkdir()
    for name in ("core", "plugins", "pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, source / name)
    git = ("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false")
    for step in (("init",), ("add", "."), ("commit", "-m", "Snapshot")):
        call(*git, *step, cwd=source)
    environment = Environment(tmp_path)
    environment.install(f"git+{source.as_uri()}")
    check_runs(environment)
