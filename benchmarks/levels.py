"""Prints the time and the peak memory of an additive fit to the same rows, with 200 levels of a factor and with 2,000.

usage: levels.py IFDA [RUNS]
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from process import measure, spread

CURVES, POINTS = 8_000, 24
OPTIONS = "--id id --time t --response y --predictor x --predictor site --method additive"


def write(file: Path, levels: int) -> None:
    """Each site has a level and a slope of its own."""
    random = np.random.default_rng(1)
    curve, point = np.divmod(np.arange(CURVES * POINTS), POINTS)
    site = curve * levels // CURVES
    x = random.normal(size=CURVES)[curve] + random.normal(size=curve.size)
    y = random.normal(size=levels)[site] + random.normal(1, 0.3, levels)[site] * x + random.normal(size=curve.size)
    columns = {"id": curve, "t": point, "site": [f"s{n}" for n in site], "x_min": x, "y_min": y}
    widths = random.uniform(1, 2, (2, curve.size))
    pd.DataFrame(columns).assign(x_max=x + widths[0], y_max=y + widths[1]).round(3).to_csv(file, index=False)


def main(folder: Path, ifda: str, runs: str = "5") -> None:
    files = {levels: folder / f"{levels}.csv" for levels in (200, 2000)}
    for levels, file in files.items():
        write(file, levels)
    commands: list[list[str | Path]] = [[ifda, "fit", file, *OPTIONS.split()] for file in files.values()]
    rounds = np.array([[measure(command) for command in commands] for _ in range(int(runs))])
    few, many = rounds[:, 0], rounds[:, 1]
    print("| levels | seconds | MB |\n| --- | ---: | ---: |")
    for name, values in (("200", few), ("2,000", many), ("ratio", many / few)):
        print(f"| {name} | {spread(values[:, 0])} | {spread(values[:, 1])} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), *sys.argv[1:])
