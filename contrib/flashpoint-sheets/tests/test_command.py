"""`flashpoint sheet`."""

import csv
import io
import json
import os
import subprocess
import sys
import tomllib
from contextlib import closing

import openpyxl
import pytest

import flashpoint
from flashpoint.toolkit import Workers
from flashpoint.tools.cli import main
from flashpoint_sheets import limits
from flashpoint_sheets.command.files import read_safely

TOLUENE = "Toluene 108-88-3 100 %"


@pytest.fixture
def sheet(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main(["sheet", *map(str, arguments)])
        return stopped.value.code, *capsys.readouterr()

    return run


@pytest.fixture
def folder(tmp_path, pdf, sheet_text):
    (sheets := tmp_path / "sheets").mkdir()
    (sheets / "a.txt").write_text(sheet_text(TOLUENE, product="Right", properties="Flash point: 6 °C"), "utf-8")
    (sheets / "b.pdf").write_bytes(b"%PDF-1.4 and nothing else")
    (sheets / "c.pdf").write_bytes(pdf(sheet_text(TOLUENE, product="Wrong", properties="Flash point: 65 °C")))
    (sheets / "d.txt").write_text(
        sheet_text(
            "Solvent 64-17-5 10 %\nNon-hazardous ingredients 50 %\nSodium cumenesulfonate 28348-53-0 1 %",
            product="Cleaner",
            properties="pH: 7",
        ),
        "utf-8",
    )
    (sheets / "e.txt").write_text(sheet_text("Acetone 67-64-1 50 %\nZorbex QT 50 %", product="Right"), "utf-8")
    return sheets


def test_a_folder_gives_one_table_with_the_doubtful_sheets_first(folder, sheet, tmp_path):
    code, out, _ = sheet(folder, "--json", "-o", tmp_path / "audit.xlsx")
    results = json.loads(out)
    assert code == 1
    assert [(os.path.basename(each["file"]), each.get("finding") or each["code"]) for each in results] == [
        ("c.pdf", "stated-too-high"),
        ("d.txt", "cannot-tell"),
        ("e.txt", "cannot-tell"),
        ("a.txt", "agrees"),
        ("b.pdf", "damaged-pdf"),
    ]
    first = results[0]
    assert (first["product"], first["is_complete"], first["rest"]) == ("Wrong", True, None)
    assert first["ingredients"][0].items() >= {"name": "Toluene", "cas": "108-88-3", "least": 100, "most": 100}.items()
    assert first["stated"].items() >= {"flash_point_C": 65, "bound": None}.items()
    assert first["estimate"]["flash_point_C"] == pytest.approx(4, abs=2)
    header, *rows = openpyxl.load_workbook(tmp_path / "audit.xlsx").active.values
    assert [row[header.index("product")] or None for row in rows] == ["Wrong", "Cleaner", "Right", "Right", None]


def test_an_accusation_that_changes_a_class_comes_first(sheet, sheet_text, tmp_path):
    for name, stated in ("a", 15), ("b", 30):
        text = sheet_text("Acetone 67-64-1 100 %", properties=f"Flash point: {stated} °C")
        (tmp_path / f"{name}.txt").write_text(text, "utf-8")
    results = json.loads(sheet(tmp_path, "--json")[1])
    assert [(each["finding"], each["stated"]["flash_point_C"]) for each in results] == [
        ("stated-too-high", 30),
        ("stated-too-high", 15),
    ]


def test_a_heavy_grade_makes_no_other_product_of_a_library_milder(sheet, sheet_text, tmp_path):
    for product, code in ("Heavy", "H227"), ("Light", "H226"):
        (tmp_path / f"{product}.txt").write_text(
            sheet_text(f"Naphtha 64742-48-9 100 % {code}", product=product), "utf-8"
        )
    sheet(tmp_path, "--export", library := tmp_path / "library.toml")
    light, heavy = (flashpoint.compose([name], library=library).estimate([1], "mass") for name in ("Light", "Heavy"))
    assert light.flash_point_C == heavy.flash_point_C < 60


def test_standard_input_and_a_table_on_standard_output(sheet, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TOLUENE.encode())))
    code, out, err = sheet("-", "-o", "-")
    [row] = csv.DictReader(io.StringIO(out.lstrip("\ufeff")))
    assert (code, row["ghs"], "108-88-3" in err) == (0, "2", True)


