import runpy

import numpy as np
import pytest

import flashpoint
from support import EXAMPLES, codes, energy_config


def legend(result):
    return [text.get_text() for text in result.figure.legends[0].get_texts()]


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_formats_and_the_minimum(cli, tmp_path, suffix, start):
    path = tmp_path / f"curve.{suffix}"
    result = cli("plot", "ethanol", "octane", "--basis", "mole", "-o", path, "--json").json
    x = np.linspace(0, 1, 2001)
    (minimum,) = result["extrema"]
    expected = flashpoint.compose(["ethanol", "octane"], basis="mole").flash_point(np.c_[x, 1 - x]).min()
    assert minimum["flash_point_K"] == pytest.approx(expected, abs=1e-3)
    assert "minimum-flash-point" in codes(result)
    assert path.read_bytes().startswith(start)


def test_a_maximum_and_no_extremum():
    attracting = flashpoint.compose(energy_config([[0, -200], [-200, 0]], "nrtl"), basis="mole")
    x = np.linspace(0, 1, 2001)
    (maximum,) = flashpoint.extrema(attracting)
    assert (maximum.kind, maximum.flash_point_K) == (
        "maximum",
        pytest.approx(attracting.flash_point(np.c_[x, 1 - x]).max()),
    )
    assert flashpoint.extrema(flashpoint.compose(["octane", "decane", "dodecane"], basis="mole")) == []


def test_measured_points_are_put_on_the_plots_basis(tmp_path):
    table = tmp_path / "points.csv"
    table.write_text("H2O,butan-1-ol,hexane,basis,flash_point_C\n18.015,74.122,0,mass,40\n1,1,1,mass,-20\n")
    result = flashpoint.plot(flashpoint.compose(["1-butanol", "water"], basis="mole"), measured=table)
    (points,) = [line for line in result.figure.axes[0].lines if line.get_label() == "measured"]
    assert points.get_xydata() == pytest.approx(np.array([[0.5, 40]]), abs=1e-3)
    assert {"two liquids", "95 % interval"} <= set(legend(result))


def test_ternary_and_parity():
    assert "separate liquids" in legend(
        flashpoint.plot(flashpoint.compose(["toluene", "ethanol", "water"], basis="mole"))
    )
    scores = flashpoint.compare(EXAMPLES / "measured/alkanes.csv", activity="ideal")
    assert len(flashpoint.parity_plot(scores).figure.axes[0].lines[0].get_xdata()) == 24


def test_the_papers_ten_figures(tmp_path):
    runpy.run_path(EXAMPLES / "draw_figures.py")["draw"](tmp_path)
    assert len(list(tmp_path.glob("*.png"))) == 10


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["ethanol", "--basis", "mole", "-o", "a.png"], "two or three"),
        (["ethanol", "water", "-o", "a.png"], "--basis"),
        (["ethanol", "water", "--basis", "mole", "-o", "a.bmp"], ".png or .svg"),
    ],
)
def test_bad_input(cli, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    assert message in cli("plot", *arguments).err
    assert not list(tmp_path.iterdir())
