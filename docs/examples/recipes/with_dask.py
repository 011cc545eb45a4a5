"""Many compositions on a Dask cluster. For several machines, give Client your scheduler's address."""

import dask.array as da
from dask.distributed import Client, LocalCluster

import flashpoint

if __name__ == "__main__":
    # Composed once: the workers get it by pickle, and look nothing up.
    calculator = flashpoint.compose(["methanol", "ethanol", "water"], basis="mole")
    amounts = da.random.default_rng(0).random((400_000, 3), chunks=(50_000, 3))
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster):
        kelvin = amounts.map_blocks(calculator.flash_point, drop_axis=1, dtype=float).compute()
    print(f"{(kelvin < 296.15).mean():.4f} of the blends flash below 23 °C")