def test_one_file_that_cannot_be_read_is_an_error(sheet, tmp_path):
    code, out, err = sheet(tmp_path / "missing.pdf")
    assert (code, out, "missing.pdf" in err) == (2, "", True)


def test_exported_products_are_used_by_name(folder, sheet, tmp_path):
    library = tmp_path / "library.toml"
    library.write_text('# Ours\n[[components]]\nname = "House spirit"\ncas = "64-17-5"\n')
    (folder / "b.pdf").unlink()
    sheet(folder, "--export", library)
    once = library.read_text("utf-8")
    assert sheet(folder, "--export", library)[0] == 0
    assert tomllib.loads(library.read_text("utf-8")) == tomllib.loads(once)
    assert once.startswith("# Ours")

    def estimate(name):
        return flashpoint.compose([name], library=library).estimate([1], basis="mass")

    assert estimate("House spirit").flash_point_C == pytest.approx(13, abs=2)
    assert estimate("Cleaner").flash_point_C == pytest.approx(49, abs=4)
    # A value that is too high must not calibrate the parts.
    assert estimate("Wrong").flash_point_C == pytest.approx(4, abs=2)
    entries = {entry["name"]: entry for entry in tomllib.loads(once)["components"]}
    assert (entries["Right"]["flash_point"], "Solvent" in entries) == ("6 C", False)
    assert "ghs" in estimate("Right (e)").classification.straddled


@pytest.mark.parametrize(
    ("misbehaving", "code"),
    [("__import__('os')._exit(1)", "damaged-pdf"), ("__import__('time').sleep(60)", "too-slow")],
)
def test_a_pdf_that_ends_or_hangs_the_reader_does_not_stop_the_next(
    misbehaving, code, monkeypatch, tmp_path, pdf, sheet_text
):
    (tmp_path / "faulty.py").write_text(
        "from flashpoint_sheets import read\n"
        f"def faulty(data):\n    return {misbehaving} if data == b'%PDF-bad' else read(data)\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "faulty", raising=False)
    from faulty import faulty

    with closing(Workers(faulty)) as reader:
        with monkeypatch.context() as patch, pytest.raises(flashpoint.InputError) as raised:
            patch.setattr(limits, "MOST_SECONDS", 0.3 if code == "too-slow" else 20)
            read_safely(b"%PDF-bad", reader)
        assert raised.value.code == code
        assert read_safely(pdf(sheet_text(TOLUENE)), reader).ingredients[0].cas == "108-88-3"


def parts_in(library):
    return {entry["name"]: entry.get("parts") for entry in tomllib.loads(library.read_text("utf-8"))["components"]}


def test_an_export_loses_no_product_and_no_edit(sheet, sheet_text, tmp_path):
    library, file = tmp_path / "library.toml", tmp_path / "sds.txt"

    def export(table):
        file.write_text(sheet_text(table), "utf-8")
        assert sheet(file, "--export", library)[0] == 0
        return parts_in(library)

    export("Toluene 108-88-3 90 %")
    assert export(TOLUENE) == {"Test thinner": {"Toluene": "100 %"}}, "A revision replaces an unedited entry."
    library.write_text(library.read_text("utf-8").replace("basis =", 'flash_point = "5 C"\nbasis ='), "utf-8")
    assert len(export(TOLUENE)) == 1
    assert export("Toluene 108-88-3 80 %")["Test thinner (sds)"] == {"Toluene": "80 %"}
    assert len(export("Acetone 67-64-1 100 %")) == 3
    assert 'flash_point = "5 C"' in library.read_text("utf-8")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["library.toml", "sds.txt"]


def test_exports_at_once_all_arrive(sheet_text, tmp_path):
    library, runs = tmp_path / "library.toml", []
    for name in "ABC":
        (tmp_path / f"{name}.txt").write_text(sheet_text(TOLUENE, product=f"Thinner {name}"), "utf-8")
        command = [sys.executable, "-m", "flashpoint", "sheet", tmp_path / f"{name}.txt", "--export", library]
        runs.append(subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))
    assert [run.wait() for run in runs] == [0, 0, 0]
    assert sorted(parts_in(library)) == ["Thinner A", "Thinner B", "Thinner C"]
