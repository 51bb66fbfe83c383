"""Sets one release's MCM against another's, by the seconds × squared Monte Carlo error of their default fits.

usage: releases.py OLD_IFDA NEW_IFDA [Oman|paper|large]...

The paper's Oman data are included if IFDA_EXTERNAL_DATA names their folder.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from process import spread

ROUNDS = 5


class Case(NamedTuple):
    name: str
    data: Path
    options: str
    resamples: int


class Cost(NamedTuple):
    seconds: float
    squared_error: float


def cases(tool: str, names: list[str], folder: Path) -> Iterator[Case]:
    if "Oman" in names and (external := os.environ.get("IFDA_EXTERNAL_DATA")):
        columns = "--id station --time month --response evaporation --predictor temperature --predictor humidity"
        yield Case("Oman", Path(external, "oman/train.csv"), columns, 1_000_000)
    columns = "--id curve --time time --response y --predictor x1 --predictor x2 --predictor x3"
    for name, curves, points, size, resamples in (("paper", 100, 100, 8, 100_000), ("large", 1000, 365, 20, 2000)):
        if name not in names:
            continue
        data = folder / f"{name}.csv"
        shape = f"--case 2 --curves {curves} --points {points}"
        subprocess.run([tool, "simulate", *shape.split(), "-o", data], check=True, capture_output=True)
        yield Case(name, data, f"{columns} --basis-size {size}", resamples)


def fit(tool: str, case: Case, seed: int) -> Cost:
    """The seconds are all of the resampling's, with its set-up, its pilots and the fits that are kept for bands."""
    options = f"{case.options} --method mcm --backend cpu -B {case.resamples} --seed {seed} --json"
    run = subprocess.run([tool, "fit", case.data, *options.split()], check=True, capture_output=True)
    summary = json.loads(run.stdout)
    return Cost(summary["seconds"], summary["mc_error"] ** 2)


def main(old: str, new: str, names: list[str], folder: Path) -> None:
    print("| old over new | B | seconds | squared error | their product |")
    print("| --- | ---: | ---: | ---: | ---: |")
    for case in cases(new, names, folder):
        rounds = [(fit(old, case, seed), fit(new, case, seed)) for seed in range(1, ROUNDS + 1)]
        times = [before.seconds / after.seconds for before, after in rounds]
        errors = [before.squared_error / after.squared_error for before, after in rounds]
        products = [time * error for time, error in zip(times, errors, strict=True)]
        print(f"| {case.name} | {case.resamples:,} | {spread(times)} | {spread(errors)} | {spread(products)} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], sys.argv[2], sys.argv[3:] or ["Oman", "paper", "large"], Path(scratch))
