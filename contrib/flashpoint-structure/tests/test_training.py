import json

import numpy as np
import pytest

from flashpoint_structure import molecule, network
from flashpoint_structure.features import graph
from flashpoint_structure.training import descent
from flashpoint_structure.training.__main__ import main


def test_gradients_against_finite_differences():
    graphs = [graph(molecule.read(smiles)) for smiles in ("C", "CCO", "Cc1ccccc1Cl")]
    batch, random = network.Batch.of(graphs), np.random.default_rng(0)
    weights = {name: values.astype(float) for name, values in descent.initial_weights(graphs[0], random).items()}
    # Far below the predictions, the loss is their plain mean.
    found = descent.gradients(weights, batch, np.zeros((3, 4)), np.ones((3, 4)))
    for name, values in weights.items():
        step = 1e-7 * random.standard_normal(values.shape)
        up, down = (network.forward(weights | {name: values + sign * step}, batch)[0].sum() / 3 for sign in (1, -1))
        assert (found[name] * step).sum() == pytest.approx((up - down) / 2, rel=1e-4)


def test_the_same_seed_rebuilds_the_same_coefficients(tmp_path, capsys):
    table = tmp_path / "made-up.csv"
    rows = [f"{'C' * n}{end},{base + 15 * n},made up" for n in range(3, 15) for end, base in (("", 160), ("O", 245))]
    table.write_text("\n".join(["smiles,flash_point_K,source", *rows]))
    for name in ("first", "second"):
        options = ["--no-chemicals", "--epochs", "300", "--networks", "1", "--folds", "3", "--jobs", "1"]
        main([str(table), "-o", str(tmp_path / name), *options])
    assert (tmp_path / "first").read_bytes() == (tmp_path / "second").read_bytes()
    assert json.loads((tmp_path / "first").read_text())["domain"]["elements"] == {"C": 24, "O": 12}
    total = next(line for line in capsys.readouterr().out.splitlines() if line.startswith("| all"))
    assert float(total.split("|")[3]) < 15
