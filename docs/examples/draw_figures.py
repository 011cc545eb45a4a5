"""Redraws the ten composition figures of the papers: python docs/examples/draw_figures.py FOLDER"""

import sys
from pathlib import Path

import flashpoint

HERE = Path(__file__).parent


def figures():
    """Name, calculators and measured table of each figure."""
    for name in ("methanol-butanol", "ethanol-butanol", "propanol-butanol"):
        models = ("nrtl", "wilson", "uniquac", "ideal")
        yield name, [flashpoint.compose(HERE / f"{name}.toml", activity=each) for each in models], "alcohols.csv"
    for alcohol in ("methanol", "ethanol", "1-propanol", "2-propanol"):
        name = f"water-{alcohol}"
        models = ("wilson", "unifac-dortmund-2")
        yield name, [flashpoint.compose(HERE / f"{name}.toml", activity=each) for each in models], None
    for pair in (["octane", "dodecane"], ["nonane", "decane"], ["nonane", "dodecane"]):
        rules = {
            rule: flashpoint.compose(pair, mixing=rule, library=HERE / "li-library.toml")
            for rule in ("alkane-kij", "liaw")
        }
        yield "-".join(pair), rules, "alkanes.csv"


def draw(folder):
    Path(folder).mkdir(parents=True, exist_ok=True)
    for name, calculators, table in figures():
        flashpoint.plot(
            calculators, Path(folder, f"{name}.png"), basis="mole", measured=table and HERE / "measured" / table
        )


if __name__ == "__main__":
    draw(sys.argv[1] if len(sys.argv) > 1 else "figures")
